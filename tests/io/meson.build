foreach name : [
  'csv',
  'data',
  'file',
  'table',
]
  program = executable(
    'test-' + name,
    'test-' + name + '.c',
    include_directories: test_root,
    dependencies: [io],
    link_with: lang_test_support,
  )
  test(name, program, suite: 'io', kwargs: test_options)
endforeach
