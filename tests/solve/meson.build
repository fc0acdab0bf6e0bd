foreach name : [
]
  program = executable('test-' + name, 'test-' + name + '.c', dependencies: [solve, support])
  test(name, program, suite: 'solve', kwargs: test_options)
endforeach
