lang_test_support = static_library('lang-test-support', 'parse.c', dependencies: [lang])

foreach name : [
  'analysis',
  'comparison',
  'completion',
  'document',
  'edit',
  'edit-model',
  'errors',
  'expression',
  'family',
  'format',
  'french',
  'gallery',
  'limits',
  'quick-fix',
  'noise',
  'notation',
  'number',
  'suggest',
  'time-arguments',
]
  program = executable(
    'test-' + name,
    'test-' + name + '.c',
    dependencies: [io],
    link_with: lang_test_support,
  )
  test(name, program, suite: 'lang', depends: catalogs, kwargs: test_options)
endforeach

test(
  'translations',
  find_program(meson.project_source_root() / 'build-aux' / 'update-translations'),
  args: '--check',
  suite: 'lang',
  timeout: test_options['timeout'],
)
