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

platform_sources = {'unix': 'platform/unix.c', 'windows': 'platform/windows.c'}

base_needs = [gio, gsl, math, threads]
base = declare_dependency(
  link_with: static_library(
    'base',
    base_sources,
    platform_sources[platform],
    include_directories: source_root,
    dependencies: [base_needs, gio_platform],
  ),
  include_directories: source_root,
  dependencies: base_needs,
)
