<?xml version="1.0" encoding="UTF-8"?>
<track version="1">
  <leg/>
</track>
