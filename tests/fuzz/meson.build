foreach name : [
  'csv',
  'figure',
  'phase',
  'xppaut',
] + (libsbml.found() ? ['sbml'] : [])
  sources = ['fuzz-' + name + '.c', 'target.c']
  program = executable('test-' + name, sources, 'driver-seeded.c', dependencies: [io])
  test(name, program, suite: 'fuzz', kwargs: test_options)

  # Linking needs Clang; README.md here has the commands.
  executable(
    'fuzz-' + name,
    sources,
    'driver-libfuzzer.c',
    dependencies: [io],
    link_args: '-fsanitize=fuzzer',
    build_by_default: false,
  )
endforeach
