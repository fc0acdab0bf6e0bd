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
