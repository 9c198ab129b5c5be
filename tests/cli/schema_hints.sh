#!/bin/sh
# SPDX-License-Identifier: MIT
# What the schema teachers propose, for each feature of their languages.
. "${top_srcdir:?}/tests/cli/lib.sh"

probe() {
    plugin=$1
    shift
    "$top_builddir/tests/schemas/probe" "$top_builddir/plugins/.libs/$plugin.so" "$@"
}

# hints PLUGIN SCHEMA [ROOT]: every document is valid, and a second run prints the same.
hints() {
    expect 0 probe "$1" "$2" hints ${3:+"$3"}
    has out 'accept <'
    lacks out 'reject <'
    lacks out 'failed <'
    probe "$1" "$2" hints ${3:+"$3"} 2>/dev/null | cmp - out
}

# shows TEXT...
shows() { for text in "$@"; do has out "$text"; done; }

hints dtd "$top_srcdir/tests/schemas/features.dtd" doc
shows 'element x:figure' 'attribute xml:lang' 'word gêné' 'type doc@version string(enumeration=1 or 2)' \
    '<doc id="a" xmlns="urn:test:doc"><title/><p><see to="a"/></p></doc>' '<p/><p/></doc>' \
    'xmlns:x="urn:example:x"><title/><x:figure id="a" source="logo"/>' '<box><title/></box>' \
    '<p tone="plain"/>' '<p tone="gêné"/>' '<p>text</p>'
lacks out 'unused'
lacks out 'accept <title'
hints dtd "$top_srcdir/tests/schemas/features.dtd"
shows 'accept <title/>'

hints xsd "$top_srcdir/tests/schemas/features.xsd" '{urn:test:shop}shop'
shows '<street xmlns="">axx</street><country>en</country>' '<phone xmlns="">' '<fax>' '<pen ' \
    '<book code="AA-111"/><sale of="AA-111"/>' 'n1:nil="true"/>' 'n2:type="n1:cash"/>' \
    'n2:type="n1:card" note=' '<die>4</die><die>5</die></dice>' '<stamp xmlns="urn:test:other">' \
    'n1:mark="true"' ' any-name="a"' '<tiny>0.001<' '<cold>-274<' '<late>' '<digest>' '<greek>' \
    '<point>1 2 3<' '<limit>P1D<' '<limit>none<' '<limit>a&amp;b<' '<unit>kg<' \
    'type point list(double()length=3)' 'type book@code token(minLength=6 pattern=\p{Lu}{2}-\d+)'
shows 'attribute any-name'
lacks out '<goods'
lacks out 'element {urn:example:foreign}'

hints relaxng "$top_srcdir/tests/schemas/features.rng"
shows '<outside xmlns="urn:test:outer">text<' '<nested><inner/><new/></nested>' '<right>text<new/>' \
    '<any-name xmlns="urn:example:foreign"/>' '<values to="a"/><anchor id="a"/>' 'size="2 px"' \
    '<disk type="file"><cache/>' '<disk type="net"><cache/>' 'type values@word NCName(except=a)' \
    '<disk type="file"><source path="a"/>' '<disk type="net"><source host="a"/>' 'word="b"'
shows 'element {urn:test:outer}any-name' 'attribute {urn:test:any}any-name'
lacks out '<old'
lacks out '<never'

# One name has two definitions whose smallest matches are the same, each in two places.
cat >namesakes.rng <<'EOF'
<grammar xmlns="http://relaxng.org/ns/structure/1.0">
  <start><element name="r"><choice>
    <element name="p"><ref name="one"/></element><element name="q"><ref name="one"/></element>
    <element name="s"><ref name="two"/></element><element name="t"><ref name="two"/></element>
  </choice></element></start>
  <define name="one"><element name="v"><optional><attribute name="x"/></optional></element></define>
  <define name="two"><element name="v"><optional><attribute name="y"/></optional></element></define>
</grammar>
EOF
hints relaxng namesakes.rng
shows '<p><v x=' '<q><v x=' '<s><v y=' '<t><v y='

# A chain too deep for a document earns a warning.
awk 'BEGIN { for (i = 0; i < 220; i++) printf "<!ELEMENT e%d (e%d?)>\n", i, i + 1 }' >deep.dtd
hints dtd deep.dtd e0
has err 'too deep or too many'

# Formats that Debian ships, where they are installed.
for schema in /usr/share/wayland/wayland.dtd /usr/share/xml/fontconfig/fonts.dtd \
    /usr/share/xml/docbook/schema/dtd/4.5/docbookx.dtd; do
    if [ -f "$schema" ]; then hints dtd "$schema"; fi
done
if [ -f /usr/share/libvirt/schemas/network.rng ]; then
    hints relaxng /usr/share/libvirt/schemas/network.rng
fi
