<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<!DOCTYPE a [
<!ENTITY e "x&#38;#60;y">
<!ENTITY m "<b c='&e;'>&e;</b>">
<!ATTLIST a t NMTOKENS #IMPLIED xmlns:d CDATA "u">
]>
<a t=" 1  2 ">&m;<d:c/></a>
