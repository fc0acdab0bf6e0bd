foreach name : ['candidate', 'centre-manifold', 'jacobian', 'modes', 'reproduction']
  program = executable('test-' + name, 'test-' + name + '.c', dependencies: [analysis, support])
  test(name, program, suite: 'analysis', kwargs: test_options)
endforeach
