<plan xmlns="urn:example:plan" xmlns:p="urn:example:plan"
      xmlns:i="http://www.w3.org/2001/XMLSchema-instance">
  <size i:nil="true"/>
  <shape id="a"/>
  <shape id="b" i:type="p:circle"><size>3</size></shape>
  <mark xmlns="urn:example:marks"><p:size>4</p:size></mark>
</plan>
