#!/bin/sh
# SPDX-License-Identifier: MIT
# shellcheck source=tests/cli/lib.sh
. "${top_srcdir:?}/tests/cli/lib.sh"

cp "$top_srcdir/schemas/order.rng" .
expect 0 hedgerow learn --rng order.rng -o order.hrm

# A rule from a schema: its source, and the documents on both sides of each bound.
expect 0 hedgerow explain order.hrm order/item/@quantity
has out '/order/item/@quantity: an integer from 1 to 99'
has out 'Read from the schema (order.rng:'
for side in 'accepted .*"1"' 'rejected .*"0"' 'accepted .*"99"' 'rejected .*"100"'; do
    grep -q "$side" out || fail "no line has $side"
done
lacks out 'isbn'
expect 0 hedgerow explain order.hrm /order/item
has out 'at most 1 <isbn>'
expect 0 hedgerow explain order.hrm 'wrap/text()'
has out '"paper"'

# Each document has the verdict that is printed beside it.
expect 0 hedgerow explain order.hrm item
sed -n 's/^    accepted  /0 /p; s/^    rejected  /1 /p' out >documents
[ "$(wc -l <documents)" -ge 20 ] || fail "too few documents"
while read -r verdict document; do
    echo "$document" >doc.xml
    expect "$verdict" hedgerow check order.hrm doc.xml
done <documents

# A teacher is asked again.
expect 0 hedgerow explain --rng order.rng order.hrm item/@quantity
has out 'the teacher agrees on 6 of 6 documents'
sed 's/>99</>50</' order.rng >lower.rng
expect 1 hedgerow explain --rng lower.rng order.hrm item/@quantity
has out 'but the teacher now rejects it'

# A path that leads nowhere says what there is.
expect 2 hedgerow explain order.hrm order/itme
has err "the model has no 'itme'; there it has customer, item"
expect 2 hedgerow explain order.hrm item/@amount
has err '@kind, @quantity'
expect 2 hedgerow explain order.hrm /item
expect 2 hedgerow explain order.hrm item/@kind/x
expect 2 hedgerow explain order.hrm /
expect 2 hedgerow explain

# A learned rule, with a key and a caveat.
cat >r.xsd <<'END'
<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="r"><complexType><sequence>
  <element name="t" maxOccurs="unbounded"><complexType><attribute name="id" type="ID"/>
    <attribute name="a" type="byte" use="required"/><attribute name="b" type="byte" use="required"/>
  </complexType></element></sequence></complexType></element></schema>
END
echo '<schema xmlns="http://purl.oclc.org/dsdl/schematron"><pattern><rule context="t">
  <assert test="@a &lt;= @b">no</assert></rule></pattern></schema>' >r.sch
echo '<r><t id="i" a="1" b="5"/></r>' >sample.xml
expect 0 hedgerow learn --no-hints --xsd r.xsd --schematron r.sch -o r.hrm sample.xml
expect 0 hedgerow explain --xsd r.xsd --schematron r.sch r.hrm t/@id
has out 'Learned from verdicts'
has out 'are compared; the model allows any combination'
has out 'unique'
expect 0 hedgerow explain r.hrm
has out 'Caveat at /r/t'

# A run that is cut short names the rules that it could not confirm.
expect 3 hedgerow learn --no-hints --max-queries 40 --xsd r.xsd -o cut.hrm sample.xml
has err 'weakly tested: r, t'
expect 0 hedgerow explain cut.hrm
has out 'Weakly tested: 2.'
expect 0 hedgerow explain "$top_srcdir/tests/models/version-1-order.hrm" item
has out 'does not record how well'
