#!/bin/sh
# SPDX-License-Identifier: MIT
# Learning from a schema's reference: libxml2's departures, other teachers, and earlier models.
# shellcheck source=tests/cli/lib.sh
. "${top_srcdir:?}/tests/cli/lib.sh"
need xmllint

# xsd CHILDREN [DECLARATIONS]: writes a schema whose root <r> has that sequence.
xsd() {
    echo "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'><xs:element name='r'>
<xs:complexType><xs:sequence>$1</xs:sequence></xs:complexType></xs:element>${2:-}</xs:schema>" >r.xsd
}
e() { echo "<xs:element name='$1' type='$2' minOccurs='0'/>"; }

language=--schema schema=r.xsd

# agrees DOCUMENT...: the model learned last judges each as xmllint does.
agrees() {
    for document in "$@"; do
        echo "$document" | tee doc.xml
        if xmllint --nonet --noout $language $schema doc.xml 2>/dev/null; then verdict=0; else verdict=1; fi
        expect $verdict hedgerow check model.hrm doc.xml
    done
}

# holds STATUS COUNT TEXT: what check makes of a root that has the text so often.
holds() {
    { echo '<r>' && seq "$2" | sed "s|.*|$3|" && echo '</r>'; } >doc.xml
    expect "$1" hedgerow check model.hrm doc.xml
}

xsd "$(e a xs:boolean)"
expect 0 hedgerow learn --xsd r.xsd --stats stats.json -o model.hrm
has err 'The model equals the schema.'
has stats.json '"reference": "equal"'
has stats.json '"departures": 0,'
has stats.json '"claim": "tested"'
echo '<r><a>true</a></r>' >sample.xml
expect 0 hedgerow learn --xsd r.xsd --no-hints --stats stats.json -o model.hrm sample.xml
has stats.json '"reference": "none"'

# The model follows libxml2 in the corners of datatypes, and the rules keep the types' names.
xsd "$(e b xs:base64Binary)$(e d xs:double)$(e u xs:unsignedInt)$(e n xs:integer)$(e l letters)
    $(e id xs:ID)$(e ref xs:IDREF)" "<xs:simpleType name='letters'><xs:restriction base='xs:string'>
    <xs:pattern value='\\p{L}+'/></xs:restriction></xs:simpleType>"
expect 0 hedgerow learn --xsd r.xsd --stats stats.json --jobs 1 -o model.hrm
has err 'departure: r.xsd:2: at /r/d the validator accepts an exponent without digits'
has stats.json "\"departures\": $(grep -c '^departure: ' err),"
has stats.json '"caveats": 0,'
agrees '<r><b>_</b></r>' '<r><b>AQ-ID</b></r>' '<r><b>AQI_</b></r>' '<r><d>97.4E</d></r>' \
    '<r><d>E</d></r>' '<r><u>+1</u></r>' '<r><u> 1 </u></r>' '<r><u>1</u></r>' \
    '<r><n>100000000000000000000000</n></r>' '<r><n>1000000000000000000000000</n></r>' \
    '<r><l>Grüße</l></r>' '<r><l>中文</l></r>' '<r><ref>nowhere</ref></r>'
expect 0 hedgerow rules model.hrm
for type in base64Binary double unsignedInt integer; do has out "{ xsd:$type }"; done
expect 0 hedgerow learn -q --xsd r.xsd --jobs 3 -o again.hrm
[ ! -s err ] || fail "--quiet lists the departures"
cmp model.hrm again.hrm || fail "the model depends on --jobs"

# It also follows where a spelling meets a facet.
restricted() { echo "<xs:simpleType name='$1'><xs:restriction base='$2'>$3</xs:restriction></xs:simpleType>"; }
xsd "$(e d range)$(e p positive)$(e u chosen)$(e t xs:dateTime)$(e to xs:IDREFS)
    <xs:element name='f' type='xs:decimal' fixed='1' minOccurs='0'/>" \
    "$(restricted range xs:double "<xs:minExclusive value='25e-2'/><xs:maxInclusive value='1.5e4'/>")
    $(restricted positive xs:float "<xs:minInclusive value='0'/>")
    $(restricted two xs:decimal "<xs:enumeration value='2'/>")
    <xs:simpleType name='either'><xs:union memberTypes='two xs:boolean'/></xs:simpleType>
    $(restricted chosen either "<xs:enumeration value='1'/><xs:enumeration value='2'/>")"
expect 0 hedgerow learn --xsd r.xsd --stats stats.json -o model.hrm
has stats.json '"caveats": 0,'
for text in 1.5e 0.25e 0.26E+ 15000e 15000.1e -1e NaN; do agrees "<r><d>$text</d></r>"; done
for text in INF ' INF' 'INF ' NaN 'NaN ' -0e; do agrees "<r><p>$text</p></r>"; done
for text in 1 1.0 01 2.0; do agrees "<r><u>$text</u></r>" "<r><f>$text</f></r>"; done
for text in '' ' ' 'Z ' '-05:00 '; do agrees "<r><t>2001-02-03T04:05:06$text</t></r>"; done
agrees '<r><t> 2001-02-03T04:05:06Z</t></r>' '<r><to>no ids</to></r>' '<r><to/></r>'

echo "<element name='r' xmlns='http://relaxng.org/ns/structure/1.0'><group
    datatypeLibrary='http://www.w3.org/2001/XMLSchema-datatypes'><optional><attribute name='n'>
    <data type='normalizedString'><param name='maxLength'>1</param>
    <except><value type='normalizedString'/></except></data></attribute></optional>
    <data type='integer'><param name='pattern'>[^0].{0,3}</param></data></group></element>" >r.rng
language=--relaxng schema=r.rng
expect 0 hedgerow learn --rng r.rng --stats stats.json -o model.hrm
has err 'the validator lets a pattern see the white space around a value'
has stats.json '"caveats": 0,'
for text in ' 12 ' ' 123 ' '123 ' 1234 ' 1234' 0 ' 0'; do agrees "<r>$text</r>"; done
for text in '' ' ' ' a ' ab; do agrees "<r n='$text'>1</r>"; done
language=--schema schema=r.xsd

# libxml2 2.9 trims a value only where a key selects it, which one rule cannot say.
xsd "<xs:element ref='v' minOccurs='0'/><xs:element name='keyed' minOccurs='0'><xs:complexType><xs:sequence>
    <xs:element ref='v' maxOccurs='unbounded'/></xs:sequence></xs:complexType>
    <xs:unique name='u'><xs:selector xpath='v'/><xs:field xpath='.'/></xs:unique></xs:element>" \
    "<xs:element name='v' type='xs:QName'/>"
expect 0 hedgerow learn --xsd r.xsd --root r -o model.hrm
echo "<r xmlns:p='urn:p'><v> p:a</v></r>" >padded.xml
if xmllint --nonet --noout --schema r.xsd padded.xml 2>/dev/null; then
    agrees "$(cat padded.xml)" "<r xmlns:p='urn:p'><keyed><v> p:a</v></keyed></r>"
else
    has err 'the validator does not enforce the keys quite as the schema states them'
fi

# A value is tested even if the keys leave its element no content but nil.
xsd "<xs:element name='n' nillable='true' minOccurs='0'><xs:complexType><xs:sequence>
    <xs:element name='v' type='xs:boolean' minOccurs='3' maxOccurs='3'/></xs:sequence>
    <xs:attribute name='day' type='xs:gDay'/></xs:complexType>
    <xs:key name='k'><xs:selector xpath='v'/><xs:field xpath='.'/></xs:key></xs:element>
    <xs:element name='f' type='xs:normalizedString' fixed=' a' minOccurs='0'/>"
expect 0 hedgerow learn --xsd r.xsd --root r -o model.hrm
nil="xmlns:i='http://www.w3.org/2001/XMLSchema-instance' i:nil='true'"
agrees "<r><n $nil day='---15'/></r>" "<r><n $nil day=' ---15 '/></r>" "<r><n $nil/><f> a</f></r>" \
    "<r><n $nil/><f>&#9;a</f></r>"

# libxml2 lets a repeated substitution group come before the repeated element ahead of it.
xsd "<xs:element name='a' minOccurs='0' maxOccurs='unbounded'/>
    <xs:element ref='b' minOccurs='0' maxOccurs='unbounded'/><xs:element name='z' maxOccurs='300'/>" \
    "<xs:element name='b'/><xs:element name='c' substitutionGroup='b'/>"
expect 0 hedgerow learn --xsd r.xsd --root r -o model.hrm
agrees '<r><c/><a/><z/></r>' '<r><a/><b/><a/><c/><z/></r>' '<r><z/><a/></r>'

# A budget leaves the reference, marked.
expect 3 hedgerow learn --xsd r.xsd --root r --max-queries 5 -o model.hrm
has model.hrm 'claim="incomplete"'
holds 0 300 '<z/>'
holds 1 301 '<z/>'

# A rule that no document can test is not called equal.
xsd "<xs:element name='many' minOccurs='0'><xs:complexType><xs:sequence>
    <xs:element name='a' minOccurs='5000000' maxOccurs='5000000'/></xs:sequence></xs:complexType></xs:element>"
expect 0 hedgerow learn --xsd r.xsd --stats stats.json -o model.hrm
has err 'approximate: r.xsd:2: at many no valid element was found'
has stats.json '"reference": "approximate"'

# Counts that no learner finds survive a model as the teacher, a program beside the schema, and
# --from. The program narrows one rule.
empty='<xs:complexType/></xs:element>'
xsd "<xs:sequence minOccurs='0' maxOccurs='200'><xs:element name='b'>$empty<xs:element name='c'>$empty
    <xs:element name='d' type='D'/></xs:sequence>" "<xs:complexType name='D'>
    <xs:attribute name='old' type='xs:boolean'/><xs:attribute name='new' type='xs:boolean'/></xs:complexType>"
counts() {
    holds 0 200 '<b/><c/><d new="1"/>'
    holds 1 201 '<b/><c/><d/>'
}
expect 0 hedgerow learn --xsd r.xsd -o schema.hrm
expect 0 hedgerow learn --model schema.hrm -o model.hrm
has err 'Exact: '
counts
# shellcheck disable=SC2016 # the script expands it
echo '! grep -q " old=" "$1"' >narrow.sh
expect 0 hedgerow learn --xsd r.xsd --command 'sh narrow.sh {}' --stats stats.json -o model.hrm
counts
holds 1 1 '<b/><c/><d old="1"/>'
has model.hrm '<narrowed>'
has stats.json '"reference": "approximate"'
sed "s/name='old'/name='newer'/" r.xsd >changed.xsd
echo '<r><b/><c/><d newer="1"/></r>' >sample.xml
expect 0 hedgerow learn --xsd changed.xsd --no-hints --from schema.hrm -o model.hrm sample.xml
counts
holds 0 1 '<b/><c/><d newer="0"/>'
holds 1 1 '<b/><c/><d old="1"/>'

# The table learner runs until it equals the schema.
echo "<!ELEMENT r ($(seq 24 | sed 's/.*/a,/' | tr -d '\n') b)?> <!ELEMENT a EMPTY> <!ELEMENT b EMPTY>" >r.dtd
expect 0 hedgerow learn --dtd r.dtd --root r --algorithm table --stats stats.json -o table.hrm
has stats.json '"reference": "equal"'
has stats.json '"claim": "tested"'
has stats.json '"comparison": '
expect 0 hedgerow learn --dtd r.dtd --root r -o model.hrm
expect 0 hedgerow diff model.hrm table.hrm
