program = executable('test-import', 'test-import.c', '../integrate/follow.c', dependencies: [io, support])
test('import', program, suite: 'xppaut', kwargs: test_options)

# Debian's xppaut package brings the examples too, unless the system leaves out documentation.
examples = '/usr/share/doc/xppaut'
has_examples = import('fs').is_file(examples / 'examples/ode/lecar.ode')
if find_program('xppaut', required: false).found() and has_examples
  test(
    'examples',
    find_program('compare.py'),
    # A sample; without names the script takes all of them, and some minutes.
    args: [separatrix, examples, '6x6', 'angela', 'cable', 'dae_ex2', 'dde', 'del_log', 'delta', 'iaf', 'lecar', 'lorenz', 'vdp'],
    suite: 'xppaut',
    kwargs: test_options + {'timeout': 900},
  )
endif
