diagrams = static_library('diagrams', 'diagrams.c', dependencies: [analysis, support])

foreach name : [
  'angles',
  'bifurcation-set',
  'custom-curve',
  'cycle-branches',
  'cycle-loci',
  'equilibrium-branches',
  'forced-branches',
  'map-branches',
  'naming',
  'return-branches',
]
  program = executable(
    'test-' + name,
    'test-' + name + '.c',
    link_with: diagrams,
    dependencies: [analysis, support],
  )
  test(name, program, suite: 'analysis', kwargs: test_options)
endforeach
