#!/bin/sh
# SPDX-License-Identifier: MIT
# A program that reads children in order, with optional ones between those that the sample shows.
. "${top_srcdir:?}/tests/cli/lib.sh"
need xmllint

cat >order.xsd <<'END'
<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="order"><complexType><sequence>
  <element name="stamp" minOccurs="0"><complexType/></element>
  <element name="buyer"><complexType><sequence>
    <element name="remark" minOccurs="0"><complexType/></element></sequence></complexType></element>
  <element name="remark" minOccurs="0"><complexType/></element>
  <element name="agent" minOccurs="0">
    <complexType><attribute name="code" use="required"/></complexType></element>
  <element name="total"><complexType/></element>
</sequence></complexType></element></schema>
END
echo '<order><buyer><remark/></buyer><total/></order>' >sample.xml
expect 0 hedgerow learn --command 'xmllint --nonet --noout --schema order.xsd {}' -o order.hrm sample.xml

judged() {
    echo "<order>$2</order>" >case.xml
    expect "$1" hedgerow check order.hrm case.xml
}
judged 0 '<stamp/><buyer/><total/>'
judged 0 '<buyer/><remark/><total/>'
judged 0 '<stamp/><buyer/><remark/><agent code="7"/><total/>'
judged 1 '<buyer/><stamp/><total/>'
judged 1 '<buyer/><agent/><total/>'
judged 1 '<buyer/><agent code="7"/><remark/><total/>'

# An element that needs several children, and that the program knows in the wrong places too.
cat >sum.dtd <<'END'
<!ELEMENT sum (term | pair)*>
<!ELEMENT pair (term, term)>
<!ELEMENT term EMPTY>
END
echo '<sum><term/></sum>' >sample.xml
expect 0 hedgerow learn --command 'xmllint --nonet --noout --dtdvalid sum.dtd {}' -o sum.hrm sample.xml
echo '<sum><pair><term/><term/></pair></sum>' >case.xml
expect 0 hedgerow check sum.hrm case.xml
echo '<sum><pair><term/></pair></sum>' >case.xml
expect 1 hedgerow check sum.hrm case.xml
