<?xml version="1.0" encoding="UTF-8"?>
<schemalist>
  <schema id="org.separatrix.Separatrix" path="/org/separatrix/Separatrix/">
    <key name="window-width" type="i">
      <range min="0" max="16384"/>
      <default>1400</default>
      <summary>Width of the window</summary>
    </key>
    <key name="window-height" type="i">
      <range min="0" max="16384"/>
      <default>900</default>
      <summary>Height of the window</summary>
    </key>
    <key name="window-maximized" type="b">
      <default>false</default>
      <summary>Whether the window is maximized</summary>
    </key>
    <key name="model-width" type="i">
      <range min="0" max="16384"/>
      <default>300</default>
      <summary>Width of the equations and sliders</summary>
    </key>
    <key name="show-model" type="b">
      <default>true</default>
      <summary>Whether the equations and sliders are shown</summary>
    </key>
    <key name="show-findings" type="b">
      <default>true</default>
      <summary>Whether the findings are shown</summary>
    </key>
    <key name="panes" type="as">
      <default>['time', 'diagram']</default>
      <summary>The plots under the plane, the most recently wanted first</summary>
    </key>
    <key name="style" type="s">
      <choices>
        <choice value="default"/>
        <choice value="force-light"/>
        <choice value="force-dark"/>
      </choices>
      <default>'default'</default>
      <summary>Light or dark</summary>
    </key>
    <key name="recent-files" type="as">
      <default>[]</default>
      <summary>URIs of the files last opened or saved, the newest first</summary>
    </key>
  </schema>
</schemalist>
