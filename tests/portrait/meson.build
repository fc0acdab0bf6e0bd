foreach name : [
  'areas',
  'basins',
  'carried-box',
  'comparisons',
  'critical',
  'curve',
  'cycle-family',
  'field',
  'levels',
  'mosaic',
  'particles',
  'paths',
  'phase-line',
  'plane',
  'portrait',
  'projection',
  'sections',
  'slice',
  'switch-lines',
  'tracer',
  'trials',
]
  program = executable('test-' + name, 'test-' + name + '.c', dependencies: [portrait, support])
  test(name, program, suite: 'portrait', kwargs: test_options)
endforeach

program = executable(
  'test-threads',
  'test-threads.c',
  dependencies: [portrait, support],
  link_args: '-Wl,--wrap=sx_thread_pool_share',
)
test('threads', program, suite: 'portrait', kwargs: test_options)
