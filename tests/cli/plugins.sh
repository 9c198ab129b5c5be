#!/bin/sh
# SPDX-License-Identifier: MIT
# Finding plugins, the example plugin, and a grammar and Schematron as one teacher.
. "${top_srcdir:?}/tests/cli/lib.sh"
unset HEDGEROW_PLUGIN_PATH

cat >box.dtd <<'EOF'
<!ELEMENT box (lid?)>
<!ATTLIST box kind (open | closed) #REQUIRED>
<!ELEMENT lid EMPTY>
EOF
cat >box.sch <<'EOF'
<schema xmlns="http://purl.oclc.org/dsdl/schematron">
  <pattern><rule context="box[@kind = 'closed']"><assert test="lid"/></rule></pattern>
</schema>
EOF
echo '<box kind="open"/>' >open.xml
echo '<box kind="closed"><lid/></box>' >closed.xml
echo '<box kind="closed"/>' >lidless.xml
echo '<box kind="open"><lid/><lid/></box>' >double.xml
expect 0 hedgerow learn --dtd box.dtd --schematron box.sch --root box -o box.hrm
expect 0 hedgerow check box.hrm open.xml closed.xml
expect 1 hedgerow check box.hrm lidless.xml
expect 1 hedgerow check box.hrm double.xml

# An installation that was staged or moved finds the plugins beside its library.
mkdir -p moved/lib/hedgerow moved/include/hedgerow
cp -P "$top_builddir"/.libs/libhedgerow.so* moved/lib
cp "$top_srcdir/include/hedgerow/plugin.h" moved/include/hedgerow
cp "$top_srcdir/examples/outline_plugin.c" .
$CC -Wall -Wextra -Werror -shared -fPIC -Imoved/include -o outline.so outline_plugin.c
cp outline.so moved/lib/hedgerow/beside.so
expect 0 env LD_LIBRARY_PATH="$work/moved/lib" "$top_builddir/.libs/hedgerow" \
    learn --plugin beside:2 -o beside.hrm

expect 0 hedgerow learn --plugin ./outline.so:2 -o outline.hrm
cmp outline.hrm beside.hrm || fail "where the plugin is changes the model"
echo '<list><item/><item><list><item>a</item></list></item></list>' >two.xml
echo '<list><item><list><item><list><item/></list></item></list></item></list>' >three.xml
expect 0 hedgerow check outline.hrm two.xml
expect 1 hedgerow check outline.hrm three.xml

expect 2 hedgerow learn --plugin outline:2 -o none.hrm
has err "no plugin 'outline'"
export HEDGEROW_PLUGIN_PATH="$work/absent:$work"
expect 2 hedgerow learn --plugin outline -o none.hrm
has err 'needs a depth'
expect 2 hedgerow learn --plugin moved/lib/libhedgerow.so -o none.hrm
has err 'not a Hedgerow plugin'
