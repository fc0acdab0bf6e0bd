test_environment = {
  'G_DEBUG': 'fatal-warnings',
  'G_SLICE': 'always-malloc',
  'G_TEST_BUILDDIR': meson.current_build_dir(),
  'G_TEST_SRCDIR': meson.current_source_dir(),
  'GIO_USE_VFS': 'local',
  'LC_ALL': 'C.UTF-8',
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions=' + meson.current_source_dir() / 'toolkit.supp',
}
test_options = {'env': test_environment, 'protocol': 'tap', 'timeout': 300}

subdir('support')
subdir('base')
subdir('numerics')
subdir('model')
subdir('integrate')
subdir('analysis')
subdir('engine')
if get_option('engine_only')
  subdir_done()
endif

subdir('lang')
subdir('io')
subdir('xppaut')
if libsbml.found()
  subdir('sbml')
endif
subdir('scripts')
subdir('fuzz')
subdir('portrait')
subdir('figure')
subdir('cli')
subdir('data')
subdir('docs')
subdir('gui')
subdir('bench')
