<?xml version="1.0" encoding="UTF-8"?>
<schemalist>
  <enum id="app.nodetune.Nodetune.ColorScheme">
    <value nick="system" value="0"/>
    <value nick="light" value="1"/>
    <value nick="dark" value="2"/>
  </enum>
  <schema id="app.nodetune.Nodetune" path="/app/nodetune/Nodetune/">
    <key name="color-scheme" enum="app.nodetune.Nodetune.ColorScheme">
      <default>"system"</default>
      <summary>Style</summary>
      <description>Whether the window is light or dark, or follows the desktop.</description>
    </key>
    <key name="reopen" type="b">
      <default>true</default>
      <summary>Continue where you left off</summary>
      <description>Whether a start without arguments opens the last bus, recording and files.</description>
    </key>
    <key name="sdo-timeout" type="u">
      <range min="100" max="30000"/>
      <default>500</default>
      <summary>SDO timeout</summary>
      <description>How long to wait for each answer of a device, in milliseconds.</description>
    </key>
    <key name="history-memory" type="u">
      <range min="32" max="3072"/>
      <default>256</default>
      <summary>Memory for the trend</summary>
      <description>How much memory the samples of a live bus may take before older ones are thinned out, in MiB.</description>
    </key>
  </schema>
</schemalist>
