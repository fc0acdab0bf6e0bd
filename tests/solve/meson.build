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
  program = executable('test-' + name, 'test-' + name + '.c', 'follow.c', dependencies: [solve, support])
  test(name, program, suite: 'solve', kwargs: test_options)
endforeach
