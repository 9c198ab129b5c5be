#!/bin/sh
# SPDX-License-Identifier: MIT
# One edit at a time to a schema: the gate's verdict each way, and what the changelog says.
# shellcheck source=lib.sh
. "${top_srcdir:?}/tests/cli/lib.sh"
need xmllint

# edit FORTH BACK SCRIPT [LINE...]: the exit statuses of --compatible from $old to what the sed
# script makes of it and back, and all the changelog's entries. xmllint judges each witness.
edit() {
    forth=$1 back=$2 new=new.${old##*.}
    sed "$3" "$old" >"$new"
    ! cmp -s "$old" "$new" || fail "nothing changed: $3"
    shift 3
    expect "$forth" hedgerow diff --compatible --root shop "$old" "$new"
    expect "$back" hedgerow diff --compatible --root shop "$new" "$old"
    rm -rf w
    hedgerow diff --root shop --witnesses w "$old" "$new" >out 2>err || true
    sed -n 's/ \[w\/only.*//; s/^  \([^ ]\)/\1/p' out >said
    for line in "$@"; do printf '%s\n' "$line"; done | cmp -s - said || fail "not just: $*"
    for file in w/*.xml; do
        case $file in */only-a-*) yes=$old no=$new ;; */only-b-*) yes=$new no=$old ;; *) break ;; esac
        expect 0 xmllint --nonet --noout "$validate" "$yes" "$file"
        expect 3 xmllint --nonet --noout "$validate" "$no" "$file"
    done
}

old=old.xsd validate=--schema
cat >$old <<'EOF'
<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns="urn:shop:1" xmlns:s="urn:shop:1"
    targetNamespace="urn:shop:1" elementFormDefault="qualified">
<xs:element name="shop"><xs:complexType><xs:sequence>
  <xs:element name="owner" type="Party"/>
  <xs:element name="clerk" type="Party" minOccurs="0" maxOccurs="unbounded"/>
  <xs:element name="note" type="Text" minOccurs="0" nillable="true"/>
  <xs:element ref="item" minOccurs="0" maxOccurs="50000"/>
  <xs:element name="extra" minOccurs="0"><xs:complexType><xs:sequence>
    <xs:any namespace="##other" processContents="skip"/></xs:sequence></xs:complexType></xs:element>
  </xs:sequence><xs:attributeGroup ref="stamp"/></xs:complexType>
  <xs:unique name="codes"><xs:selector xpath="s:item"/><xs:field xpath="@code"/><xs:field xpath="@size"/></xs:unique>
</xs:element>
<xs:element name="item" type="Item"/>
<xs:element name="gift" type="Gift" substitutionGroup="item"/>
<xs:attributeGroup name="stamp"><xs:attribute name="by" type="Text"/><xs:attribute name="at" type="xs:date"/></xs:attributeGroup>
<xs:complexType name="Party"><xs:sequence>
  <xs:element name="name" type="Text"/>
  <xs:element name="phone" type="xs:decimal" minOccurs="0"/>
  <xs:element name="address" minOccurs="0"><xs:complexType><xs:sequence><xs:element name="town" type="Text"/></xs:sequence></xs:complexType></xs:element>
</xs:sequence><xs:attributeGroup ref="stamp"/></xs:complexType>
<xs:complexType name="Item"><xs:sequence><xs:element name="price" type="Price" minOccurs="0"/></xs:sequence>
  <xs:attribute name="code" type="Code"/><xs:attribute name="size" type="Size"/>
  <xs:attribute name="count" type="xs:positiveInteger" default="1"/></xs:complexType>
<xs:complexType name="Gift"><xs:complexContent><xs:extension base="Item"><xs:attribute name="for" type="Text"/></xs:extension></xs:complexContent></xs:complexType>
<xs:simpleType name="Text"><xs:restriction base="xs:string"><xs:maxLength value="4000"/></xs:restriction></xs:simpleType>
<xs:simpleType name="Code"><xs:restriction base="xs:string"><xs:pattern value="[A-Z]{2}[0-9]{1,30}"/></xs:restriction></xs:simpleType>
<xs:simpleType name="Size"><xs:restriction base="xs:token"><xs:enumeration value="S"/><xs:enumeration value="M"/><xs:enumeration value="L"/></xs:restriction></xs:simpleType>
<xs:simpleType name="Price"><xs:restriction base="xs:decimal"><xs:minInclusive value="0"/><xs:totalDigits value="18"/><xs:fractionDigits value="5"/></xs:restriction></xs:simpleType>
</xs:schema>
EOF
edit 1 0 '/"phone"/d' 'Party: <phone> was removed'
has w/only-a-001.xml '<phone>'
hedgerow diff old.xsd new.xsd >out || true
has out 'new.xsd:16; at /shop/owner; used by <owner> and <clerk>'
edit 1 1 's/"phone"/"tel"/' 'Party: <phone> was renamed to <tel>'
edit 1 1 's/name="name"/name="title"/' 'Party: <name> was renamed to <title>'
edit 1 1 '/"phone"/d; s|"town" type="Text"/>|&<xs:element name="phone" type="xs:decimal" minOccurs="0"/>|' \
    'Party: <phone> was moved into <address>'
edit 1 1 '/"name"/{h;d;}; /"phone"/G' 'Party: may no longer have <name> before <phone>'
edit 1 0 '/"phone"/s/ minOccurs="0"//' 'Party: <phone> is now required'
edit 1 1 '/"phone"/s|$|<xs:element name="mail" type="Text"/>|' 'Party: <mail> was added, and is required'
edit 1 0 's/"unbounded"/"8"/' '<shop>: number of <clerk> at most 8, was unbounded'
edit 1 0 's/50000/49999/' '<shop>: number of <item> and <gift> at most 49999, was 50000'
hedgerow diff old.xsd new.xsd >out || true
has out 'too large to write: a document with 50000 <item> or <gift> at /shop'
edit 1 0 's/<xs:attribute name="by" type="Text"\/>//' 'stamp: attribute by was removed'
edit 1 0 's/name="code"/& use="required"/' 'Item: attribute code is now required'
edit 1 0 's/ nillable="true"//' '<note>: may no longer be nil'
sed 's/name="owner"/& nillable="true"/' old.xsd >nil.xsd
old=nil.xsd
edit 1 1 '/"phone"/s|$|<xs:element name="mail" type="Text"/>|' 'Party: <mail> was added, and is required'
old=old.xsd
edit 1 1 's/name="phone"/& fixed="1"/' '<phone>: now "1"; was a decimal number' \
    'xsi:type: may no longer name negativeInteger and nonPositiveInteger' \
    '<phone>: default "1", was none' '<phone>: may now be empty'
sed 's/ processContents="skip"//' old.xsd >strict.xsd
old=strict.xsd
edit 1 0 '/"phone"/d' 'Party: <phone> was removed'
old=old.xsd
edit 1 0 's/4000/3999/' 'Text: length at most 3999, was 4000'
edit 1 0 's/1,30/1,29/' 'Code: pattern [A-Z]{2}[0-9]{1,29}, was [A-Z]{2}[0-9]{1,30}'
edit 0 0 's/\[A-Z\]{2}/[A-Z][A-Z]/'
edit 1 1 's/"M"/"XL"/' 'Size: "M" was removed' 'Size: "XL" was added'
edit 1 0 's/"xs:token"/"xs:string"/' 'Size: white space is kept, was collapsed'
edit 1 0 's/minInclusive/minExclusive/' 'Price: above 0, was at least 0'
edit 1 0 's/"18"/"17"/' 'Price: digits at most 17, was 18'
edit 1 0 's/"5"/"4"/' 'Price: fraction digits at most 4, was 5'
edit 0 0 's/default="1"/default="2"/' 'Item: attribute count: default "2", was "1"'
edit 1 0 's/ substitutionGroup="item"//' '<shop>: <gift> was removed'
edit 1 0 's/name="item" type="Item"/& block="extension"/' 'item: <gift> was removed' \
    'xsi:type: may no longer name Gift'
edit 1 0 's/##other/urn:x/' '<extra>: may no longer have an element of any other name in another namespace'
edit 1 0 's/<xs:field xpath="@size"\/>//' 'key codes: item may no longer repeat its @code'
edit 1 0 's/xs:unique/xs:key/g' 'key codes: item may no longer lack @code or @size'
edit 1 1 's/urn:shop:1/urn:shop:2/g; /"phone"/d' 'the namespace: now urn:shop:2, was urn:shop:1' \
    'Party: <phone> was removed'
has w/only-a-002.xml 'urn:shop:1'
edit 1 0 's/name="shop"/name="store"/' 'the root: may no longer be <shop>'

# A type's name is part of the language, unless the user says that no document has it.
edit 1 1 's/"Party"/"Person"/' 'xsi:type: may no longer name Party' 'xsi:type: may now name Person'
expect 0 hedgerow diff --compatible --no-type-names old.xsd new.xsd
sed '/"phone"/d' new.xsd >worse.xsd
expect 1 hedgerow diff --compatible --no-type-names old.xsd worse.xsd
has out 'Person (was Party): <phone> was removed'

old=old.dtd validate=--dtdvalid
cat >$old <<'EOF'
<!ENTITY % inline "b | u | i">
<!ENTITY dash "&#x2013;">
<!ELEMENT shop (name, note*)>
<!ELEMENT name (#PCDATA | %inline;)*>
<!ELEMENT note (#PCDATA | %inline;)*>
<!ELEMENT b (#PCDATA)>
<!ELEMENT u EMPTY>
<!ELEMENT i (#PCDATA)>
<!ATTLIST note key NMTOKEN #IMPLIED see IDREF #IMPLIED id ID #IMPLIED>
EOF
edit 1 0 's/u | i/u/' 'inline: <i> was removed'
edit 1 0 's/key NMTOKEN/key IDREF/' \
    '<note>: attribute key: now a name; was a name token' '/shop/note: attribute key may no longer refer to nothing in the document'

edit 1 0 '/ENTITY dash/d' 'entities: &dash; was removed'
edit 0 0 's/2013/2014/' 'entities: &dash; stands for something else'

old=old.rng validate=--relaxng
cat >$old <<'EOF'
<grammar xmlns="http://relaxng.org/ns/structure/1.0"><start><element name="shop"><interleave>
  <zeroOrMore><ref name="Item"/></zeroOrMore><element name="name"><text/></element>
</interleave></element></start>
<define name="Item"><element name="item">
  <optional><attribute name="low"/></optional><optional><attribute name="high"/></optional>
</element></define></grammar>
EOF
edit 1 0 's/interleave/group/g' '<shop>: may no longer have <name> before <item>'
edit 1 0 's|</optional><optional>||' '<item>: may no longer have attribute low without attribute high'
