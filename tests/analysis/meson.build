foreach name : [
  'continuum',
  'cycles',
  'eigen',
  'equilibria',
  'fates',
  'framing',
  'invariance',
  'linear',
  'lyapunov',
  'manifolds',
  'poincare',
  'regime-map',
]
  program = executable('test-' + name, 'test-' + name + '.c', dependencies: [analysis, support])
  test(name, program, suite: 'analysis', kwargs: test_options)
endforeach

subdir('bifurcation')
subdir('noise')
subdir('plane')
