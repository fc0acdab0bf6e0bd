picture = static_library('picture', 'picture.c', dependencies: figure)

foreach name : [
  'canvas',
  'export',
  'figure',
  'notation',
  'orbit-table',
  'ticks',
  'typeset',
]
  program = executable(
    'test-' + name,
    'test-' + name + '.c',
    dependencies: [figure, support],
    link_with: picture,
  )
  test(name, program, suite: 'figure', kwargs: test_options)
endforeach
