foreach name : [
]
  program = executable('test-' + name, 'test-' + name + '.c', dependencies: [cli, support])
  test(name, program, suite: 'cli', kwargs: test_options)
endforeach
