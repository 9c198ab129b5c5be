#!/bin/sh
# SPDX-License-Identifier: MIT
# shellcheck source=lib.sh
. "${top_srcdir:?}/tests/cli/lib.sh"
need xmllint

dtd=$top_srcdir/schemas/manual.dtd
expect 0 hedgerow learn --dtd "$dtd" --root manual -o manual.hrm

# Valid for the original validator too, references and all, and covering every rule.
for count in '' --count=3 --count=300; do
    rm -rf valid
    expect 0 hedgerow generate ${count:+"$count"} -o valid manual.hrm
    expect 0 xmllint --nonet --noout --dtdvalid "$dtd" valid/*.xml
    expect 0 hedgerow check --coverage manual.hrm valid
    cat out err | grep -q 'coverage: \([0-9]*\) of \1 rules' || fail "rules are left out"
done
set -- valid/*.xml
[ $# = 300 ] || fail "$# documents"
expect 0 hedgerow generate --count 300 -o again manual.hrm
diff -r valid again || fail "the same seed gave other documents"
expect 0 hedgerow generate --count 300 --seed 2 -o again manual.hrm
! diff -r valid again >/dev/null || fail "another seed gave the same documents"

expect 0 hedgerow generate --invalid --count 60 -o invalid manual.hrm
[ "$(grep -c '^invalid/.*\.xml: [a-z-]*: /manual' out)" = 60 ] || fail "not 60 named faults"
for kind in missing-attribute missing-element wrong-order duplicate-value dangling-reference; do
    has out ": $kind: "
done
for file in invalid/*.xml; do
    ! xmllint --nonet --noout --dtdvalid "$dtd" "$file" 2>/dev/null || fail "$file is valid"
done

expect 0 hedgerow generate -o shop "$top_srcdir/tests/models/version-1.hrm"
expect 0 hedgerow check "$top_srcdir/tests/models/version-1.hrm" shop
cat shop/*.xml >all
has all '>free<'

echo '<hedgerow-model version="1"><start><element rule="a"/></start><rule id="a" name="a"/>
</hedgerow-model>' >one.hrm
expect 0 hedgerow generate --count 5 -o one one.hrm
has err 'only 1 distinct document'
sed 's|name="a"/>|name="a"><element rule="a"/></rule>|' one.hrm >none.hrm
expect 2 hedgerow generate -o none none.hrm
has err 'no document was found'
expect 2 hedgerow generate one.hrm
expect 2 hedgerow generate --count 0 -o one one.hrm
expect 2 hedgerow generate --full --invalid -o one one.hrm

cat >bill.xsd <<'END'
<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:b="urn:bill" targetNamespace="urn:bill"
           elementFormDefault="qualified" attributeFormDefault="qualified">
<xs:element name="bill"><xs:complexType><xs:sequence>
  <xs:element name="town" type="xs:string"/>
  <xs:element name="count"><xs:simpleType><xs:restriction base="xs:int">
    <xs:minInclusive value="1"/><xs:maxExclusive value="100"/></xs:restriction></xs:simpleType></xs:element>
  <xs:element name="code" minOccurs="0" maxOccurs="3"><xs:simpleType><xs:restriction base="xs:string">
    <xs:pattern value="[A-Z]{2}"/></xs:restriction></xs:simpleType></xs:element>
  <xs:element name="scan" type="xs:base64Binary" minOccurs="0"/>
  <xs:element name="rate" type="xs:double" minOccurs="0"/>
  <xs:element ref="b:bill" minOccurs="0"/>
</xs:sequence><xs:attribute name="paid" type="xs:date"/></xs:complexType></xs:element>
</xs:schema>
END
echo '<bill xmlns="urn:bill"><town>Ghent</town><count>7</count></bill>' >sample.xml
expect 0 hedgerow learn --xsd bill.xsd -o bill.hrm sample.xml

# One document has every optional part, indented, with the schema's prefix and the sample's values.
expect 0 hedgerow generate --full -o full bill.hrm
expect 0 xmllint --nonet --noout --schema bill.xsd full/0001-full.xml
for part in ' b:paid="' '  <town>Ghent</town>' '<code>' '<scan>' '<rate>' '    <count>7<'; do
    has full/0001-full.xml "$part"
done

# The default sets have each limit from both sides, and none of the values that only libxml2 takes.
expect 0 hedgerow generate -o inside bill.hrm
expect 0 xmllint --nonet --noout --schema bill.xsd inside/*.xml
expect 0 hedgerow generate --invalid -o outside bill.hrm
has out 'repeated-element: /bill holds 4 <code>'
has out 'bad-text: /bill/code '
for file in outside/*.xml; do
    ! xmllint --nonet --noout --schema bill.xsd "$file" 2>/dev/null || fail "$file is valid"
done
for count in 1 99; do grep -q "<count>$count<" inside/* || fail "no valid count of $count"; done
for count in 0 100; do grep -q "<count>$count<" outside/* || fail "no invalid count of $count"; done
grep -c '<code>' inside/* | grep -q ':3$' || fail "no valid document has 3 codes"
expect 0 hedgerow generate --count 200 -o many bill.hrm
! grep -E '<scan>[^<]*[^A-Za-z0-9+/= <][^<]*</|[eE][-+]?</rate>' inside/* many/* ||
    fail "a value is valid for libxml2 only"
