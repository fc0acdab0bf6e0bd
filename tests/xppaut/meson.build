program = executable('test-import', 'test-import.c', '../solve/follow.c', dependencies: [solve, support])
test('import', program, suite: 'xppaut', kwargs: test_options)

# Debian's xppaut package brings both the program and its examples.
examples = '/usr/share/doc/xppaut'
if find_program('xppaut', required: false).found() and import('fs').is_dir(examples / 'examples')
  test(
    'examples',
    find_program('compare.py'),
    args: [separatrix, examples],
    suite: 'xppaut',
    kwargs: test_options + {'timeout': 900},
  )
endif
