#!/bin/sh
# SPDX-License-Identifier: MIT
# Schema files as people have them: broken, in parts, in odd folders and encodings.
. "${top_srcdir:?}/tests/cli/lib.sh"
need iconv

probe() {
    plugin=$1
    shift
    "$top_builddir/tests/schemas/probe" "$top_builddir/plugins/.libs/$plugin.so" "$@"
}

# refused OPTION SCHEMA TEXT...
refused() {
    expect 2 hedgerow learn "$1" "$2" -o kept.hrm
    shift 2
    for text in "$@"; do has err "$text"; done
    has kept.hrm precious
}

echo precious >kept.hrm
xsd='<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">'
rng='xmlns="http://relaxng.org/ns/structure/1.0"'
: >empty
for option in --dtd --xsd --rng; do
    refused $option absent 'absent: cannot read the schema: No such file'
    refused $option . 'it is a folder'
    refused $option empty 'the file is empty'
done
printf '<!ELEMENT a EMPTY>\n<!ELEMENT b (a,>\n' >broken.dtd
refused --dtd broken.dtd 'broken.dtd:2: ' 'cannot be used as a DTD'
printf '<!ELEMENT a EMPTY>\n\n<!ELEMENT twice (a?, a)>\n' >part.mod
echo '<!ENTITY % part SYSTEM "part.mod"> %part;' >ambiguous.dtd
refused --dtd ambiguous.dtd 'part.mod:3: ' '"twice", (a? , a), is not deterministic'
printf '<!ELEMENT a EMPTY>\n<!ENTITY %% part SYSTEM "gone.mod"> %%part;\n' >lacking.dtd
refused --dtd lacking.dtd 'lacking.dtd:2: needs gone.mod'
echo '<!ELEMENT a (a)>' >endless.dtd
refused --dtd endless.dtd 'allows no document'
printf '%s\n<xs:element name="a" type="nowhere"/>\n</xs:schema>\n' "$xsd" >broken.xsd
refused --xsd broken.xsd 'broken.xsd:2: ' nowhere
refused --rng broken.xsd 'cannot be used as a RELAX NG grammar'
printf '<element name="a" %s>\n<wrong/>\n</element>\n' "$rng" >broken.rng
refused --rng broken.rng 'broken.rng:2: ' wrong
printf 'element a {\n  b, c | d }\n' >compact.rnc
refused --rng compact.rnc 'compact.rnc:2: "|" cannot follow ","'
echo '<!ELEMENT a EMPTY>' >one.dtd
expect 2 hedgerow learn --dtd one.dtd --root b -o kept.hrm
has err 'no document can have the root "b"; give --root one of a'

# An entity set changes no verdict, so learning goes on without it.
sed 's/gone.mod/gone.ent/' lacking.dtd >entities.dtd
expect 0 hedgerow learn --dtd entities.dtd -o entities.hrm
has err 'needs gone.ent'

# The fingerprint follows every file's content, and not its place.
odd='a b%20é#c'
cp -R "$top_srcdir/tests/schemas" "$odd"
chmod -R u+w "$odd"
for case in dtd:dtd:inline.mod xsd:xsd:chameleon.xsd xsd:xsd:imported.xsd relaxng:rng:external.rng; do
    plugin=${case%%:*} part=${case##*:} schema=${case#*:}
    schema=features.${schema%:*}
    probe "$plugin" "$top_srcdir/tests/schemas/$schema" reference >clean
    probe "$plugin" "$odd/$schema" reference | cmp - clean
    before=$(probe "$plugin" "$odd/$schema" fingerprint)
    [ "$part" = imported.xsd ] ||
        [ "$before" = "$(probe "$plugin" "$top_srcdir/tests/schemas/$schema" fingerprint)" ] ||
        fail "the fingerprint of $schema depends on its place"
    { printf '<?xml version="1.0" encoding="UTF-16"?>' && sed 's/$/\r/' "$odd/parts/$part"; } |
        iconv -f UTF-8 -t UTF-16 >recoded
    mv recoded "$odd/parts/$part"
    probe "$plugin" "$odd/$schema" reference | cmp - clean
    [ "$before" != "$(probe "$plugin" "$odd/$schema" fingerprint)" ] || fail "$part went unnoticed"
done
printf '<?xml version="1.0" encoding="ISO-8859-1"?><!ELEMENT caf\351 EMPTY>' >latin.dtd
expect 0 probe dtd latin.dtd reference
has out 'name="café"'
awk 'BEGIN { for (i = 0; i < 300; i++) printf "<!ELEMENT é%d EMPTY>\r\n", i }' >long.dtd
cp long.dtd marked.dtd
probe dtd marked.dtd reference >clean
for encoding in UTF-8 UTF-16LE UTF-16BE; do
    { printf '\357\273\277' && cat long.dtd; } | iconv -f UTF-8 -t $encoding >marked.dtd
    probe dtd marked.dtd reference | cmp - clean
done

# A catalog gives local files for names that are none.
cat >catalog.xml <<'EOF'
<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
  <public publicId="-//Test//ELEMENTS One//EN" uri="one.dtd"/>
  <system systemId="urn:test:one.xsd" uri="one.xsd"/>
  <uri name="urn:test:one.rng" uri="one.rng"/>
</catalog>
EOF
echo "$xsd<xs:element name='a' type='xs:int'/></xs:schema>" >one.xsd
echo "<element name='a' $rng><empty/></element>" >one.rng
echo '<!ENTITY % one PUBLIC "-//Test//ELEMENTS One//EN" "elsewhere.mod"> %one;' >listed.dtd
echo "$xsd<xs:include schemaLocation='urn:test:one.xsd'/></xs:schema>" >listed.xsd
echo "<externalRef href='urn:test:one.rng' $rng/>" >listed.rng
export XML_CATALOG_FILES=catalog.xml
for case in dtd:dtd xsd:xsd relaxng:rng; do
    expect 0 probe "${case%:*}" "listed.${case#*:}" reference
    has out 'name="a"'
done
unset XML_CATALOG_FILES

# Each import that libxml2 skips is named, even if the schema then fails for want of it.
for part in first second third; do
    echo "${xsd%>} targetNamespace='urn:p'><xs:element name='$part'/></xs:schema>" >$part.xsd
    imports="${imports:-}<xs:import namespace='urn:p' schemaLocation='$part.xsd'/>"
done
echo "$xsd$imports<xs:element name='a' type='xs:int'/></xs:schema>" >skipping.xsd
expect 0 probe xsd skipping.xsd reference
has err second.xsd
has err third.xsd
lacks out second
echo "$xsd$imports<xs:element name='a' substitutionGroup='third' xmlns='urn:p'/></xs:schema>" >skipping.xsd
refused --xsd skipping.xsd "Skipping import of schema located at 'third.xsd'"
