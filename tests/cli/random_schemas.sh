#!/bin/sh
# SPDX-License-Identifier: MIT
# A few seeds of the property tests on random schemas. The script takes any range.
. "${top_srcdir:?}/tests/cli/lib.sh"

for python in python3 /usr/bin/python3 ''; do
    [ -n "$python" ] || { echo 'skipped: no Python with lxml'; exit 77; }
    if "$python" -c 'import lxml.etree' 2>/dev/null; then break; fi
done
script=$top_srcdir/tests/property/random_schemas.py
expect 0 "$python" "$script" --build "$top_builddir" 1-7
has out '7 right'
