program = executable('test-parser', 'test-parser.c', dependencies: [lang])
test('parser', program, suite: 'fuzz', kwargs: test_options)
