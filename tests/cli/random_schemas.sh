#!/bin/sh
# SPDX-License-Identifier: MIT
# A few seeds of the property tests on random schemas. The script takes any range.
. "${top_srcdir:?}/tests/cli/lib.sh"

for python in python3 /usr/bin/python3 ''; do
    [ -n "$python" ] || { echo 'skipped: no Python with lxml'; exit 77; }
    if "$python" -c 'import lxml.etree' 2>/dev/null; then break; fi
done
script=$top_srcdir/tests/property/random_schemas.py
expect 0 "$python" "$script" --build "$top_builddir" --documents 200 --plugins 1-5
has out '15 of 15 schemas passed'
expect 0 "$python" "$script" --build "$top_builddir" --documents 200 1-3
has out '9 of 9 schemas passed'
