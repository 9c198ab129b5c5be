<?xml version="1.0" encoding="UTF-8"?>
<t:track xmlns:t="urn:example:track" version="1">
  <t:leg by="boat">
    <t:point lat="-16.8" lon="179.99"/>
    <t:point lat="-16.81" lon="-180">
      <t:time>2023-11-02T06:30:00+12:00</t:time>
    </t:point>
  </t:leg>
  <t:leg/>
</t:track>
