<?xml version="1.0" encoding="UTF-8"?>
<order id="NL-1043">
  <custommer>Harbour Street Library</custommer>
  <item kind="gift"/>
</order>
