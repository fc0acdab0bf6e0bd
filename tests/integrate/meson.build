foreach name : [
  'flow',
  'batch',
  'closed-orbit',
  'delays',
  'integrator',
  'iteration',
  'populations',
  'near-level',
  'pulses',
  'random',
  'paths',
  'fixed-step',
  'switches',
  'tables',
  'taylor',
  'implicit',
  'underflow',
  'units',
  'vectors',
]
  program = executable('test-' + name, 'test-' + name + '.c', 'follow.c', dependencies: [integrate, support])
  test(name, program, suite: 'integrate', kwargs: test_options)
endforeach
