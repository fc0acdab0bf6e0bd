picture = static_library('picture', 'figures.c', 'picture.c', dependencies: [figure, support])

foreach name : [
  'canvas',
  'export',
  'figure',
  'layers',
  'noise',
  'notation',
  'orbit-table',
  'plots',
  'page-cache',
  'paper',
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
