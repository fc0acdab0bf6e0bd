# With --gallery, run by hand, the script tries every model.
foreach target : ['python', 'r', 'xppaut']
  test(
    target,
    find_program('compare.py'),
    args: [separatrix, target],
    suite: 'scripts',
    kwargs: test_options + {'protocol': 'exitcode'},
  )
endforeach
