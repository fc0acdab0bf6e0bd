<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/separatrix/Separatrix">
    <file>data-dialog.ui</file>
    <file>help-window.ui</file>
    <file>recovery-banner.ui</file>
    <file>pane.ui</file>
    <file>plane-view.ui</file>
    <file>preset-button.ui</file>
    <file>style.css</file>
    <file>time-bar.ui</file>
    <file>window.ui</file>
  </gresource>
  <gresource prefix="/org/separatrix/Separatrix/icons/scalable/actions">
    <file alias="sx-axes-symbolic.svg">icons/sx-axes-symbolic.svg</file>
    <file alias="sx-diagram-symbolic.svg">icons/sx-diagram-symbolic.svg</file>
    <file alias="sx-regimes-symbolic.svg">icons/sx-regimes-symbolic.svg</file>
    <file alias="sx-profile-symbolic.svg">icons/sx-profile-symbolic.svg</file>
    <file alias="sx-returns-symbolic.svg">icons/sx-returns-symbolic.svg</file>
    <file alias="sx-survival-symbolic.svg">icons/sx-survival-symbolic.svg</file>
    <file alias="sx-time-series-symbolic.svg">icons/sx-time-series-symbolic.svg</file>
  </gresource>
  <gresource prefix="/org/separatrix/Separatrix/icons/scalable/apps">
    <file>org.separatrix.Separatrix-symbolic.svg</file>
    <file>org.separatrix.Separatrix.svg</file>
  </gresource>
</gresources>
