#!/bin/sh
# SPDX-License-Identifier: MIT
# The example wrapper that keeps a validator on the JVM alive.
. "${top_srcdir:?}/tests/cli/lib.sh"
need java javac
jing=/usr/share/java/jing.jar
[ -e $jing ] || { echo "skipped: no $jing"; exit 77; }

quick=-XX:TieredStopAtLevel=1
javac -J$quick -Xlint -Xlint:-path -Werror -cp $jing -d . "$top_srcdir/examples/JingTeacher.java"
echo 'element a { attribute size { "small" | "large" }, element b { empty }* }' >a.rnc
echo '<a size="small"><b/></a>' >sample.xml
expect 0 hedgerow learn --command "java $quick -cp $jing:. JingTeacher a.rnc" --keep-alive \
    --jobs 1 --timeout 60 -o a.hrm sample.xml

# Only Jing's complaints mention this keyword.
echo '<a size="large"><b/><b/></a>' >large.xml
echo '<a size="huge"/>' >huge.xml
expect 0 hedgerow check a.hrm large.xml
expect 1 hedgerow check a.hrm huge.xml
