<?xml version="1.0" encoding="UTF-8"?>
<manual>
  <title>The kettle</title>
  <section id="use">
    <title>Boiling water</title>
    <para id="use">Press the switch.</para>
  </section>
</manual>
