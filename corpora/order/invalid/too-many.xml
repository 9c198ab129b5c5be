<?xml version="1.0" encoding="UTF-8"?>
<order id="GB-20932">
  <customer>Hilltop Chess Club</customer>
  <item kind="gift" quantity="100"/>
</order>
