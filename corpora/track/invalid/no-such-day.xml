<?xml version="1.0" encoding="UTF-8"?>
<track xmlns="urn:example:track" version="1">
  <day>2023-02-29</day>
  <leg/>
</track>
