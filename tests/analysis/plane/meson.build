foreach name : [
  'curve',
  'field',
  'levels',
  'particles',
  'plane',
  'portrait',
  'projection',
  'tracer',
]
  program = executable('test-' + name, 'test-' + name + '.c', dependencies: [analysis, support])
  test(name, program, suite: 'analysis', kwargs: test_options)
endforeach
