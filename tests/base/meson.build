program = executable('test-thread-pool', 'test-thread-pool.c', dependencies: [base, support])
test('thread-pool', program, suite: 'base', kwargs: test_options)
