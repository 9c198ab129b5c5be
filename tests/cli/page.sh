#!/bin/sh
# SPDX-License-Identifier: MIT
# The HTML export in a browser: from the keyboard, and at a phone's width.
. "${top_srcdir:?}/tests/cli/lib.sh"
need chromium python3

expect 0 hedgerow export -o farm.html "$top_srcdir/tests/models/version-2.hrm"
expect 0 hedgerow export -o hostile.html "$top_srcdir/tests/models/hostile.hrm"
HOME=$work expect 0 timeout 300 python3 -B "$top_srcdir/tests/page/page_test.py" farm.html hostile.html
