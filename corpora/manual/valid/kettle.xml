<?xml version="1.0" encoding="UTF-8"?>
<manual id="kettle" status="final">
  <title>The kettle</title>
  <para>Read <see target="safety"/> before <em>first</em> use.</para>
  <section id="use">
    <title>Boiling water</title>
    <list style="numbers">
      <entry><para>Fill it to the <code>MAX</code> mark at most.</para></entry>
      <entry>
        <para id="switch">Press the switch.</para>
        <list style="bullets">
          <entry><para>It turns off <em>by <em>itself</em></em>.</para></entry>
        </list>
      </entry>
    </list>
    <section id="safety">
      <title>Safety</title>
      <para>Close the lid before <see target="switch"/>.</para>
    </section>
  </section>
</manual>
