foreach name : [
  'auto-range',
  'continua',
  'cycles',
  'equilibria',
  'classifier',
  'invariance',
  'level-set',
  'lyapunov',
  'manifolds',
  'forced-cycles',
  'poincare',
  'proof',
  'regime-map',
  'stability',
  'units',
]
  program = executable('test-' + name, 'test-' + name + '.c', dependencies: [portrait, support])
  test(name, program, suite: 'analysis', kwargs: test_options)
endforeach

subdir('bifurcations')
subdir('noise')
