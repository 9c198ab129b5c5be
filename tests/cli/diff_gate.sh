#!/bin/sh
# SPDX-License-Identifier: MIT
# What keeps diff --compatible from passing, and what lets it: doubts, accepted changes, git.
# shellcheck source=lib.sh
. "${top_srcdir:?}/tests/cli/lib.sh"
need git xmllint
gate() { hedgerow diff --compatible "$@"; }

# schema TYPE [ATTRIBUTES]: an element <n> of that simple type.
schema() {
    echo "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'><xs:element name='r'><xs:complexType>
<xs:sequence><xs:element name='n' ${2:-}><xs:simpleType>$1</xs:simpleType></xs:element></xs:sequence>
</xs:complexType></xs:element></xs:schema>"
}
restriction() { echo "<xs:restriction base='xs:$1'>${2:-}</xs:restriction>"; }

# The schemas allow the same numbers, but libxml2 2.9 takes no sign before an unsigned one.
schema "$(restriction short "<xs:minInclusive value='0'/><xs:maxInclusive value='255'/>")" >range.xsd
schema "$(restriction unsignedByte)" >byte.xsd
echo '<r><n>+1</n></r>' >signed.xml
if xmllint --nonet --noout --schema byte.xsd signed.xml 2>/dev/null; then narrower=0; else narrower=1; fi
expect $narrower gate range.xsd byte.xsd
expect 0 gate byte.xsd range.xsd
# It takes white space around a date only if there is a pattern. That is told, and fails no gate.
schema "$(restriction date "<xs:pattern value='.*Z'/>")" >utc.xsd
schema "$(restriction date)" >date.xsd
expect 0 gate utc.xsd date.xsd
echo '<r><n> 2001-02-03Z </n></r>' >padded.xml
xmllint --nonet --noout --schema date.xsd padded.xml 2>/dev/null ||
    has out 'the validator of date.xsd refuses white space around a value'
for name in utc date; do expect 0 hedgerow learn --xsd $name.xsd -o $name.hrm; done
expect 0 gate utc.hrm date.hrm
expect 1 gate date.hrm utc.hrm
# The schemas differ, but libxml2 2.9 takes no number that shows it: no false witness, and no pass.
schema "$(restriction integer "<xs:totalDigits value='40'/>")" >40.xsd
sed 's/40/39/' 40.xsd >39.xsd
printf '<r><n>1%039d</n></r>' 0 >long.xml
if xmllint --nonet --noout --schema 40.xsd long.xml 2>/dev/null; then
    expect 1 gate 40.xsd 39.xsd
else
    expect 3 gate --witnesses none 40.xsd 39.xsd
    [ -z "$(ls none)" ] || fail "a witness that the validator refutes was saved"
fi

# A model takes any name for an entity's, which matters only where the type is new.
schema "$(restriction NCName)" >name.xsd
schema "$(restriction ENTITY)" >entity.xsd
schema "$(restriction ENTITY)" "maxOccurs='2'" >entities.xsd
expect 0 gate entity.xsd entities.xsd
expect 0 gate entity.xsd name.xsd
! gate name.xsd entity.xsd >out 2>err || fail "a new ENTITY passed the gate"

# From a wildcard that skips to one that validates, an attribute meets dozens of leaves.
schema "$(restriction int)" | sed "s|<xs:element name='n'.*</xs:element></xs:sequence>|<xs:any processContents='skip'/></xs:sequence>|" >skip.xsd
sed s/skip/lax/ skip.xsd >lax.xsd
expect 1 gate --max-time 120 skip.xsd lax.xsd
has out 'is now validated'

# model ORIGIN MORE
model() {
    echo "<hedgerow-model version='2'><origin algorithm='auto' seed='1' queries='9' tests='9' $1/>
<start><element rule='r'/></start><rule id='r' name='r'><text/></rule>${2:-}</hedgerow-model>"
}
model "claim='tested'" >sure.hrm
expect 0 gate sure.hrm sure.hrm
has out 'sure.hrm was learned without a schema'\''s reference, so it is only as good as its tests'
model "claim='incomplete'" >cut.hrm
model "claim='tested' reference='approximate'" "<approximation place='Odd' what='a facet is left out'/>" >rough.hrm
model "claim='tested'" "<assertion id='a' context='r' test='. != ../x' capture='beyond'/>" >asserts.hrm
model "claim='tested'" "<caveat place='/r'><accepted>&lt;r>1&lt;/r></accepted>
    <rejected>&lt;r>2&lt;/r></rejected></caveat>" >caveat.hrm
for name in cut rough asserts caveat; do
    expect 3 gate sure.hrm $name.hrm
    has out 'is not proved backward-compatible'
    cp out $name.txt
    expect 0 hedgerow diff sure.hrm $name.hrm
    has out "note: $name.hrm, at "
done
has rough.txt 'Odd: the schema is not read exactly: a facet is left out'
has caveat.txt '/r: the validator enforces something'
# An old model that accepts too much hides nothing. One that may accept too little does.
expect 0 gate caveat.hrm sure.hrm
expect 3 gate cut.hrm sure.hrm
expect 3 gate rough.hrm sure.hrm
expect 3 gate --format accept -o doubts.txt sure.hrm asserts.hrm
expect 0 gate --accept doubts.txt sure.hrm asserts.hrm
sed 's/!=/=/' asserts.hrm >other.hrm
expect 3 gate --accept doubts.txt sure.hrm other.hrm

# An accepted change lets no other pass, not even one in the same place.
printf '<!ELEMENT r (a?, b?, c*)>\n<!ATTLIST r k (x|y|z) #IMPLIED>\n' >1.dtd
for name in a b c; do echo "<!ELEMENT $name EMPTY>" >>1.dtd; done
sed 's/a?, //; s/|z//' 1.dtd >2.dtd
expect 1 gate --format accept -o accepted.txt 1.dtd 2.dtd
has accepted.txt '  <r>: <a> was removed'
expect 0 gate --accept accepted.txt 1.dtd 2.dtd
has out 'accepted: 2 changes'
has out 'but for the accepted changes'
for more in 's/b?, //' 's/|y//' 's/c\*/c?/' 's/b?, c\*/c*, b?/'; do
    sed "$more" 2.dtd >3.dtd
    expect 1 gate --accept accepted.txt 1.dtd 3.dtd
done
{ echo '<!-- Other lines, and a harmless change. -->' && sed 's/c\*/c*, a?, r?/; s/a?, //' 2.dtd; } >3.dtd
expect 0 gate --accept accepted.txt 1.dtd 3.dtd
expect 0 gate --accept accepted.txt 1.dtd 1.dtd
has out '2 of the changes in accepted.txt were not found'
{ printf '# Release 2\r\n\r\n' && sed 's/$/\r/' accepted.txt; } | iconv -t UTF-16 >saved.txt
expect 0 gate --accept saved.txt 1.dtd 2.dtd
printf '\n<a> was removed\n' >wrong.txt
expect 2 gate --accept wrong.txt 1.dtd 2.dtd
has err 'wrong.txt:2: '
expect 2 gate -o 2.dtd 1.dtd 2.dtd
expect 2 gate --root absent 1.dtd 2.dtd
has err "'absent' is a root of neither"
expect 3 gate --max-time 0.000001 1.dtd 2.dtd
cp 2.dtd 2.schema
expect 1 gate 1.dtd 2.schema

# From git come the includes too, by way of other folders, escapes and links.
export TMPDIR="$work/tmp" GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1
mkdir -p tmp repository/main 'repository/all parts'
cd repository
commit() { git add -A && git -c user.name=test -c user.email=test@example.org commit -q -m "$1"; }
include() { echo "<schema xmlns='http://www.w3.org/2001/XMLSchema'><include schemaLocation='$1'/></schema>"; }
git init -q .
include '../parts/one%20part.xsd' >main/main.xsd
ln -s 'all parts' parts
include leaf.xsd >'all parts/one part.xsd'
schema "$(restriction int)" "maxOccurs='3'" >parts/leaf.xsd
commit 'Add the schema'
expect 0 gate --git HEAD main/main.xsd
schema "$(restriction int)" "maxOccurs='2'" >parts/leaf.xsd
expect 1 gate --git HEAD main/main.xsd
has ../out 'number of <n> at most 2, was 3'
has ../out 'main/main.xsd is not backward-compatible with HEAD:main/main.xsd'
(cd main && GIT_DIR=../.git && export GIT_DIR && expect 1 gate --git HEAD main.xsd)
mv main moved
expect 1 gate --git HEAD main/main.xsd moved/main.xsd
expect 2 gate --git HEAD moved/main.xsd
has ../err "revision 'HEAD' has no such file"
expect 2 gate --git no-such-tag moved/main.xsd
has ../err "cannot read revision 'no-such-tag'"

# By an absolute path, the old version would read the new file.
include "$PWD/parts/leaf.xsd" >absolute.xsd
commit 'Include by an absolute path'
expect 0 gate --git HEAD absolute.xsd
schema "$(restriction int)" >parts/leaf.xsd
expect 3 gate --git HEAD absolute.xsd
has ../out 'leaf.xsd: this file has changed'
[ -z "$(ls "$TMPDIR")" ] || fail "temporary files were left"
