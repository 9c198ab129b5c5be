<order>
  <customer>Harbour Street Library</customer>
  <item kind="book">An atlas</item>
</order>
