json_glib = dependency('json-glib-1.0', include_type: 'system')
program_support = declare_dependency(
  link_with: static_library('program', 'program.c', dependencies: [cli, json_glib, support]),
  dependencies: [cli, json_glib, support],
)

foreach name : [
  'analyze',
  'basins',
  'cli',
  'continue',
  'convert',
  'ensemble',
  'fit',
  'json',
  'list',
  'locale',
  'options',
  'orbit',
  'regimes',
  'render',
  'theory',
]
  program = executable('test-' + name, 'test-' + name + '.c', dependencies: program_support)
  test(name, program, suite: 'cli', depends: separatrix, kwargs: test_options)
endforeach
