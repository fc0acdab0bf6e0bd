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
  'cycles',
  'fit',
  'scaling',
  'picture',
  'opening',
]
  program = executable('bench-' + name, 'bench-' + name + '.c', dependencies: bench)
  benchmark(name, program, timeout: 1800, verbose: true)
endforeach

# build-aux/bench puts these peers there, from conda-forge.
benchmark(
  'commands',
  find_program('env'),
  args: [meson.project_build_root() / 'peers/bin/python', '-B', files('commands.py'), separatrix],
  timeout: 1800,
  verbose: true,
)

if is_variable('gui_support')
  dragging = executable('bench-window', 'bench-window.c', dependencies: [bench, gui_support])
  opening = executable(
    'bench-window-opening',
    'bench-window-opening.c',
    dependencies: [bench, gui_support],
  )
  commands = {
    'opening': [opening],
    'diagram': [dragging, 'rosenzweig-macarthur', '10', 'd'],
    'diagram-canard': [dragging, 'canard', '10', 'e'],
  }
  foreach model : [
    'rosenzweig-macarthur',
    'canard',
    'leslie-gower-refuge',
    'leslie-gower-noise',
    'henon',
    'delayed-predator-prey',
    'lorenz',
  ]
    commands += {model: [dragging, model]}
  endforeach
  foreach name, command : commands
    benchmark(
      'window-' + name,
      xvfb_run,
      args: [
        ['--auto-servernum', '--server-args=-screen 0 2000x1400x24'],
        ['env', '-u', 'GDK_DEBUG', '-u', 'GDK_DISABLE', '-u', 'G_SLICE', command],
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
