# Bash completion for panelscope and panelscope-cli. Commands and options are read from the
# program's own --help as you type, so they are always those of the installed version.

_panelscope_ask() {
    LC_ALL=C.UTF-8 LANGUAGE='' "${program/#\~\//$HOME/}" "$@" 2>/dev/null
}

# Adds those lines of standard input that begin with what was typed.
_panelscope_offer() {
    local line
    while IFS= read -r line; do
        [[ -n $line && $line == "$typed"* ]] && COMPREPLY+=("${line#"$kept"}")
    done
}

_panelscope_offer_files() {
    compopt -o filenames 2>/dev/null
    _panelscope_offer < <(compgen "$1" -- "$typed")
}

# Offers values for a placeholder of the help, such as ID|FILE.
_panelscope_offer_values() {
    local option=$1 placeholder=$2
    case $option:$placeholder in
    --device:*) _panelscope_offer < <(_panelscope_ask device list | awk '$1 ~ /:/ { print $1 }') ;;
    --panel:* | *:*'ID|FILE'*) _panelscope_offer < <(_panelscope_ask panel list | cut -d' ' -f1) ;;
    esac
    case $placeholder in
    *FOLDER*) _panelscope_offer_files -d ;;
    *FILE* | *OUT* | *DATASHEET* | *BACKUP* | *'A B'*) _panelscope_offer_files -f ;;
    esac
}

_panelscope() {
    local program=$1 typed kept='' previous command='' commands='' word words help option
    COMPREPLY=()
    # Bash splits words at = and :, which options and device IDs contain.
    read -ra words <<<"${COMP_LINE:0:COMP_POINT}x"
    typed=${words[-1]%x} previous=${words[-2]}
    if [[ $typed == --*=* ]]; then
        previous=${typed%%=*} typed=${typed#*=}
    fi
    [[ $typed == *:* && $COMP_WORDBREAKS == *:* ]] && kept=${typed%:*}:

    if [[ $program == *-cli ]]; then
        commands=$(_panelscope_ask --help | sed -nE 's/^  ([a-z][a-z-]*( [a-z][a-z-]*)?) .*/\1/p')
        for word in "${words[@]:1:${#words[@]}-2}"; do
            grep -qxF -- "$command" <<<"$commands" && break
            [[ $word == -* ]] || command+=${command:+ }$word
        done
        if ! grep -qxF -- "$command" <<<"$commands"; then
            [[ $typed == -* ]] && _panelscope_offer < <(printf '%s\n' --help --version --json --debug)
            _panelscope_offer < <(awk -v group="$command" \
                'group == "" { print $1 } $1 == group { print $2 }' <<<"$commands" | sort -u)
            return 0
        fi
    fi

    # shellcheck disable=SC2086 # a command is up to two words
    help=$(_panelscope_ask $command --help)
    option=$(awk -v wanted="$previous" '/^  -/ {
        long = $1 ~ /,$/ ? $2 : $1
        if (long ~ /=/ && ($1 == wanted "," || index(long, wanted "=") == 1)) print long }' <<<"$help")
    if [[ -n $option ]]; then
        _panelscope_offer_values "${option%%=*}" "${option#*=}"
    elif [[ $typed == -* ]]; then
        _panelscope_offer < <(sed -nE 's/^  (-., )?(--[a-z0-9-]+).*/\2/p' <<<"$help")
    elif [[ $command == 'panel compare' ]]; then
        _panelscope_offer_values '' 'ID|FILE'
    else
        _panelscope_offer_values '' "$(sed -nE '2s/ \[?--?[a-z-]+( [A-Z]+)?//gp' <<<"$help" | grep . ||
            sed -n 2p <<<"$help")"
    fi
    return 0
}

complete -F _panelscope panelscope panelscope-cli
