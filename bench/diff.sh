#!/bin/sh
# SPDX-License-Identifier: MIT
# Usage: bench/diff.sh
# Compares versions of large schemas. Run it in the build folder. Needs GNU time, and Debian's
# docbook-xml and docbook5-xml.
set -eu
hedgerow=${HEDGEROW:-$PWD/hedgerow}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd /usr/share/xml/docbook/schema

entries() { grep -c "^ *{\"impact\": \"$1\"" "$work/report" || true; }

# measure NAME OLD NEW
measure() {
    env time -q -o "$work/time" -f '%U %S %M' "$hedgerow" diff --root book -f json "$2" "$3" \
        >"$work/report" || [ $? != 2 ]
    printf '| %s | %s | %s | %s | %s |\n' "$1" "$(entries breaking)" "$(entries compatible)" \
        "$(entries undecided)" "$(awk '{ printf "%.1f | %.0f", $1 + $2, $3 / 1000 }' "$work/time")"
}

echo '| versions | breaking | compatible | undecided | CPU s | MB |'
echo '|---|--:|--:|--:|--:|--:|'
measure 'DocBook 4.4 and 4.5, DTD' dtd/4.4/docbookx.dtd dtd/4.5/docbookx.dtd
measure 'DocBook 4.1.2 and 4.5, DTD' dtd/4.1.2/docbookx.dtd dtd/4.5/docbookx.dtd
measure 'DocBook 5.0, RELAX NG in its two syntaxes' rng/5.0/docbook.rng rng/5.0/docbook.rnc
measure 'DocBook 5.0, RELAX NG and XSD' rng/5.0/docbook.rng xsd/5.0/docbook.xsd
