#!/bin/sh
# SPDX-License-Identifier: MIT
# The files of a corpus that each change hits, and the changelog in each format.
# shellcheck source=lib.sh
. "${top_srcdir:?}/tests/cli/lib.sh"
need jq xmllint

cat >old.xsd <<'EOF'
<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:element name="r"><xs:complexType><xs:sequence>
  <xs:element name="a" type="A" minOccurs="0" maxOccurs="unbounded"/>
  <xs:element name="b" minOccurs="0"><xs:complexType/></xs:element>
</xs:sequence></xs:complexType><!-- key --></xs:element>
<xs:complexType name="A"><xs:attribute name="k" type="K"/><xs:attribute name="n" type="xs:int" default="1"/></xs:complexType>
<xs:simpleType name="K"><xs:restriction base="xs:string">
  <xs:enumeration value="x"/><xs:enumeration value="]]&gt;&quot;\*```é&#10;"/><!-- more -->
</xs:restriction></xs:simpleType></xs:schema>
EOF
sed 's/"unbounded"/"2"/; /name="b"/d; s/<xs:enumeration value="]].*/<xs:enumeration value="y"\/>/; s/"1"/"2"/
    s|<!-- key -->|<xs:unique name="u"><xs:selector xpath="a"/><xs:field xpath="@k"/></xs:unique>|' old.xsd >'new one.xsd'
mkdir corpus
echo '<r><a k="x"/></r>' >corpus/fine.xml
echo '<r> <a/> <a/> <a/> <b/> </r>' >corpus/both.xml
echo '<r><b/></r>' >corpus/b.xml
echo '<r><a k="x"/><a k="x"/></r>' >corpus/key.xml
printf '%s\n' '<r><a k="]]&gt;&quot;\*```é&#10;"/></r>' >corpus/value.xml
echo '<r><b/><b/></r>' >corpus/invalid.xml
echo '<r>' >corpus/cut.xml
report() { expect 1 hedgerow diff --corpus corpus "$@" old.xsd 'new one.xsd'; }

report
has out 'hits 2 of 5 files: corpus/b.xml and corpus/both.xml'
has out 'rejects 4 of the 5 valid files in the corpus; 1 more was invalid already; 1 could not be read'
has err corpus/cut.xml
report --compatible
lacks out '"y" was added'

report --format json
jq -c '[.changes[] | select(.impact == "breaking") | {(.kind): .hits}] | add' out | jq -cS . >hits
has hits '{"count":["corpus/both.xml"],"key":["corpus/key.xml"],"removed":["corpus/b.xml","corpus/both.xml"],"value":["corpus/value.xml"]}'
[ "$(jq -c '[.compatible, [.changes[].impact][3:]]' out)" = '[false,["breaking","meaning","compatible"]]' ] ||
    fail "the entries are not in order"
jq -r '.changes[] | select(.subject == "K" and .side == "old") | .witness' out >witness.xml
expect 0 xmllint --nonet --noout --schema old.xsd witness.xml
expect 3 xmllint --nonet --noout --schema 'new one.xsd' witness.xml

report --format accept
grep '<b>' out >accepted.txt
report --format sarif --accept accepted.txt
jq -r '.runs[0].results[] | [.level, (.suppressions | length), (.locations[0].physicalLocation |
    .artifactLocation.uri, .region.startLine), .message.text] | join(" ")' out >results
has results 'error 1 new%20one.xsd 1 <r>: <b> was removed'
has results 'note 0 new%20one.xsd 5 K: "y" was added'

report --format junit --accept accepted.txt -o report.xml
totals='concat(//testsuite/@tests, //testsuite/@failures, count(//failure), count(//skipped))'
[ "$(xmllint --nonet --xpath "$totals" report.xml)" = 6331 ] || fail "JUnit's totals are wrong"
expect 0 hedgerow diff --format junit old.xsd old.xsd
[ "$(xmllint --nonet --xpath 'count(//testcase)' out)" = 1 ] || fail "no test stands for the verdict"

report --format markdown
has out '### Breaking changes (4)'
has out '- **\<r\>**: \<b\> was removed'
has out '  ````xml'
expect 2 hedgerow diff --format yaml old.xsd old.xsd
expect 2 hedgerow diff --corpus absent old.xsd old.xsd
has err absent

# Below a new namespace, the other changes are still counted.
for version in 1 2; do
    file=$([ $version = 1 ] && echo old.xsd || echo 'new one.xsd')
    sed "1s|Schema\"|& targetNamespace='urn:v$version' xmlns='urn:v$version'|" "$file" >v$version.xsd
done
echo '<v:r xmlns:v="urn:v1"><b/></v:r>' >v1.xml
expect 1 hedgerow diff --format json --corpus v1.xml v1.xsd v2.xsd
[ "$(jq -c '[.changes[] | select(.hits != []) | .kind]' out)" = '["namespace","removed"]' ] ||
    fail "the hits below a new namespace are wrong"
