<?xml version="1.0" encoding="UTF-8"?>
<track xmlns="urn:example:track" xmlns:s="urn:example:sensors" version="1">
  <title>Hill repeats</title>
  <leg by="bicycle">
    <point lat="45.0921" lon="6.0702">
      <height>1850</height>
      <extra>
        <s:pulse unit="bpm">162</s:pulse>
        <s:cadence>74</s:cadence>
      </extra>
    </point>
  </leg>
  <extra>
    <s:battery><s:level>40</s:level></s:battery>
  </extra>
</track>
