<order>
  <customer>Hilltop Chess Club</customer>
  <note>For the spring tournament.</note>
  <item kind="gift">A clock</item>
</order>
