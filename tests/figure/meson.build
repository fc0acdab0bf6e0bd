foreach name : [
]
  program = executable('test-' + name, 'test-' + name + '.c', dependencies: [figure, support])
  test(name, program, suite: 'figure', kwargs: test_options)
endforeach
