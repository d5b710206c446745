#!/bin/sh
# The template holds exactly the source's messages, and every translation is complete.
set -u
cd "$(dirname "$0")/../.." || exit 2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
number=0

check() {
    number=$((number + 1))
    name=$1
    shift
    if "$@" >"$work/log" 2>&1; then
        echo "ok $number $name"
    else
        sed 's/^/# /' "$work/log" | head -n 40
        echo "not ok $number $name"
    fi
}

template_is_current() {
    po/extract.sh "$work/fresh.pot" &&
        msgcmp --use-untranslated po/panelscope.pot "$work/fresh.pot" &&
        msgcmp --use-untranslated "$work/fresh.pot" po/panelscope.pot
}

is_complete() {
    msgfmt --check -o /dev/null "$1" && msgcmp "$1" po/panelscope.pot
}

check template template_is_current
for catalog in po/*.po; do
    check "$catalog" is_complete "$catalog"
done
echo "1..$number"
