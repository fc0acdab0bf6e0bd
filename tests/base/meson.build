foreach name : ['arena', 'platform', 'thread-pool']
  program = executable('test-' + name, 'test-' + name + '.c', dependencies: [base, support])
  test(name, program, suite: 'base', kwargs: test_options)
endforeach
