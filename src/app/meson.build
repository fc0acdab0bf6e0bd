subdir('panels')

app_sources = files(
)

app_needs = [figure, adwaita, sourceview]
app = declare_dependency(
  link_with: static_library(
    'app',
    app_sources,
    panel_sources,
    include_directories: source_root,
    dependencies: app_needs,
  ),
  include_directories: source_root,
  dependencies: app_needs,
)
