foreach name : [
  'areas',
  'basins',
  'attracting-set',
  'comparisons',
  'critical',
  'curve',
  'cycle-family',
  'field',
  'iterates',
  'levels',
  'label-grid',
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
  'path-rounds',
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
