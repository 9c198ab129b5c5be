<?xml version="1.0" encoding="UTF-8"?>
<manual>
  <title>The kettle</title>
  <section>
    <para>Press the switch.</para>
  </section>
</manual>
