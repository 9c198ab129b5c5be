#!/bin/sh
# SPDX-License-Identifier: MIT
# Documents in several files, fragments, a DTD's defaults, and values of any length.
. "${top_srcdir:?}/tests/cli/lib.sh"
cp "$top_srcdir/tests/models/shop.hrm" .
shop() { printf '<shop xmlns="urn:shop" xmlns:xi="http://www.w3.org/2001/XInclude">\n%b</shop>\n' "$1" >shop.xml; }
# including STATUS CONTENT
including() { shop "$2" && expect "$1" hedgerow check --xinclude shop.hrm shop.xml; }

# Inclusions are relative to the file that has them, which has its own encoding and namespaces.
mkdir 'my parts'
echo '<item xmlns="urn:shop" kind="gift" id="a"/>' | iconv -f UTF-8 -t UTF-16 >'my parts/item.xml'
echo '<include xmlns="http://www.w3.org/2001/XInclude" href="item.xml"/>' >'my parts/via.xml'
printf '<list xmlns="urn:shop">\n<item kind="gift" id="b"/>\n <item id="c"/></list>' >list.xml
printf 'AB-1' >code.txt
including 0 '<xi:include href="my%20parts/via.xml"/><item kind="gift" like="a"/>'
expect 1 hedgerow check shop.hrm shop.xml
including 0 '<xi:include xml:base="my parts/none/" href="../item.xml"/>'
including 0 '<address><city/><street/><code><xi:include href="code.txt" parse="text"/></code></address>'
including 0 '<xi:include href="list.xml" xpointer="b"/>'
including 0 '<xi:include href="list.xml" xpointer="element(/1/1)"/>'
including 0 '<xi:include href="absent.xml"><xi:fallback><item kind="gift"/></xi:fallback></xi:include>'
echo '<!DOCTYPE a [<!ATTLIST item kind ID #IMPLIED>]><a xmlns="urn:shop"><item kind="gift"/></a>' >typed.xml
including 0 '<xi:include href="typed.xml" xpointer="gift"/>'
echo '<item kind="gift"/>' >plain.xml
including 1 '<xi:include href="plain.xml"/>'
has out 'plain.xml:1:1: error: <item> in <shop> is in the wrong namespace'

# Each error has the file and the line of its own.
including 1 '<xi:include href="list.xml" xpointer="xpointer(/*/*)"/>\n<item kind="gift" id="b"/>'
has out 'list.xml:3:2: error: <item> is missing attribute "kind"'
has out 'shop.xml:3:1: error: duplicate value "b" for attribute "id" of <item>, first used on line 2 of list.xml'
expect 1 hedgerow check --xinclude --format json shop.hrm shop.xml
has out '"line":3,"column":2,"path":"list.xml"'
including 2 '<xi:include href="absent.xml"/>'
has err 'shop.xml:2:1: error: cannot include absent.xml: there is no such file'
including 2 '<xi:include href="list.xml" xpointer="z"/>'
has err 'selects nothing'
including 1 '<xi:include href="shop.xml"/>'
has out 'includes itself'

# The filter for inclusions takes no short cut for leaves, so it shows that the short cut changes nothing.
for model in shop.hrm "$top_srcdir/tests/models/version-2.hrm"; do
    rm -rf made && mkdir made
    expect 0 hedgerow generate --count 100 -o made/valid "$model"
    expect 0 hedgerow generate --invalid --count 200 -o made/invalid "$model"
    expect 1 hedgerow check --coverage --xinclude "$model" made
    mv out wanted
    expect 1 hedgerow check --coverage "$model" made
    cmp out wanted || fail "the short cut for leaves changes the report"
done

# A fragment may refer to the rest of its document.
echo '<item xmlns="urn:shop" kind="gift" like="elsewhere"/>' >item.xml
expect 1 hedgerow check shop.hrm item.xml
expect 0 hedgerow check --root address --root '{urn:shop}item' shop.hrm item.xml
expect 1 hedgerow check --root address shop.hrm item.xml
expect 2 hedgerow check --root itme shop.hrm item.xml
has err 'no element "itme"'

# A DTD supplies attributes and namespaces on request. The document's own declaration comes first.
echo '<!ATTLIST shop xmlns CDATA #FIXED "urn:shop"><!ATTLIST item kind (gift | book) "gift">' >shop.dtd
echo '<!DOCTYPE shop SYSTEM "shop.dtd"><shop><item/><item kind=" gift "/></shop>' >shop.xml
expect 1 hedgerow check shop.hrm shop.xml
expect 0 hedgerow check --load-external shop.hrm shop.xml
echo '<!DOCTYPE shop SYSTEM "shop.dtd" [<!ATTLIST item kind CDATA "toy">]><shop><item/></shop>' >shop.xml
expect 1 hedgerow check --load-external shop.hrm shop.xml
has out 'bad value "toy"'
echo '<!ENTITY % lost SYSTEM "lost.ent">%lost;' >>shop.dtd
echo '<!DOCTYPE shop SYSTEM "shop.dtd"><shop>&e;</shop>' >shop.xml
expect 2 hedgerow check --load-external shop.hrm shop.xml
has err lost.ent

# Values of any length.
cat >letter.hrm <<'END'
<hedgerow-model version="2">
  <start><choice><element rule="scan"/><element rule="size"/></choice></start>
  <rule id="scan" name="scan"><data value="bytes"/></rule>
  <rule id="size" name="size"><data value="size"/></rule>
  <value id="bytes"><form type="base64Binary" space="collapse" max-length="13500000"/></value>
  <value id="size"><form type="double" space="collapse" min="0"/></value>
</hedgerow-model>
END
# long STATUS NAME LINES END: 72 digits on each line, which are 54 bytes.
long() {
    { printf '<%s>\n' "$2" && yes "$(printf %072d 0)" | head -n "$3" && echo "$4</$2>"; } >long.xml
    expect "$1" hedgerow check letter.hrm long.xml
}
long 0 scan 250000 ''
long 1 scan 250000 'AA=='
long 1 scan 20000 '<![CDATA[AAA!]]>'
has out 'long.xml:2:1: error: bad value for <scan>, a long one that begins "000'
long 2 size 250000 ''
has err 'a value is larger than the limit of 16 MiB'
{ printf '<!DOCTYPE scan [' && yes "<!--$(printf %01000d 0)-->" | head -n 17000 && echo ']><scan/>'; } >long.xml
expect 2 hedgerow check letter.hrm long.xml
has err 'DOCTYPE is larger than the limit of 16 MiB'
