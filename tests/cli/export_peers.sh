#!/bin/sh
# SPDX-License-Identifier: MIT
# The exports under Jing, Xerces and Graphviz, which check more strictly than libxml2 does.
. "${top_srcdir:?}/tests/cli/lib.sh"
need jing SAX2Count dot
models=$top_srcdir/tests/models

# xerces DOCUMENT NAMESPACE SCHEMA: validates with every check of the schema turned on.
xerces() {
    sed "1s|<[a-z]* |&xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' xsi:schemaLocation=\"$2 $3\" |" \
        "$1" >located.xml
    SAX2Count -v=always -f located.xml
}

cat >shop.xml <<'XML'
<shop xmlns="urn:example:shop" xml:lang="en" id="s" tags="a b">
  <note>a<br/>b</note><name>AB-12</name>
  <item kind="gift" like="s"><price xmlns="">free</price></item>
  <old:new xmlns:old="urn:example:old" old:a="1">c</old:new>
</shop>
XML
sed 's/like="s"/like="t"/' shop.xml >dangling.xml

expect 0 hedgerow export -o shop.xsd "$models/version-1.hrm"
expect 0 xerces shop.xml urn:example:shop shop.xsd
expect 4 xerces dangling.xml urn:example:shop shop.xsd
expect 0 hedgerow export -o hostile.xsd "$models/hostile.hrm"
expect 0 xerces "$models/hostile.xml" "urn:example:a'b" hostile.xsd

expect 0 hedgerow export -o plan.xsd "$models/instance.hrm"
expect 0 xerces "$models/instance.xml" urn:example:plan plan.xsd

expect 0 hedgerow export -o shop.rng "$models/version-1.hrm"
expect 1 jing shop.rng shop.xml dangling.xml
has out dangling.xml
lacks out shop.xml
hedgerow rules "$models/version-1.hrm" >rules.rnc
expect 0 jing -c rules.rnc shop.xml
expect 0 hedgerow export -o hostile.rnc "$models/hostile.hrm"
expect 0 jing -c hostile.rnc "$models/hostile.xml"

expect 0 hedgerow export -o rules.dot "$models/hostile.hrm"
expect 0 dot -Tsvg rules.dot
has out '>element</text>'
expect 0 hedgerow export --rule element -o rule.dot "$models/hostile.hrm"
expect 0 dot -Tsvg rule.dot
has out '&lt;/script&gt;&lt;b&gt;&amp;amp;'
expect 0 hedgerow export --rule shop -o rule.dot "$models/version-1.hrm"
[ "$(grep -c 'circle' rule.dot)" = 7 ] || fail "the minimal automaton of shop has 7 states"
