#!/bin/bash
# Validates what is installed beside the programs. Prints TAP.
# Usage: test-desktop.sh SOURCE_FOLDER BUILD_FOLDER VERSION
# shellcheck disable=SC2317 # the checks are called by name
set -u
source_dir=$1 build_dir=$2 version=$3
app=io.github.panelscope.Panelscope
cli=$build_dir/src/cli/panelscope-cli
desktop=$build_dir/data/$app.desktop
metainfo=$build_dir/data/$app.metainfo.xml
manifest=$source_dir/flatpak/$app.yml
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export XDG_DATA_HOME=$scratch/data XDG_CONFIG_HOME=$scratch/config
cd "$scratch" || exit 2

expect() {
    [ "$1" = "$2" ] && return
    echo "got '$1', not '$2'"
    return 1
}

list_commands() {
    "$cli" --help | grep '^  [a-z]' | cut -c3-23
}

list_options() {
    "$@" --help | grep -oE '^  (-., )?--[a-z0-9-]+' | grep -oE -- '--.*'
}

check_desktop_file() {
    expect "$(desktop-file-validate "$desktop" 2>&1)" ''
}

check_metainfo() {
    appstreamcli validate --no-net "$metainfo"
    expect "$(xmllint --xpath 'string(//release[1]/@version)' "$metainfo")" "$version"
}

check_screenshots() {
    images=$(xmllint --xpath '//screenshot/image/text()' "$metainfo")
    for image in $images; do
        expect "$(gio info -a standard::content-type "$source_dir/${image#*/main/}" |
            sed -n 's/.*content-type: //p')" image/png
    done
}

check_icons() {
    icon=$source_dir/data/icons/$(sed -n 's/^Icon=//p' "$desktop")
    expect "$(xmllint --xpath 'string(/*/@viewBox)' "$icon.svg")" '0 0 128 128'
    expect "$(xmllint --xpath 'string(/*/@viewBox)' "$icon-symbolic.svg")" '0 0 16 16'
    expect "$(xmllint --xpath 'count(//@stroke)' "$icon-symbolic.svg")" 0
}

check_mime_types() {
    install -D -t data/mime/packages "$build_dir/data/$app.xml"
    update-mime-database data/mime
    "$cli" inspect --sample --save unit.panelscope >/dev/null || [ $? = 1 ]
    cp unit.panelscope unnamed
    cp "$source_dir/data/panels/generic-edp.panel" .
    for pair in unit.panelscope:inspection unnamed:inspection generic-edp.panel:panel; do
        type=application/x-panelscope-${pair#*:}
        expect "$(gio info -a standard::content-type "${pair%:*}" | sed -n 's/.*content-type: //p')" "$type"
        grep "^MimeType=.*$type;" "$desktop"
        grep "<mediatype>$type<" "$metainfo"
    done
}

check_translatable() {
    for pair in desktop.in:'Display Panel Inspector' mime.xml.in:'Panel inspection' \
        metainfo.xml.in:'Inspect and tune notebook panels'; do
        grep "^#:.* data/$app.${pair%:*}" "$source_dir/po/panelscope.pot"
        xgettext --from-code=UTF-8 -o - "$source_dir/data/$app.${pair%:*}" | grep "msgid \"${pair#*:}\""
    done
}

check_manuals() {
    mandoc -Tlint -Wwarning "$build_dir"/packaging/panelscope{,-cli}.1
    while read -r command; do
        sed -n "/^.SS $command\$/,/^.S[SH] /{s/\\\\//g;p}" "$build_dir/packaging/panelscope-cli.1" >section
        grep "panelscope-cli $command" section
        # shellcheck disable=SC2086 # a command is one or two words
        for option in $(list_options "$cli" $command | grep -vxE -- '--(help|json|debug)'); do
            grep -F -- "$option" section
        done
    done < <(list_commands)
    grep -F '\-\-version' "$build_dir/packaging/panelscope.1"
}

# What Tab offers at the end of a line, as sorted words.
complete_line() (
    set +e
    # shellcheck source=/dev/null
    . "$source_dir/packaging/completion.bash"
    PATH=$build_dir/src/cli:$build_dir/src/app:$PATH COMP_LINE=$1 COMP_POINT=${#1}
    _panelscope "${1%% *}"
    printf '%s\n' "${COMPREPLY[@]}" | sort | paste -sd" "
)

check_completion() {
    mkdir -p completion/folder
    cd completion
    touch file.bin
    expect "$(complete_line 'panelscope-cli ')" "$(list_commands | cut -d' ' -f1 | sort -u | paste -sd" ")"
    while read -r command; do
        # shellcheck disable=SC2086
        expect "$(complete_line "panelscope-cli $command --")" \
            "$(list_options "$cli" $command | sort | paste -sd" ")"
    done < <(list_commands)
    expect "$(complete_line 'panelscope-cli --json device read-')" 'read-dpcd read-edid'
    expect "$(complete_line 'panelscope-cli inspect -p generic-')" 'generic-edp generic-lvds'
    expect "$(complete_line 'panelscope-cli inspect --panel=generic-e')" generic-edp
    expect "$(complete_line 'panelscope-cli panel show generic-l')" generic-lvds
    expect "$(complete_line 'panelscope-cli inspect --edid fi')" file.bin
    expect "$(complete_line 'panelscope-cli inspect --serial ')" ''
    expect "$(complete_line 'panelscope-cli edid repair f')" 'file.bin folder'
    expect "$(complete_line 'panelscope-cli tune fix f')" ''
    expect "$(complete_line 'panelscope-cli lot f')" folder
    expect "$(complete_line 'panelscope --vers')" --version
    expect "$(complete_line 'panelscope fi')" file.bin
}

check_manifest() {
    expect "$(grep -A1 '^ *url: https://' "$manifest" | grep -cE 'sha256: [0-9a-f]{64}$')" \
        "$(grep -E '^ *- type:' "$manifest" | grep -vc 'type: dir')"
    permissions=$(sed -n '/^finish-args:/,/^$/s/^  - //p' "$manifest")
    expect "$(grep -cE 'filesystem|network|device=all|-bus|talk-name' <<<"$permissions")" 0
    for permission in $permissions; do
        grep -F "| \`$permission\` |" "$source_dir/docs/packaging.md"
    done
}

check_exports() {
    exported=$(nm -D --defined-only "$build_dir/packaging/libpanelscope.so")
    grep ' ps_inspect$' <<<"$exported"
    expect "$(grep -c ' ps_zip_open$' <<<"$exported")" 0
}

check_released_functions() {
    nm -D --defined-only "$build_dir/packaging/libpanelscope.so" | cut -d' ' -f3 | sort >exported
    for release in "$source_dir"/tests/formats/library-*.txt; do
        expect "$(grep -oP '\bps_\w+(?= \()' "$release" | sort -u | comm -23 - exported)" ''
        # shellcheck disable=SC2046 # a list of options
        cc -fsyntax-only -x c -include "$build_dir/packaging/panelscope.h" -I"$source_dir/src/lib" \
            $(pkg-config --cflags gio-2.0) "$release"
    done
}

number=0
for check in $(compgen -A function check_); do
    number=$((number + 1))
    (
        set -e
        "$check"
    ) >log 2>&1
    status=$?
    [ $status = 0 ] || { tail log | sed 's/^/# /' && printf 'not '; }
    echo "ok $number /desktop/${check#check_}"
done
echo "1..$number"
