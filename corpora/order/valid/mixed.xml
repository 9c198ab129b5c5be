<?xml version="1.0" encoding="UTF-8"?>
<order id="GB-20931">
  <customer>Hilltop Chess Club</customer>
  <note>Prizes for the spring tournament.</note>
  <item kind="gift" quantity="1">
    <wrap>box</wrap>
  </item>
  <item kind="book" quantity="99">
    <isbn>9780000000033</isbn>
  </item>
</order>
