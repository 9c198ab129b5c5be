<?xml version="1.0" encoding="UTF-8"?>
<order id="NL-1042">
  <customer>Harbour Street Library</customer>
  <item kind="book" quantity="3">
    <isbn>9780000000019</isbn>
  </item>
  <item kind="book">
    <isbn>9780000000026</isbn>
  </item>
</order>
