<?xml version="1.0" encoding="UTF-8"?>
<track xmlns="urn:example:track" version="1">
  <leg>
    <point lat="90.5" lon="0"/>
  </leg>
</track>
