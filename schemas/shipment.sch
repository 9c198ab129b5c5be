<?xml version="1.0" encoding="UTF-8"?>
<!-- SPDX-License-Identifier: MIT -->
<schema xmlns="http://purl.oclc.org/dsdl/schematron" queryBinding="xslt2">
  <ns prefix="s" uri="urn:example:shipment"/>
  <let name="countries" value="tokenize('AT BE CH CZ DE DK ES FI FR IE IT NL NO PL PT SE', '\s')"/>
  <pattern>
    <rule context="/s:shipment">
      <assert id="S-1" test="normalize-space(s:id) != ''">A shipment has an id.</assert>
      <assert id="S-2" test="exists(s:sender) and exists(s:receiver)">It has a sender and a receiver.</assert>
      <assert id="S-3" test="count(s:note) le 2">It has at most two notes.</assert>
      <assert id="S-4" test="not(s:parcel/s:hazard) or s:sender/s:licence">Hazards take a licence.</assert>
      <assert id="S-5" test="s:weight and xs:decimal(s:weight) = sum(s:parcel/xs:decimal(s:weight))">Its weight is that of its parcels.</assert>
      <assert id="S-6" test="not(s:sent and s:due) or xs:date(s:sent) le xs:date(s:due)">It is not due before it is sent.</assert>
      <assert id="S-7" test="s:due" role="warning">It should say when it is due.</assert>
    </rule>
    <rule context="s:sender | s:receiver">
      <assert id="P-1" test="count(s:name) = 1">A party has one name.</assert>
      <assert id="P-2" test="some $code in $countries satisfies normalize-space(s:country) = $code">Its country is one that is served.</assert>
    </rule>
    <rule context="s:parcel">
      <assert id="C-1" test="matches(@code, '^[A-Z]{2}\d{6}$')">A parcel's code has two letters and six digits.</assert>
      <assert id="C-2" test="s:weight > 0 and s:weight &lt;= 70">It weighs at most 70.</assert>
      <assert id="C-3" test="every $class in s:hazard satisfies upper-case($class) = ('FIRE', 'GAS', 'TOXIC')">Its hazards are known ones.</assert>
    </rule>
    <rule context="s:weight">
      <assert id="W-1" test="@unit = ('kg', 'lb')">A weight is in kg or lb.</assert>
      <assert id="W-2" test="string-length(substring-after(., '.')) le 3">It has at most three decimals.</assert>
    </rule>
  </pattern>
  <pattern>
    <rule context="s:parcel[@chilled = true()]">
      <assert id="T-1" test="exists(s:coldest)">A chilled parcel says how cold it may get.</assert>
    </rule>
    <rule context="s:parcel">
      <report id="T-2" test="s:coldest">No other does.</report>
    </rule>
  </pattern>
</schema>
