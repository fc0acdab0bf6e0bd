# These tests move the pointer and type, so each gets an X server of its own.
xvfb_run = find_program('xvfb-run', required: false)
xdotool = find_program('xdotool', required: false)
gtk_x11 = dependency('gtk4-x11', required: false, include_type: 'system')
if not (xvfb_run.found() and xdotool.found() and gtk_x11.found())
  warning('The tests of the window need xvfb-run, xdotool and GTK for X11')
  subdir_done()
endif

gui_support = declare_dependency(
  link_with: static_library(
    'gui-support',
    'desk.c',
    'gui.c',
    compiled_schema,
    c_args: '-DSX_SCHEMA_DIR="@0@"'.format(meson.project_build_root() / 'data'),
    include_directories: source_root,
    dependencies: [app_needs, gtk_x11, support],
  ),
  dependencies: [app, gtk_x11, support],
)

# Use as: test(name, xvfb_run, args: [xvfb_arguments, program], kwargs: gui_test_options)
xvfb_arguments = ['--auto-servernum', '--server-args=-screen 0 1600x1100x24 -noreset']
no_opengl = gtk_x11.version().version_compare('>= 4.16') ? {'GDK_DISABLE': 'gl'} : {'GDK_DEBUG': 'gl-disable'}
gui_test_options = test_options + {
  'env': test_environment + no_opengl + {
    'DBUS_SESSION_BUS_ADDRESS': 'disabled:',
    'GDK_BACKEND': 'x11',
    'GDK_SCALE': '1',
    'GSK_RENDERER': 'cairo',
    'GTK_A11Y': 'none',
    'GTK_IM_MODULE': 'gtk-im-context-simple',
    'XDG_CONFIG_HOME': meson.current_build_dir() / 'home',
    'XDG_DATA_HOME': meson.current_build_dir() / 'home',
  },
  'is_parallel': false,
  'suite': 'gui',
}

# GTK's file chooser and GtkSourceView's completion leak, and without frame pointers in them no
# suppression can tell their leaks from ours. So where widgets are shown, the sanitizers look for
# everything but leaks, and the tests assert finalisation instead.
widget_test_options = gui_test_options + {
  'env': gui_test_options['env'] + {'LSAN_OPTIONS': 'detect_leaks=0'},
}

foreach name, options : {
  'access': widget_test_options,
  'comparing': widget_test_options,
  'fit': widget_test_options,
  'frame-hold': widget_test_options,
  'recovery-banner': widget_test_options,
  'help': widget_test_options,
  'history': gui_test_options,
  'job-queue': gui_test_options,
  'file-controller': widget_test_options,
  'raster-jobs': gui_test_options,
  'panes': widget_test_options,
  'picking': gui_test_options,
  'renderer': widget_test_options,
  'session': gui_test_options,
  'sheet': gui_test_options,
  'starts': gui_test_options,
  'storm': widget_test_options,
  'viewport': gui_test_options,
  'window': widget_test_options,
  'portrait-jobs': gui_test_options,
}
  program = executable('test-' + name, 'test-' + name + '.c', dependencies: gui_support)
  test(name, xvfb_run, args: [xvfb_arguments, program], kwargs: options)
endforeach

# A sanitizer brings its own allocator.
if get_option('b_sanitize') == 'none'
  program = executable('test-memory', 'test-memory.c', dependencies: gui_support)
  test('memory', program, kwargs: gui_test_options)
endif

subdir('panels')
