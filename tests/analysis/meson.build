foreach name : [
  'auto-range',
  'classifier',
  'continua',
  'cycles',
  'delays',
  'equilibria',
  'fit',
  'forced-cycles',
  'invariance',
  'level-set',
  'lyapunov',
  'manifolds',
  'maps',
  'poincare',
  'sweeps',
  'proof',
  'regime-map',
  'stability',
  'units',
]
  program = executable('test-' + name, 'test-' + name + '.c', dependencies: [analysis, support])
  test(name, program, suite: 'analysis', kwargs: test_options)
endforeach

subdir('bifurcations')
subdir('noise')
subdir('theory')
