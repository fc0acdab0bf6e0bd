# build-aux/bench runs these. They are built with the tests, so that they cannot rot.
bench = declare_dependency(
  link_with: static_library(
    'bench',
    'bench.c',
    'drag.c',
    'openings.c',
    c_args: '-DSX_BENCH_PEERS="@0@"'.format(meson.current_source_dir() / 'peers.py'),
    dependencies: [figure, support],
  ),
  dependencies: [figure, support],
)

foreach name : [
  'orbits',
  'noise',
  'basins',
  'maps',
  'delays',
  'fit',
  'scaling',
  'picture',
  'opening',
]
  program = executable('bench-' + name, 'bench-' + name + '.c', dependencies: bench)
  benchmark(name, program, timeout: 1800, verbose: true)
endforeach

if is_variable('gui_support')
  program = executable('bench-window', 'bench-window.c', dependencies: [bench, gui_support])
  foreach model : ['rosenzweig-macarthur', 'canard', 'leslie-gower-refuge', 'leslie-gower-noise']
    benchmark(
      'window-' + model,
      xvfb_run,
      args: [
        ['--auto-servernum', '--server-args=-screen 0 2000x1400x24'],
        ['env', '-u', 'GDK_DEBUG', '-u', 'GDK_DISABLE', '-u', 'G_SLICE', program, model],
      ],
      env: gui_test_options['env'] + {
        'GSETTINGS_BACKEND': 'memory',
        'MALLOC_PERTURB_': '0',
        'XDG_STATE_HOME': meson.current_build_dir() / 'state',
      },
      timeout: 1800,
      verbose: true,
    )
  endforeach
endif
