# Each layer is a library that depends on the one before it; only the last sees GTK.
source_root = include_directories('.')

# Rounds after every operation, so that a model gives the same bits on every processor.
exact_rounding = cc.get_supported_arguments('-ffp-contract=off')

# The engine.
subdir('base')
subdir('numerics')
subdir('model')
subdir('integrate')
subdir('analysis')

# The engine's tests write their models as text.
subdir('lang')
if get_option('engine_only')
  subdir_done()
endif

subdir('io')
subdir('portrait')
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
