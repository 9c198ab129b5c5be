<?xml version="1.0" encoding="UTF-8"?>
<manual status="draft">
  <title>Using <code>tide</code></title>
  <section>
    <title>Installing</title>
  </section>
  <section id="options">
    <title>Options</title>
    <para>Still to be written; <em>see <see target="options"/></em>.</para>
  </section>
</manual>
