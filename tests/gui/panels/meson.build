foreach name : [
  'slider-scale',
  'topics',
]
  program = executable('test-' + name, 'test-' + name + '.c', dependencies: gui_support)
  test(name, program, suite: 'gui', kwargs: test_options)
endforeach

foreach name : [
  'export-dialog',
  'findings-panel',
  'model-panel',
  'parameter-row',
  'popovers',
]
  program = executable('test-' + name, 'test-' + name + '.c', 'fixture.c', dependencies: gui_support)
  test(name, xvfb_run, args: [xvfb_arguments, program], kwargs: widget_test_options)
endforeach
