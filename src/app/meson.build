subdir('panels')

app_sources = files(
  'application.c',
  'axes-menu.c',
  'choice-menu.c',
  'clipboard.c',
  'cursor-marks.c',
  'diagram-pane.c',
  'diagrams.c',
  'dialogs.c',
  'history.c',
  'keeper.c',
  'mapper.c',
  'painter.c',
  'pane-row.c',
  'pane.c',
  'parameter-axis.c',
  'particle-layer.c',
  'picking.c',
  'plane-actions.c',
  'plane-input.c',
  'plane-view.c',
  'play-button.c',
  'plot-widget.c',
  'preset-button.c',
  'raster.c',
  'readout.c',
  'regime-pane.c',
  'session.c',
  'starts.c',
  'time-bar.c',
  'time-pane.c',
  'time-span.c',
  'viewport.c',
  'window.c',
  'worker.c',
)

app_needs = [figure, adwaita, sourceview]
# Linked whole, since nothing refers to the code that registers the resources.
app = declare_dependency(
  link_whole: static_library(
    'app',
    app_sources,
    panel_sources,
    window_resources,
    include_directories: source_root,
    dependencies: app_needs,
  ),
  include_directories: source_root,
  dependencies: app_needs,
)
