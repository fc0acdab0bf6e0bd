program = executable(
  'test-import',
  'test-import.c',
  '../integrate/follow.c',
  dependencies: [io, support, libsbml],
)
test('import', program, suite: 'sbml', kwargs: test_options)
