#!/bin/sh
# SPDX-License-Identifier: MIT
# Ending a run while a schema compiles, and what a cache knows of a teacher's code.
. "${top_srcdir:?}/tests/cli/lib.sh"

# libxml2 takes twice as long over each level of this grammar.
{
    echo '<grammar xmlns="http://relaxng.org/ns/structure/1.0">'
    echo '<start><element name="r"><ref name="g0"/></element></start>'
    level=0
    while [ $level -lt 60 ]; do
        next="<ref name='g$((level + 1))'/>"
        echo "<define name='g$level'><choice>$next$next</choice></define>"
        level=$((level + 1))
    done
    echo '<define name="g60"><element name="a"><empty/></element></define></grammar>'
} >slow.rng
# What libxml2 holds at that moment is never freed.
patient() { ASAN_OPTIONS=${ASAN_OPTIONS:-}:detect_leaks=0 timeout -s KILL 60 "$@"; }
expect 3 patient "$top_builddir/hedgerow" learn --rng slow.rng --max-time 0.2 -o slow.hrm
has err "the time limit of 0.2 s ran out while 'relaxng slow.rng' was starting"
expect 2 patient "$top_builddir/hedgerow" learn --rng slow.rng --timeout 0.1 -o slow.hrm
has err "did not start within"
expect 3 patient timeout --preserve-status 1 "$top_builddir/hedgerow" learn --rng slow.rng -o slow.hrm
has err interrupted

# A cache that release 0.1 wrote still answers.
cp "$top_srcdir"/tests/data/release/teacher.* .
chmod u+w teacher.cache
expect 0 hedgerow learn --model teacher.hrm --cache teacher.cache -o again.hrm
has err "resuming from 30 cached answers"

mkdir plugins
cp "$top_builddir/plugins/.libs/dtd.so" plugins
echo '<!ELEMENT a (a?)>' >a.dtd
export HEDGEROW_PLUGIN_PATH="$PWD/plugins"
expect 0 hedgerow learn --dtd a.dtd --cache a.cache -o a.hrm
expect 0 hedgerow learn --dtd a.dtd --cache a.cache -o a.hrm
has err "resuming from"
echo >>plugins/dtd.so
expect 0 hedgerow learn --dtd a.dtd --cache a.cache -o a.hrm
has err "the teacher or its options have changed"

# So does a library that the plugin links.
library=$(ldd plugins/dtd.so | sed -n 's/.*=> \(.*libxml2[^ ]*\) .*/\1/p')
mkdir libraries
cp "$library" libraries
export LD_LIBRARY_PATH="$PWD/libraries${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"
expect 0 hedgerow learn --dtd a.dtd --cache a.cache -o a.hrm
has err "resuming from"
echo >>"libraries/${library##*/}"
expect 0 hedgerow learn --dtd a.dtd --cache a.cache -o a.hrm
has err "the teacher or its options have changed"
