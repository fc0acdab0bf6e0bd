foreach name : [
  'auto-range',
  'census',
  'continuum',
  'cycles',
  'equilibria',
  'fates',
  'invariance',
  'level-set',
  'lyapunov',
  'manifolds',
  'periodic',
  'poincare',
  'regime-map',
  'stability',
  'units',
]
  program = executable('test-' + name, 'test-' + name + '.c', dependencies: [portrait, support])
  test(name, program, suite: 'analysis', kwargs: test_options)
endforeach

subdir('bifurcations')
subdir('noise')
