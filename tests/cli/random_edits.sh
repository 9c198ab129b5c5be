#!/bin/sh
# SPDX-License-Identifier: MIT
# A few seeds of the property test on edited random schemas. The script takes any range.
. "${top_srcdir:?}/tests/cli/lib.sh"

for python in python3 /usr/bin/python3 ''; do
    [ -n "$python" ] || { echo 'skipped: no Python with lxml'; exit 77; }
    if "$python" -c 'import lxml.etree' 2>/dev/null; then break; fi
done
expect 0 "$python" "$top_srcdir/tests/property/random_edits.py" --build "$top_builddir" 4-9
right=$(sed -n '$s/ right.*//p' out)
[ "$right" -ge 40 ] || fail "fewer than 40 of the 60 edits were decided"
