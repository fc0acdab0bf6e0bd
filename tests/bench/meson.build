# build-aux/bench runs these. They are built with the tests, so that they cannot rot.
bench = declare_dependency(
  link_with: static_library(
    'bench',
    'bench.c',
    c_args: '-DSX_BENCH_PEERS="@0@"'.format(meson.current_source_dir() / 'peers.py'),
    dependencies: [analysis, support],
  ),
  dependencies: [analysis, support],
)

foreach name : [
  'orbits',
  'noise',
  'scaling',
]
  program = executable('bench-' + name, 'bench-' + name + '.c', dependencies: bench)
  benchmark(name, program, timeout: 1800, verbose: true)
endforeach
