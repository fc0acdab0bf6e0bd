foreach name : [
  'continuation',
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
