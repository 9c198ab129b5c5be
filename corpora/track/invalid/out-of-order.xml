<?xml version="1.0" encoding="UTF-8"?>
<track xmlns="urn:example:track" version="1">
  <leg>
    <point lat="1" lon="2">
      <time>2024-05-18T09:00:00Z</time>
      <height>12</height>
    </point>
  </leg>
</track>
