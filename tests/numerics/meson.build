foreach name : [
  'continuation',
  'cyclic-system',
  'eigen',
  'floquet',
  'lu',
  'matrix-product',
  'newton',
  'sparse-lu',
]
  program = executable('test-' + name, 'test-' + name + '.c', dependencies: [numerics, support])
  test(name, program, suite: 'numerics', kwargs: test_options)
endforeach
