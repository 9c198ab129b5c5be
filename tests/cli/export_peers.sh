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

# From an XML Schema: the exports keep its names and words, and each validator judges by them as it
# does by the schema.
/usr/bin/python3 -c 'import xmlschema' || { echo "skipped: no python3-xmlschema"; exit 77; }
schema=$top_srcdir/tests/schemas/exports.xsd
expect 0 "$top_srcdir/bench/exports.py" --hedgerow "$top_builddir/hedgerow" "$schema" yard
[ "$(grep -c '| [1-9][0-9]\{1,\} | 0 | 0 |$' out)" = 3 ] || fail "an export differs from its schema"
expect 0 hedgerow learn --xsd "$schema" -o yard.hrm
expect 0 hedgerow export --exact -o yard.xsd yard.hrm
for part in '<xs:extension base="Tool">' 'memberTypes="Word Grams"' 'default="small"' 'fixed="m"' \
    'type="xs:base64Binary"' 'type="xs:IDREF"' '>Fits a pocket.<' '>Anything with a handle.<' 'Departures'; do
    has yard.xsd "$part"
done
expect 0 hedgerow export -o yard.rnc yard.hrm
for part in '## Anything with a handle.' '[ a:defaultValue = "1" ] attribute count { Grams }' 'xsd:IDREF'; do
    has yard.rnc "$part"
done

# RELAX NG allows no IDs beside a wildcard for everything, nor in text; the xml namespace is built
# into xmlschema; and a type can declare only one ID.
cat >ids.xsd <<'XSD'
<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
  <xs:import namespace="http://www.w3.org/XML/1998/namespace" schemaLocation="xml.xsd"/>
  <xs:element name="a"><xs:complexType>
    <xs:sequence>
      <xs:element name="b" type="xs:ID"/>
      <xs:element name="c"><xs:complexType><xs:attribute name="id" type="xs:ID"/></xs:complexType></xs:element>
      <xs:element name="d" minOccurs="0"/>
    </xs:sequence>
    <xs:attribute name="id" type="xs:ID"/><xs:attribute name="to" type="xs:IDREFS"/>
    <xs:anyAttribute namespace="http://www.w3.org/XML/1998/namespace"/>
  </xs:complexType></xs:element>
</xs:schema>
XSD
cat >xml.xsd <<'XSD'
<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" targetNamespace="http://www.w3.org/XML/1998/namespace">
  <xs:attribute name="id" type="xs:ID"/><xs:attribute name="lang" type="xs:language"/>
</xs:schema>
XSD
echo '<a id="i" to="j k" xml:lang="en"><b>j</b><c id="k"/><d id="1"/></a>' >ids.xml
expect 0 hedgerow learn --xsd ids.xsd -o ids.hrm
expect 0 hedgerow export -o again.rnc ids.hrm
has err 'references are not checked'
expect 0 jing -c again.rnc ids.xml
expect 0 hedgerow export -o again.xsd ids.hrm
expect 0 /usr/bin/python3 -c 'import xmlschema; xmlschema.XMLSchema10("again.xsd", allow="local").validate("ids.xml")'
