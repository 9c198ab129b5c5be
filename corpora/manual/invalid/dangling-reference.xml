<?xml version="1.0" encoding="UTF-8"?>
<manual>
  <title>The kettle</title>
  <section id="use">
    <title>Boiling water</title>
    <para>Read <see target="safety"/> first.</para>
  </section>
</manual>
