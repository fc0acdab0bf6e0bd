foreach name : [
  'flow',
  'herd',
  'looping',
  'populations',
  'near-level',
  'pulses',
  'random',
  'sample',
  'scheme',
  'switches',
  'trough',
  'units',
  'vectors',
]
  program = executable('test-' + name, 'test-' + name + '.c', 'follow.c', dependencies: [integrate, support])
  test(name, program, suite: 'integrate', kwargs: test_options)
endforeach
