#!/bin/sh
# SPDX-License-Identifier: MIT
# Real formats from Debian's packages: libwayland-dev, wayland-protocols, libgtksourceview-4-common.
# shellcheck source=tests/cli/lib.sh
. "${top_srcdir:?}/tests/cli/lib.sh"
need xmllint
dtd=/usr/share/wayland/wayland.dtd
languages=/usr/share/gtksourceview-4/language-specs
[ -f $dtd ] && [ -d /usr/share/wayland-protocols ] && [ -d $languages ] || exit 77

# agrees MODEL XMLLINT-OPTION SCHEMA FILE...: the model and xmllint reject the same files.
agrees() {
    model=$1 option=$2 schema=$3
    shift 3
    hedgerow check --format tap "$model" "$@" 2>/dev/null | sed -n 's/^not ok [0-9]* - //p' >ours
    for file in "$@"; do
        xmllint --noout --nonet "$option" "$schema" "$file" 2>/dev/null || echo "$file"
    done >theirs
    if [ ! -s theirs ] || [ "$(wc -l <theirs)" = $# ]; then fail "the files are all of one kind"; fi
    diff ours theirs || fail "$model and xmllint disagree"
}

# spoil FILE SED-SCRIPT...: writes one edited copy for each script.
spoil() {
    file=$1 count=0
    shift
    rm -f edit-*.xml
    for script in "$@"; do
        count=$((count + 1))
        sed "$script" "$file" >"edit-$count.xml"
    done
}

expect 0 hedgerow learn --dtd $dtd --root protocol -o protocol.hrm
expect 0 hedgerow check protocol.hrm /usr/share/wayland-protocols
expect 0 hedgerow rules protocol.hrm
[ "$(wc -c <out)" -le $((2 * $(wc -c <$dtd))) ] || fail "the rules are over twice as long as the DTD"
spoil /usr/share/wayland/wayland.xml 's/ version="[0-9]"//' 's/<arg /<arg new="" /' 's/ since="[0-9]"//' \
    's/<entry /<arg type="" /' 's|</interface>|<enum name=""/>&|' 's|</protocol>|<copyright/>&|'
agrees protocol.hrm --dtdvalid $dtd edit-*.xml

expect 0 hedgerow learn --rng $languages/language2.rng -o language.hrm
spoil $languages/c.lang 's/<context ref="[^"]*"/& id="x"/' 's/<start>/<start extended="maybe">/' \
    's/<keyword>/<match\/>&/' 's/ style-ref="[^"]*"//' 's/ id="c"/ id="c c"/' 's/<end>/<end dupnames="true">/'
agrees language.hrm --relaxng $languages/language2.rng edit-*.xml $languages/[a-c]*.lang
