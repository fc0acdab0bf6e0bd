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
  program = executable('test-' + name, 'test-' + name + '.c', dependencies: [analysis, support])
  test(name, program, suite: 'analysis', kwargs: test_options)
endforeach

program = executable(
  'test-threads',
  'test-threads.c',
  dependencies: [analysis, support],
  link_args: '-Wl,--wrap=sx_helper_start',
)
test('threads', program, suite: 'analysis', kwargs: test_options)
