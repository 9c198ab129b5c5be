#!/bin/sh
# SPDX-License-Identifier: MIT
# Runs the commands of docs/tutorial.md, and puts the witnesses to the real validators.
# shellcheck source=lib.sh
. "${top_srcdir:?}/tests/cli/lib.sh"
need wayland-scanner xmllint
dtd=/usr/share/wayland/wayland.dtd
for path in $dtd /usr/share/wayland/wayland.xml /usr/share/wayland-protocols/stable; do
    [ -e "$path" ] || { echo "skipped: no $path"; exit 77; }
done
# It starts the program thousands of times, which is slow from a process under a sanitizer.
case ${CFLAGS:-} in *-fsanitize*) echo "skipped: a sanitizer build"; exit 77 ;; esac

sed -n 's/^\$ hedgerow /hedgerow /p' "$top_srcdir/docs/tutorial.md" >commands
eval "expect 0 $(sed -n 1p commands)"
eval "expect 0 $(sed -n 2p commands)"
eval "expect 1 $(sed -n 3p commands)"
has out 'may have name="destroy" without type="destructor"'
has out 'arg: attribute type may be "a"; scanner.hrm expects one of "array", "fd", '
has out '/protocol/interface/enum: may lack <entry>'

for file in w/only-a-*.xml; do
    xmllint --nonet --noout --dtdvalid $dtd "$file" || fail "the DTD rejects $file"
    wayland-scanner --strict client-header "$file" /dev/null 2>>complaints || true
done
rules=$(sed -n 's/^w\/only-a-[0-9]*\.xml:[0-9]*: error: //p' complaints | sort -u | wc -l)
[ "$rules" -ge 5 ] || fail "the program confirms only $rules rules"
