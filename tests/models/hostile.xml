<start xmlns="urn:example:a'b" xmlns:other="urn:example:other#1" élément="two&#10;lines&#9;"
       default="&quot;'&lt;\xx*/$" other:text="50% 'off'">
  <element>"both' quotes"</element>
  <element>*/ ]]&gt; --></element>
  <element>&lt;/script>&lt;b>&amp;amp;</element>
  <element>\x{41} \N %p; é</element>
  <other:名前--x/>
</start>
