<?xml version="1.0" encoding="UTF-8"?>
<order id="1042">
  <customer>Harbour Street Library</customer>
  <item kind="gift"/>
</order>
