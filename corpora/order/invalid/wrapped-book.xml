<?xml version="1.0" encoding="UTF-8"?>
<order id="FR-8">
  <customer>Café du Marché</customer>
  <item kind="book">
    <isbn>9780000000019</isbn>
    <wrap>paper</wrap>
  </item>
</order>
