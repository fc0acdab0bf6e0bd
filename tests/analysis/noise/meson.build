foreach name : [
  'convergence',
  'ensemble',
  'invasion',
  'statistics',
]
  program = executable('test-' + name, 'test-' + name + '.c', dependencies: [analysis, support])
  test(name, program, suite: 'noise', kwargs: test_options)
endforeach
