cli_sources = files(
)

cli_needs = [figure, json_glib]
cli = declare_dependency(
  link_with: static_library(
    'cli',
    cli_sources,
    include_directories: source_root,
    dependencies: cli_needs,
  ),
  include_directories: source_root,
  dependencies: cli_needs,
)
