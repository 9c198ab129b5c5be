<?xml version="1.0" encoding="UTF-8"?>
<track xmlns="urn:example:track" version="1" device="pocket logger">
  <title>Along the dyke</title>
  <day>2024-05-18</day>
  <leg by="foot">
    <point lat="52.70312" lon="5.29147">
      <height>-1.5</height>
      <time>2024-05-18T09:00:00Z</time>
      <satellites>9</satellites>
    </point>
    <point lat="52.70398" lon="5.29301">
      <height>2.25</height>
      <time>2024-05-18T09:02:10Z</time>
      <satellites>11</satellites>
    </point>
  </leg>
</track>
