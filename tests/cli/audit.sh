#!/bin/sh
# SPDX-License-Identifier: MIT
# shellcheck source=lib.sh
. "${top_srcdir:?}/tests/cli/lib.sh"

cat >old.dtd <<'EOF'
<!ELEMENT list (title, item*)>
<!ELEMENT title (#PCDATA)>
<!ELEMENT item (#PCDATA)>
<!ATTLIST item kind (a|b) #IMPLIED>
EOF
sed 's/(a|b) #IMPLIED/(a) #IMPLIED new CDATA #IMPLIED/' old.dtd >new.dtd
mkdir corpus
echo '<list><title>T</title><item kind="a">1</item></list>' >corpus/fine.xml
echo '<list><title>T</title><item>1</item><item kind="b">2</item></list>' >corpus/old.xml
expect 0 hedgerow learn --dtd old.dtd --root list -o old.hrm

expect 0 hedgerow audit --dtd old.dtd --count 500 old.hrm corpus
has out '2 corpus files and 500 fresh documents: no disagreement'

expect 1 hedgerow audit --dtd new.dtd --count 500 --witnesses found old.hrm corpus
has out 'corpus/old.xml: the model accepts, but the teacher rejects'
has out 'a fresh document: the teacher accepts, but the model rejects'
has out '(2 shown)'
has found/only-model-001.xml '<list><title/><item kind="b"/></list>'
has found/only-teacher-002.xml '<list><title/><item new="'

# Without hints nothing proposes the new attribute, but the model's own documents show the loss.
expect 1 hedgerow audit --dtd new.dtd --no-hints --count 100 old.hrm
has out 'kind="b"'
lacks out 'new="'

expect 3 hedgerow audit --dtd old.dtd --max-queries 20 old.hrm
has out 'no disagreement'
echo '<list>' >corpus/cut.xml
expect 2 hedgerow audit --dtd new.dtd --count 0 old.hrm corpus
has err corpus/cut.xml
has out corpus/old.xml
expect 2 hedgerow audit old.hrm
expect 2 hedgerow audit --dtd old.dtd

# A program sees a file as it is written, with its own prefixes.
echo '<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:a">
  <element name="r"><complexType/></element></schema>' >r.xsd
expect 0 hedgerow learn --xsd r.xsd -o r.hrm
echo '<a:r xmlns:a="urn:a"/>' >wanted.xml
echo '<b:r xmlns:b="urn:a"/>' >other.xml
expect 0 hedgerow audit --command 'grep -q a:r {}' --count 0 r.hrm wanted.xml
expect 1 hedgerow audit --command 'grep -q a:r {}' --count 0 r.hrm wanted.xml other.xml
has out 'other.xml: the model accepts, but the teacher rejects'
has out '<b:r xmlns:b="urn:a"/>'
