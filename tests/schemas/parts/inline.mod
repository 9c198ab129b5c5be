<!-- SPDX-License-Identifier: MIT -->
<!ELEMENT p (#PCDATA | see)*>
<!ATTLIST p tone (plain | gêné) "plain">
<!ELEMENT see EMPTY>
<!ATTLIST see to IDREFS #REQUIRED>
