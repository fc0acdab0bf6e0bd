# Each layer is a library that depends on the one before it; only the last sees GTK.
source_root = include_directories('.')

subdir('lang')
subdir('model')
subdir('solve')
subdir('analysis')
subdir('figure')
subdir('cli')
subdir('app')

separatrix = executable(
  'separatrix',
  'main.c',
  catalogs,
  c_args: '-DSX_LOCALE_DIR="@0@"'.format(get_option('prefix') / get_option('localedir')),
  dependencies: [cli, app],
  install: true,
)
