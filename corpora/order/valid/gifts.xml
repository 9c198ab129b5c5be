<?xml version="1.0" encoding="UTF-8"?>
<order id="FR-7">
  <note>Leave at the side door &amp; ring twice.</note>
  <customer>Café du Marché</customer>
  <item kind="gift">
    <wrap>paper</wrap>
  </item>
  <item kind="gift" quantity="12"/>
</order>
