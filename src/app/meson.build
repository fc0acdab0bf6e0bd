subdir('panels')

app_sources = files(
  'application.c',
  'clipboard.c',
  'cursor-marks.c',
  'diagrams.c',
  'dialogs.c',
  'history.c',
  'keeper.c',
  'painter.c',
  'particle-layer.c',
  'picking.c',
  'plane-actions.c',
  'plane-input.c',
  'plane-view.c',
  'plot-widget.c',
  'preset-button.c',
  'raster.c',
  'readout.c',
  'session.c',
  'starts.c',
  'time-span.c',
  'time-view.c',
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
