<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/separatrix/Separatrix/panels">
    <file>candidates-form.ui</file>
    <file>editor.ui</file>
    <file>export-dialog.ui</file>
    <file>export-options.ui</file>
    <file>finding-row.ui</file>
    <file>findings-panel.ui</file>
    <file>gallery-popover.ui</file>
    <file>gallery-tile.ui</file>
    <file>layers-popover.ui</file>
    <file>mark-strip.ui</file>
    <file>method-form.ui</file>
    <file>model-panel.ui</file>
    <file>number-entry.ui</file>
    <file>orbit-inspector.ui</file>
    <file>orbit-tools.ui</file>
    <file>parameter-row.ui</file>
    <file>range-popover.ui</file>
    <file>refusal-bubble.ui</file>
    <file>section.ui</file>
    <file>slider.ui</file>
    <file>panels.css</file>
    <file>separatrix.lang</file>
  </gresource>
</gresources>
