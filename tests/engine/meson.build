# It links the engine alone, so it fails to build if the engine comes to need anything above it.
program = executable('test-engine', 'test-engine.c', dependencies: analysis)
test('engine', program, suite: 'engine', kwargs: test_options)
