foreach name : [
  'auto-range',
  'census',
  'continuum',
  'cycles',
  'eigen',
  'equilibria',
  'fates',
  'invariance',
  'level-set',
  'linear',
  'lyapunov',
  'manifolds',
  'periodic',
  'poincare',
  'regime-map',
  'stability',
  'units',
]
  program = executable('test-' + name, 'test-' + name + '.c', dependencies: [analysis, support])
  test(name, program, suite: 'analysis', kwargs: test_options)
endforeach

subdir('bifurcation')
subdir('noise')
subdir('plane')
