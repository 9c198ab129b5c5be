#!/bin/sh
# SPDX-License-Identifier: MIT
# What the schema teachers read, for each feature of their languages. The verdicts here are those of
# the specifications, and no validator has a say.
. "${top_srcdir:?}/tests/cli/lib.sh"

xsd='xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" targetNamespace="urn:t"'
xsi='xmlns:i="http://www.w3.org/2001/XMLSchema-instance" xmlns:xs="http://www.w3.org/2001/XMLSchema"'

# read_schema PLUGIN SCHEMA [SETTING...]: its reference goes into model.hrm.
read_schema() {
    plugin=$1 schema=$2
    shift 2
    expect 0 "$top_builddir/tests/schemas/probe" "$top_builddir/plugins/.libs/$plugin.so" \
        "$schema" reference "$@"
    mv out model.hrm
}

# verdicts BEFORE AFTER: each line of input is "+ TEXT" for a valid document, or "- TEXT".
verdicts() {
    rm -rf documents && mkdir documents
    number=100
    while read -r sign text; do
        number=$((number + 1))
        printf '%s%s%s\n' "$1" "$text" "$2" >documents/$number.xml
        printf '%s\n' "$sign $text"
    done >wanted
    hedgerow check --format tap model.hrm documents >out 2>err || [ $? = 1 ] || fail 'check failed'
    sed -n 's/^ok [0-9].*/+/p; s/^not ok [0-9].*/-/p' out >signs
    cut -c3- wanted | paste -d' ' signs - | diff wanted - >&2 || fail 'these verdicts differ'
}

says() { for text in "$@"; do has model.hrm "$text"; done; }

cat >entities.dtd <<'EOF'
<!ENTITY name "Hay&#38;#38;Straw"> <!ENTITY firm "&name;
Ltd"> <!ELEMENT a EMPTY> <!ATTLIST a by CDATA "R&amp;D, &firm;">
EOF
read_schema dtd entities.dtd
expect 0 hedgerow rules model.hrm
has out 'default "R&D, Hay&Straw Ltd"'

read_schema dtd "$top_srcdir/tests/schemas/features.dtd" root=doc
lacks model.hrm '<approximation'
says 'file="features.dtd" line="12"' 'default="1 or 2"'
verdicts '<doc xmlns:x="urn:example:x" id="a" ' '</doc>' <<'EOF'
+ ><title/><p><see to="a"/></p>
- ><title/><p><see to="b"/></p>
+ version="1 or 2"><title/><p tone="gêné"/>
- version="1"><title/><p/>
+ ><title/><x:figure id="b" source="logo"/>
- ><title/><x:figure id="a"/>
- ><title/><x:figure id="b" source="other"/>
- ><title/><x:figure id="b"> </x:figure>
+ ><title/><p/><box format="png">text<title/></box>
- ><title/><p/><box><missing/></box>
- ><title/>
EOF

read_schema relaxng "$top_srcdir/tests/schemas/features.rng"
lacks model.hrm '<approximation'
says 'label="replaced" file="features.rng" line="5"'
verdicts '<plan xmlns="urn:test:plan" xmlns:any="urn:test:any">' '</plan>' <<'EOF'
+ <outside xmlns="urn:test:outer">text</outside>
- <other xmlns="urn:test:outer"/>
+ <any:other/>
+ <nested><inner/><new/></nested>
- <nested><new/><new/></nested>
+ <right>text<new/></right>
- <right><old/></right>
+ <disk type="net"><cache/><source host="a"/></disk>
- <disk type="file"><cache/><source host="a"/></disk>
+ <values size=" 2  px" word="b" any:name=""/>
- <values size="px 2"/>
- <values word="a"/>
+ <values to="a"/><anchor id="a"/>
- <values to="a"/>
- <never/>
EOF

echo 'element r { (element a { empty } | element a { attribute to { xsd:IDREF } }
  | element a { attribute id { xsd:ID } })* }' >namesakes.rnc
read_schema relaxng namesakes.rnc
printf '+ <a to="x"/><a id="x"/>\n- <a to="x"/>\n- <a id="x"/><a id="x"/>\n' | verdicts '<r>' '</r>'

echo 'unit = "kg" | "g"  size = notAllowed' >units.rnc
cat >compact.rnc <<'EOF'
default namespace = "urn:t"
namespace a = "http://relaxng.org/ns/compatibility/annotations/1.0"
namespace u = "urn:u"
include "units.rnc" { size = xsd:int { minInclusive = "2" minExclusive = "0" } - ("3" | "4") }
## One load.
start = element r { \element* & element u:* - u:no { text }? }
\element = element e { [ a:defaultValue = "k" ~ "\x{67}" ] attribute in { unit }?, size }
unit |= """t"""
EOF
read_schema relaxng compact.rnc
says 'label="element" file="compact.rnc" line="7"' 'default="kg"' '>One load.<'
verdicts '<r xmlns="urn:t" xmlns:u="urn:u">' '</r>' <<'EOF'
+ <e in="g">2</e><u:a>text</u:a><e in="t">5</e>
- <e>1</e>
- <e>3</e>
- <e in="lb">2</e>
- <u:no/>
EOF

read_schema xsd "$top_srcdir/tests/schemas/features.xsd" root=shop
verdicts "<shop xmlns='urn:test:shop' $xsi>" '</shop>' <<'EOF'
+ <address><street xmlns="">Main</street><country>en</country></address><fax>1</fax>
- <address><street xmlns="">Main</street></address>
+ <address i:nil="true"/>
+ <book code="AA-111"/><pen code="AA-112"/><sale of=" AA-112"/>
- <book code="AA-111"/><pen code="AA-111"/>
- <book code="AA-111"/><sale of="AA-112"/>
- <book/>
- <goods code="AA-111"/>
+ <payment i:type="card" note="" expires="2030-01"/>
- <payment i:type="cash" note=""/>
- <payment/>
+ <dice><die>1</die><die i:type="xs:byte">1</die></dice>
- <dice><die>1</die></dice>
+ <values><unit/><point>1 2 3</point><limit>none</limit><greek>αβ</greek></values>
- <values><unit>g</unit></values>
- <values><point>1 2</point></values>
+ <anything i:type="xs:int">1</anything>
- <anything i:type="xs:int">1<a/></anything>
- <anything i:nil="true"/>
+ <anything><unknown a=""><book code="AA-111"/></unknown></anything>
- <anything><unknown><book code="a"/></unknown></anything>
- <unknown xmlns="urn:test:other"/>
EOF

cat >more.xsd <<EOF
<schema $xsd><element name="r"><complexType><choice>
  <element name="even" type="t:even"><annotation><documentation>No odd
    one.</documentation></annotation></element>
  <element name="sealed" type="int" block="restriction"><annotation><documentation><t:Id>7</t:Id><t:Definition>Shut.</t:Definition></documentation></annotation></element>
  <element name="open" type="int" default="3"/><element name="some" type="t:some"/>
  <element name="utc"><simpleType><restriction base="dateTime"><pattern value=".*Z"/></restriction></simpleType></element>
  <element name="q"><simpleType><restriction><simpleType><union memberTypes="QName gYear"/></simpleType><enumeration value="2001"/><enumeration value="t:a"/></restriction></simpleType></element>
  <element name="void"><simpleType><restriction base="string"><pattern value="\\p{IsLowSurrogates}?"/></restriction></simpleType></element>
  <element name="axis"><complexType><attribute name="is" fixed="0 -1.5"><simpleType><list itemType="decimal"/></simpleType></attribute></complexType></element>
  <element name="rounds"><complexType><choice maxOccurs="2">
    <element name="a" maxOccurs="3"/><element name="b"/></choice></complexType></element>
  <element name="long"><complexType><choice maxOccurs="100000">
    <element name="a" maxOccurs="100000"/><element name="b"/></choice></complexType></element>
  <element name="grid"><complexType><sequence><element name="cell" maxOccurs="unbounded"><complexType>
    <attribute name="x" type="decimal"/><attribute name="y" type="boolean" default="1"/>
    </complexType></element></sequence></complexType>
    <unique name="place"><selector xpath="cell"/><field xpath="@x"/><field xpath="@y"/></unique></element>
</choice></complexType></element>
<element name="none"><complexType><choice/></complexType></element>
<simpleType name="some"><restriction><simpleType><union memberTypes="int date"/></simpleType><pattern value="1"/></restriction></simpleType>
<simpleType name="two"><restriction base="int"><pattern value="\\d\\d"/></restriction></simpleType>
<simpleType name="even"><restriction base="t:two"><pattern value=".*[02468]"/></restriction></simpleType>
</schema>
EOF
read_schema xsd more.xsd
says '>Shut.&#10;&#10;7<' '<documentation>No odd one.<' 'label="even" file="more.xsd" line="22"' 'default="3"' 'default="1"'
verdicts "<t:r xmlns:t='urn:t' $xsi>" '</t:r>' <<EOF
+ <even>12</even>
- <even>13</even>
- <even>2</even>
- <sealed i:type="xs:byte">1</sealed>
+ <open i:type="t:even">12</open>
- <open i:type="xs:byte">200</open>
- <open i:type="xs:long">1</open>
+ <open/>
+ <some>1</some>
- <some i:type="xs:int">2</some>
+ <utc>2020-01-01T00:00:00Z</utc>
- <utc>2020-01-01T00:00:00</utc>
+ <q xmlns:u="urn:t">u:a</q>
- <q xmlns:t="urn:u">t:a</q>
+ <axis is="-0.0 -01.50"/>
- <axis is="-1.5 0"/>
- <axis is="0"/>
+ <q>2001</q>
+ <void/>
- <void>a</void>
+ <rounds><a/><a/><a/><b/></rounds>
+ <rounds><a/><a/><a/><a/><a/><a/></rounds>
- <rounds><a/><a/><a/><a/><b/></rounds>
- <rounds><a/><a/><a/><a/><a/><a/><a/></rounds>
+ <long>$(awk 'BEGIN { for (i = 0; i < 3000; i++) printf "<a/>" }')</long>
+ <grid><cell x="1"/><cell x="1" y="0"/><cell x="2"/></grid>
- <grid><cell x="1"/><cell x="01.0" y="true"/></grid>
EOF
echo '- <none xmlns="urn:t"/>' | verdicts '' ''

# An element whose children cannot be had may still be nil.
cat >nil.xsd <<EOF
<schema $xsd><element name="head" abstract="true"/>
<element name="link"><complexType><sequence><element ref="t:head"/></sequence></complexType></element>
<element name="r"><complexType><choice>
  <element name="near" nillable="true"><complexType><sequence><element ref="t:head"/></sequence>
    <attribute name="why" use="required"/></complexType></element>
  <element name="far" nillable="true"><complexType><sequence><element ref="t:link"/></sequence>
    <attribute name="why" use="required"/></complexType></element>
</choice></complexType></element></schema>
EOF
expect 0 hedgerow learn -q --xsd nil.xsd --root r -o model.hrm
verdicts "<t:r xmlns:t='urn:t' $xsi>" '</t:r>' <<'EOF'
+ <near i:nil="true" why=""/>
+ <far i:nil="true" why=""/>
- <far i:nil="true"/>
- <far why=""/>
EOF

# Schemas for different namespaces are one format, in either order.
echo "<schema $xsd><element name='r'><complexType><sequence><any namespace='##other'/></sequence>
  </complexType></element></schema>" >outer.xsd
echo "<schema ${xsd%=*}='urn:u'><element name='n' type='boolean'/></schema>" >inner.xsd
expect 0 hedgerow learn -q --xsd inner.xsd --xsd outer.xsd -o model.hrm
says 'xsd inner.xsd outer.xsd'
verdicts '<r xmlns="urn:t">' '</r>' <<'EOF'
+ <n xmlns="urn:u">true</n>
- <n xmlns="urn:u">yes</n>
- <m xmlns="urn:u">true</m>
EOF

# A facet that no model can hold is named with its place, and the other facets stay.
cat >wide.xsd <<EOF
<schema $xsd><element name="r" type="t:wide"/>
<simpleType name="wide"><restriction base="NCName"><pattern value="[a-z]{1,50000}"/></restriction></simpleType>
</schema>
EOF
expect 0 hedgerow learn --xsd wide.xsd -o model.hrm
has err 'wide.xsd:2'
says 'reference="approximate"' '<approximation place="wide"'
printf '+ abc\n- 1\n' | verdicts '<r xmlns="urn:t">' '</r>'

for python in python3 /usr/bin/python3 ''; do
    [ -n "$python" ] || { echo 'skipped XML Schema 1.1: no Python with xmlschema'; exit 0; }
    if "$python" -c 'import importlib.util as u; exit(not u.find_spec("xmlschema"))'; then break; fi
done
cat >later.xsd <<EOF
<schema $xsd elementFormDefault="qualified"><override schemaLocation="outer.xsd"><element name="r"><complexType><choice>
  <element name="v" type="t:v">
    <alternative test="@kind = 'n'"><complexType><complexContent><extension base="t:v">
      <attribute name="n" type="int" use="required"/></extension></complexContent></complexType></alternative>
  </element>
  <element name="at" type="dateTimeStamp"/>
  <element name="ajar"><complexType>
    <openContent mode="suffix"><any namespace="urn:u" notQName="u:no" xmlns:u="urn:u" processContents="skip"/></openContent>
    <sequence><element name="a"/></sequence></complexType></element>
  <element name="span"><complexType><attribute name="to"/><assert test="@to"/></complexType></element>
</choice></complexType></element></override>
<complexType name="v"><attribute name="kind"/></complexType></schema>
EOF
read_schema xsd later.xsd
says '<approximation place="span" what="the assertion @to is left out" file="later.xsd" line="10"'
verdicts "<t:r xmlns:t='urn:t' xmlns:u='urn:u'>" '</t:r>' <<'EOF'
+ <v kind="n" n="1"/>
- <v kind="n"/>
+ <v kind="m"/>
- <v n="1"/>
+ <at>2020-01-01T00:00:00+01:00</at>
- <at>2020-01-01T00:00:00</at>
+ <ajar><a/><u:b/></ajar>
- <ajar><u:b/><a/></ajar>
- <ajar><a/><u:no/></ajar>
EOF
