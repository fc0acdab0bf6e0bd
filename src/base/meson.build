base_sources = files(
  'arena.c',
  'lanes.c',
  'number.c',
  'parallel.c',
  'range.c',
  'setup.c',
  'source.c',
  'thread-pool.c',
)

base_needs = [gio, gsl, math, threads]
base = declare_dependency(
  link_with: static_library(
    'base',
    base_sources,
    include_directories: source_root,
    dependencies: base_needs,
  ),
  include_directories: source_root,
  dependencies: base_needs,
)
