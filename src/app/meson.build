subdir('panels')

app_sources = files(
  'dialogs.c',
  'history.c',
  'session.c',
  'worker.c',
)

app_needs = [figure, adwaita, sourceview]
# Linked whole, since nothing refers to the code that registers the resources.
app = declare_dependency(
  link_whole: static_library(
    'app',
    app_sources,
    panel_sources,
    include_directories: source_root,
    dependencies: app_needs,
  ),
  include_directories: source_root,
  dependencies: app_needs,
)
