foreach name : [
  'areas',
  'basins',
  'carried-box',
  'critical',
  'curve',
  'cycle-family',
  'field',
  'levels',
  'mosaic',
  'particles',
  'plane',
  'portrait',
  'projection',
  'switch-lines',
  'tracer',
]
  program = executable('test-' + name, 'test-' + name + '.c', dependencies: [analysis, support])
  test(name, program, suite: 'analysis', kwargs: test_options)
endforeach
