#!/bin/sh
# SPDX-License-Identifier: MIT
# Schematron on Saxon, XML Schema 1.1 on xmlschema, and rules that a grammar holds.
. "${top_srcdir:?}/tests/cli/lib.sh"
need java
[ -e /usr/share/java/Saxon-HE.jar ] || { echo "skipped: no Saxon-HE"; exit 77; }
/usr/bin/python3 -c 'import xmlschema' || { echo "skipped: no xmlschema"; exit 77; }
cp "$top_srcdir"/schemas/shipment.* .

# edited STATUS SED-SCRIPT [TEXT]: what check makes of good.xml so changed.
edited() {
    sed "$2" good.xml >edited.xml
    cmp -s good.xml edited.xml && fail "nothing matches $2"
    expect "$1" hedgerow check model.hrm edited.xml
    [ $# = 2 ] || has out "$3"
}

cat >good.xml <<'END'
<shipment xmlns="urn:example:shipment"><id>1</id>
<sender><name>A</name><country>FR</country><licence>L</licence></sender>
<receiver><name>B</name><country>SE</country></receiver>
<parcel code="AB123456" chilled="1"><weight unit="kg">2.5</weight><hazard>gas</hazard><coldest>4</coldest></parcel>
<weight unit="kg">2.50</weight></shipment>
END
sed 's/2.50/9/' good.xml >heavy.xml
expect 0 hedgerow learn -j1 --xsd shipment.xsd --schematron shipment.sch --ignore-warnings \
    --stats stats.json -o model.hrm good.xml heavy.xml
has err "[S-5] Its weight is that of its parcels."
has err "  S-1 S-2 S-3 S-4 P-1 P-2 C-1 C-2 C-3 W-1 W-2 T-1 T-2"
has err "Partly captured, as it calls sum():"
has err "Beyond a tree automaton, as it compares one part of a document with another:"
lacks err S-7
has stats.json '"captured": 13'
expect 0 hedgerow check model.hrm good.xml heavy.xml
edited 0 's/>SE</> CH </'
edited 1 's/>SE</>XX</' "see assertion P-2: Its country is one that is served."
edited 1 's/AB123456/AB1234567/' C-1
edited 1 's/>2.5</>70.5</' C-2
edited 1 's/gas/rust/' C-3
edited 1 's/<licence>L<.licence>//' S-4
edited 1 's/chilled="1"/chilled="false"/'
edited 1 's/<weight unit="kg">2.50<.weight>//' S-5
expect 0 hedgerow rules model.hrm
has out '"kg" | "lb"'
expect 0 hedgerow check --assertions model.hrm
has out "S-6: It is not due before it is sent."

# A fault that only Saxon sees is put down to its line, and a missing engine to its package.
sed 's/normalize-space(s:id)/no-such-function()/' shipment.sch >broken.sch
expect 2 hedgerow learn -j1 --schematron broken.sch -o other.hrm good.xml
has err "broken.sch:8:"
expect 2 env HEDGEROW_SAXON=absent.jar "$top_builddir/hedgerow" learn --schematron shipment.sch -o other.hrm
has err libsaxonhe-java

# A stand-in for Java, to see how an engine's crash and a changed engine are taken.
mkdir -p jdk/bin
cat >jdk/bin/java <<'END'
#!/bin/sh
for queries; do :; done
echo ready
while read -r _; do
    tr '\n\0' ' \n' <"$queries" | while read -r document; do
        case $document in *crash*) kill $$ && exit ;; *shipment*) echo accept ;; *) echo reject ;; esac
    done
done
END
chmod +x jdk/bin/java
echo '<crash/>' >crash.xml
mocked() {
    expect 3 env JAVA_HOME="$PWD/jdk" "$top_builddir/hedgerow" learn -j1 --schematron shipment.sch \
        --max-queries 20 --cache mock.cache -o other.hrm good.xml "$@"
}
mocked crash.xml
has err "gave no answer"
mocked
has err "resuming from"
echo '# a later version' >>jdk/bin/java
mocked
has err "the teacher or its options have changed"

cat >later.xsd <<'END'
<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns="urn:t" targetNamespace="urn:t"
    elementFormDefault="qualified" xpathDefaultNamespace="##targetNamespace">
  <xs:element name="r"><xs:complexType><xs:sequence>
    <xs:element name="p" type="More" maxOccurs="unbounded"/></xs:sequence></xs:complexType></xs:element>
  <xs:complexType name="Base">
    <xs:sequence><xs:element name="a" minOccurs="0"><xs:complexType/></xs:element></xs:sequence>
    <xs:attribute name="n" type="Lucky"/><xs:attribute name="m" type="xs:int"/>
    <xs:assert id="either" test="a or @n"/>
    <xs:assert id="order" test="not(@n and @m) or @n le @m"/>
  </xs:complexType>
  <xs:complexType name="More"><xs:complexContent><xs:extension base="Base"/></xs:complexContent></xs:complexType>
  <xs:simpleType name="Lucky">
    <xs:restriction base="xs:int"><xs:assertion id="lucky" test="$value ne 13"/></xs:restriction>
  </xs:simpleType>
</xs:schema>
END
echo '<r xmlns="urn:t"><p n="12"/><p><a/></p></r>' >good.xml
expect 0 hedgerow learn -j1 --xsd later.xsd -o model.hrm
has err "  either lucky"
has err "enforces 2 of 3 assertions"
lacks err "is left out"
expect 0 hedgerow check model.hrm good.xml
edited 1 's/12/013/' lucky
edited 1 's/<a.>//' either
expect 2 env HEDGEROW_PYTHON=/bin/false "$top_builddir/hedgerow" learn --xsd later.xsd -o other.hrm
has err python3-xmlschema

cat >both.rng <<'END'
<element name="p:list" xmlns="http://relaxng.org/ns/structure/1.0" xmlns:p="urn:p"
    xmlns:s="http://purl.oclc.org/dsdl/schematron">
  <s:pattern><s:rule context="p:list"><s:assert id="full" test="count(*) > 1"/></s:rule>
    <s:rule context="p:item"><s:assert test="not(@k = preceding::p:item/@k)"/></s:rule></s:pattern>
  <zeroOrMore><element name="p:item"><attribute name="k"/></element></zeroOrMore>
</element>
END
echo '<p:list xmlns:p="urn:p"><p:item k="a"/><p:item k="b"/></p:list>' >good.xml
expect 0 hedgerow learn --rng both.rng -o model.hrm
has err "both.rng: it holds Schematron rules"
expect 0 hedgerow learn --rng both.rng --schematron both.rng -o model.hrm good.xml
lacks err "holds Schematron rules"
edited 1 's/<p:item k="a".>//' full
edited 1 's/"b"/"a"/'
edited 0 's/"b"/"c"/'

cat >names.sch <<'END'
<schema xmlns="http://purl.oclc.org/dsdl/schematron"><ns prefix="p" uri="urn:p"/>
  <pattern><rule context="p:list/*"><assert test="name() = 'p:item'"/></rule></pattern></schema>
END
expect 0 hedgerow learn --schematron names.sch -o model.hrm good.xml
has err "names.sch:2: name() is compared with the prefix 'p'"
expect 0 hedgerow check model.hrm good.xml
edited 1 's/p:item/p:other/'

# Saxon works this test out while it compiles, which would take years.
cat >endless.sch <<'END'
<schema xmlns="http://purl.oclc.org/dsdl/schematron" queryBinding="xslt2"><ns prefix="p" uri="urn:p"/>
  <pattern><rule context="p:item"><assert test="every $i in 1 to 2000000000, $j in 1 to 2000000000
    satisfies string($i + $j) != @k"/></rule></pattern></schema>
END
expect 3 timeout -s KILL 100 "$top_builddir/hedgerow" learn --schematron endless.sch --max-time 2 \
    -o endless.hrm good.xml
has err "the time limit of 2 s ran out"

# An assertion that no query can study leaves the grammar's rules as they are.
sed 's/count(\*) > 1/sum(*\/@k) != 7/; /preceding/s/<s:rule.*<.s:rule>//' both.rng >sums.rng
expect 0 hedgerow learn --rng sums.rng --schematron sums.rng -o model.hrm
has err "Beyond a tree automaton"
lacks err "accepts everything"
edited 1 's/p:item/p:other/'
