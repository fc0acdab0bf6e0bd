cli_sources = files(
  'analyze.c',
  'basins.c',
  'cli.c',
  'continue.c',
  'convert.c',
  'ensemble.c',
  'fit.c',
  'invasion.c',
  'list.c',
  'load.c',
  'options.c',
  'orbit.c',
  'output.c',
  'progress-bar.c',
  'regimes.c',
  'render.c',
  'start.c',
  'usage.c',
)

cli_needs = [figure]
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
