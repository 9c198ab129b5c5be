#!/bin/sh
# SPDX-License-Identifier: MIT
# The kinds of rule that the default learner has to get right, and those that it has to report.
# shellcheck source=tests/cli/lib.sh
. "${top_srcdir:?}/tests/cli/lib.sh"

# A schema would hand over these rules. Without its reference, the learner gets only hints.
export HEDGEROW_STRATEGIES=reference=0

# verdict STATUS DOCUMENT...: what check makes of each under the model learned last.
verdict() {
    status_wanted=$1
    shift
    for document in "$@"; do
        echo "$document" | tee doc.xml
        expect "$status_wanted" hedgerow check model.hrm doc.xml
    done
}
valid() { verdict 0 "$@"; }
invalid() { verdict 1 "$@"; }

# rng CONTENT [OPTION...]: learns a root <r> with that content.
rng() {
    echo "<element name='r' xmlns='http://relaxng.org/ns/structure/1.0'
        datatypeLibrary='http://www.w3.org/2001/XMLSchema-datatypes'>$1</element>" >r.rng
    shift
    expect 0 hedgerow learn --rng r.rng -o model.hrm "$@"
}
e() { echo "<element name='$1'>${2:-<empty/>}</element>"; }
a() { echo "<attribute name='$1'>${2:+<value>$2</value>}</attribute>"; }
opt() { echo "<optional>$*</optional>"; }
group() { echo "<group>$*</group>"; }
choice() { echo "<choice>$*</choice>"; }

# An attribute's value decides a child's content, and exactly one of several attributes is there.
rng "$(choice "$(a x)" "$(a y)" "$(a z)") $(choice \
    "$(group "$(opt "$(a t file)")" "$(opt "$(e s "$(opt "$(a path)")")")")" \
    "$(group "$(a t dev)" "$(opt "$(e s "$(opt "$(a node)")")")")")"
valid '<r x=""><s path="p"/></r>' '<r z="" t="dev"><s node="n"/></r>' '<r y="" t="dev"><s/></r>'
invalid '<r x=""><s node="n"/></r>' '<r x="" t="dev"><s path="p"/></r>' '<r x="" y=""/>' '<r/>'

# Interleaves inside a sequence and a choice.
rng "$(e a) $(choice "<interleave>$(e b)$(opt "$(e c)")$(e d)</interleave>" "$(group "$(e c)" "$(e f)")") $(e g)"
valid '<r><a/><d/><c/><b/><g/></r>' '<r><a/><c/><f/><g/></r>' '<r><a/><d/><b/><g/></r>'
invalid '<r><a/><f/><c/><g/></r>' '<r><b/><a/><d/><g/></r>' '<r><a/><b/><d/><c/><f/><g/></r>'

# One name with a rule for each position, and one of each kind in any order.
rng "$(e p "<data type='int'/>") $(e p "<data type='date'/>")"
valid '<r><p>1</p><p>2020-02-29</p></r>'
invalid '<r><p>2020-02-29</p><p>1</p></r>' '<r><p>1</p><p>2021-02-29</p></r>'
rng "$(opt "$(choice "$(group "$(e v "$(a k one)")" "$(opt "$(e v "$(a k two)")")")" \
    "$(group "$(e v "$(a k two)")" "$(opt "$(e v "$(a k one)")")")")")"
valid '<r><v k="two"/><v k="one"/></r>' '<r><v k="one"/><v k="two"/></r>'
invalid '<r><v k="one"/><v k="one"/></r>' '<r><v k="two"/><v k="two"/></r>'

# A wildcard with an exception that has a rule of its own.
rng "<zeroOrMore>$(choice "$(e n "<data type='int'/>")" "<element><anyName><except><name>n</name>
    <nsName ns='urn:no'/></except></anyName><text/></element>")</zeroOrMore>"
valid '<r><new>x</new><n>1</n><q xmlns="urn:yes"/></r>'
invalid '<r><n>x</n></r>' '<r><q xmlns="urn:no"/></r>' '<r><new><deep/></new></r>'

# Without hints: a known name in a new parent, and a keyword that wants its own kind of child.
echo '<r><m t="a"><s p="1"/></m><n t="b"><s q="1"/><o/></n></r>' >sample.xml
rng "$(e m "$(choice "$(group "$(a t a)" "$(e s "$(a p)")")" "$(group "$(a t b)" "$(e s "$(a q)")")")")
    $(e n "$(a t b) $(e s "$(a q)") $(e o)") $(opt "$(e o)")" --no-hints sample.xml
valid '<r><m t="b"><s q="x"/></m><n t="b"><s q=""/><o/></n><o/></r>'
invalid '<r><m t="b"><s p="x"/></m><n t="b"><s q=""/><o/></n></r>'

# Without hints, and shown by no sample: a child that needs an attribute with a value of its own
# kind, a text of a common type, a child that only one keyword of a sibling allows, a numbered
# keyword, and more to a child in the second place that has it.
echo '<r><net ip="192.0.2.1" v="v6"><x/></net><os><t>a</t></os><id/><box><x/></box></r>' >sample.xml
sed 's/>a</>b</' sample.xml >other.xml
matching() { echo "<data type='string'><param name='pattern'>$1</param></data>"; }
ip="<attribute name='ip'>$(matching '[0-9]{1,3}(\.[0-9]{1,3}){3}')</attribute>"
rng "$(e net "$ip $(choice "$(a v v6)" "$(a v v4)") $(e x)")
    $(e os "$(choice "$(e t '<value>a</value>')" "$(group "$(e t '<value>b</value>')" "$(opt "$(e id '<data type="int"/>')")")")")
    $(e id "$(opt "<data type='date'/>")")
    $(e box "$(e x "$(opt "$(a v)")") $(opt "$(e t "$ip")")")" --no-hints sample.xml other.xml
valid '<r><net ip="1.1.1.1" v="v4"><x/></net><os><t>b</t><id>3</id></os><id>2020-02-29</id><box><x v=""/><t ip="1.2.3.4"/></box></r>'
invalid '<r><net ip="1.1.1.1" v="v4"><x v=""/></net><os><t>b</t></os><id/><box><x/></box></r>' \
    '<r><net ip="1.1.1.1" v="v4"><x/></net><os><t>a</t><id>3</id></os><id/><box><x/></box></r>' \
    '<r><net ip="1.1.1.1" v="v5"><x/></net><os><t>b</t></os><id/><box><x/></box></r>'

# A reference whose element's shortest surroundings can hold no ID.
cat >r.dtd <<'END'
<!ELEMENT r (m | (k, u))> <!ELEMENT u (m?)> <!ELEMENT k EMPTY> <!ELEMENT m EMPTY>
<!ATTLIST k id ID #IMPLIED> <!ATTLIST m to IDREF #IMPLIED>
END
expect 0 hedgerow learn --dtd r.dtd --root r -o model.hrm
valid '<r><k id="i"/><u><m to="i"/></u></r>'
invalid '<r><k id="i"/><u><m to="j"/></u></r>' '<r><m to="i"/></r>'

# A key in xml:id, on every element.
common="$(opt "<attribute name='xml:id'><data type='ID'/></attribute>")
    $(opt "<attribute name='to'><data type='IDREF'/></attribute>")"
many() { echo "<zeroOrMore>$(choice "$@")</zeroOrMore>"; }
rng "$common $(many "$(e p "$common $(many "$(e b "$common")" "$(e i "$common")")")" "$(e q "$common")")"
lacks err 'does not express'
has err 'Learned 5 rules and 1 identity constraint'
valid '<r><p xml:id="a"><b to="a"/></p></r>'
invalid '<r><p xml:id="a"><b to="b"/></p></r>' '<r xml:id="a"><q xml:id="a"/></r>'
expect 0 hedgerow rules model.hrm
has out 'Unique in the document: @xml:id'

# XML Schema: counts, substitution groups, xsi:nil, xsi:type, lax content, and schemaLocation.
cat >r.xsd <<'END'
<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" targetNamespace="urn:t" elementFormDefault="qualified">
  <complexType name="base"><attribute name="b" type="int"/></complexType>
  <complexType name="more"><complexContent><extension base="t:base">
    <sequence><element name="x" type="string"/></sequence></extension></complexContent></complexType>
  <element name="head" type="int"/><element name="member" type="int" substitutionGroup="t:head"/>
  <element name="r"><complexType><sequence>
    <element name="c" minOccurs="2" maxOccurs="5"><complexType/></element>
    <element ref="t:head" minOccurs="0" maxOccurs="100"/>
    <element name="n" type="int" nillable="true" minOccurs="0"/>
    <element name="o" type="t:base" minOccurs="0"/>
    <element name="lax" minOccurs="0"><complexType><sequence>
      <any processContents="lax" minOccurs="0"/></sequence></complexType></element>
  </sequence></complexType></element>
</schema>
END
expect 0 hedgerow learn --xsd r.xsd --root '{urn:t}r' -o model.hrm
r() { echo "<r xmlns='urn:t' xmlns:p='urn:t' xmlns:i='http://www.w3.org/2001/XMLSchema-instance'><c/>$*</r>"; }
heads() { yes '<head>1</head>' | head -n "$1"; }
valid "$(r '<c i:schemaLocation="a b"/><c/><c/><c><!--c--></c><member>1</member>')" "$(r "<c/>$(heads 100)")" \
    "$(r '<c/><n i:nil="true"/><o i:type="p:more" b="1"><x/></o><lax><new a=""><head>1</head></new></lax>')"
invalid "$(r)" "$(r '<c/><c/><c/><c/><c/>')" "$(r "<c/>$(heads 101)")" "$(r '<c> </c>')" \
    "$(r '<c/><n i:nil="true">1</n>')" "$(r '<c/><n/>')" "$(r '<c/><o><x/></o>')" \
    "$(r '<c/><o i:type="p:more"/>')" "$(r '<c/><lax><head>x</head></lax>')"

# Lax wildcards of different namespaces share one rule for unknown elements, and each validates the
# global elements that it meets.
cat >r.xsd <<'END'
<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" targetNamespace="urn:t">
  <element name="n" type="int"/>
  <element name="k"><complexType><attribute name="id" type="ID" use="required"/></complexType></element>
  <element name="r"><complexType><sequence>
    <element name="a"><complexType><sequence><any namespace="##other" processContents="lax"/></sequence></complexType></element>
    <any namespace="##targetNamespace" processContents="lax" maxOccurs="unbounded"/>
  </sequence></complexType></element>
</schema>
END
expect 0 hedgerow learn --xsd r.xsd --root r -o model.hrm
lacks err "does not express"
r() { echo "<t:r xmlns:t='urn:t' xmlns:o='urn:o'><a><o:x>$1</o:x></a>$2</t:r>"; }
valid "$(r '<y><t:n>1</t:n></y>' '<t:new><t:k id="i"/></t:new><t:k id="j"/>')"
invalid "$(r '<y><t:n>x</t:n></y>' '<t:new/>')" "$(r '' '<t:k/>')" "$(r '' '<o:x/>')" \
    "$(r '<t:k id="i"/>' '<t:k id="i"/>')"

# XML Schema and Schematron together.
cat >r.xsd <<'END'
<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="r"><complexType><sequence>
  <element name="t" maxOccurs="unbounded"><complexType><sequence>
    <element name="a" minOccurs="0" maxOccurs="unbounded"><complexType/></element>
    <element name="b" minOccurs="0" maxOccurs="unbounded"><complexType/></element></sequence>
    <attribute name="from" type="int"/><attribute name="to" type="int"/></complexType></element>
  </sequence><attribute name="final" type="boolean"/></complexType></element></schema>
END
asserting() {
    echo "<schema xmlns='http://purl.oclc.org/dsdl/schematron'><pattern><rule context='$1'>
        <assert test='$2'>no</assert></rule></pattern></schema>" >r.sch
    shift 2
    expect 0 hedgerow learn --xsd r.xsd --schematron r.sch -o model.hrm "$@"
}
asserting 'r[@final]/t' 'a and b'
lacks err "does not express"
valid '<r><t/></r>' '<r final="true"><t><a/><b/></t></r>'
invalid '<r final="true"><t><a/><b/></t><t><a/></t></r>'

# What is not regular ends in a model that keeps valid documents valid, and in a pair of documents.
asserting 't[@from and @to]' '@from &lt;= @to'
has err "are compared; the model allows any combination"
has err "it rejects <r><t "
valid '<r><t from="1000" to="2000"/><t from="-5" to="-4"/></r>'
invalid '<r><t from="x" to="2000"/></r>'
echo "<r><t>$(yes '<a/>' | head -n 9)$(yes '<b/>' | head -n 9)</t></r>" >sample.xml
asserting t 'count(a) = count(b)' sample.xml
has err "at /r/t the teacher enforces something that the model does not express"
expect 0 hedgerow check model.hrm sample.xml
invalid '<r><t><b/><a/></t></r>'
