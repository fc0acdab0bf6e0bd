project(
  'separatrix',
  'c',
  version: '0.1.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=gnu17', 'warning_level=2', 'buildtype=debugoptimized'],
)

gnome = import('gnome')
i18n = import('i18n')
cc = meson.get_compiler('c')

application_id = 'org.separatrix.Separatrix'

add_project_arguments(
  cc.get_supported_arguments(
    '-Wconversion',
    '-Wformat=2',
    '-Wmissing-prototypes',
    '-Wpointer-arith',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings',
    '-Wno-bitwise-conditional-parentheses', # lanes join conditions with & and |, to avoid branches
    '-Wno-bitwise-instead-of-logical',
    '-Wno-missing-field-initializers',
    '-Wno-pass-failed', # Clang's remark on a loop that it leaves scalar
    '-Wno-sign-conversion',
    '-Wno-unused-parameter',
    '-fno-math-errno',
    '-fno-trapping-math',
    '-fno-tree-slp-vectorize',
    '-fopenmp-simd',
    '-fpeel-loops',
  ),
  '-D_GNU_SOURCE',
  '-DG_LOG_DOMAIN="Separatrix"',
  '-DGETTEXT_PACKAGE="@0@"'.format(meson.project_name()),
  '-DSX_APPLICATION_ID="@0@"'.format(application_id),
  '-DSX_VERSION="@0@"'.format(meson.project_version()),
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  language: 'c',
)

# C11 has this macro, but glibc hides it from Clang, and MinGW lacks it.
if not cc.has_header_symbol('complex.h', 'CMPLX')
  add_project_arguments('-DCMPLX(x,y)=__builtin_complex((double)(x),(double)(y))', language: 'c')
endif

if host_machine.system() == 'windows'
  # GCC cannot align the stack for AVX there, and the stack is to be as deep as on Unix.
  add_project_arguments(cc.get_supported_arguments('-Wa,-muse-unaligned-vector-move'), language: 'c')
  add_project_link_arguments('-Wl,--stack,8388608', language: 'c')
  # MinGW's isnan() and its like have a branch that takes the value as a float.
  add_project_arguments('-Wno-float-conversion', language: 'c')
endif

math = cc.find_library('m', required: false)
gio = dependency('gio-2.0', version: '>= 2.74', include_type: 'system')
platform = host_machine.system() == 'windows' ? 'windows' : 'unix'
gio_platform = dependency('gio-@0@-2.0'.format(platform), include_type: 'system')
threads = dependency('threads')
gsl = dependency('gsl', version: '>= 2.7', include_type: 'system')
klu = cc.find_library('klu', has_headers: 'suitesparse/klu.h')
lapack = dependency('lapack', include_type: 'system') # its C header, lapack.h, comes with LAPACKE

if get_option('engine_only')
  subdir('data/gallery')
  subdir('src')
  subdir('tests')
  subdir_done()
endif

icu = [dependency('icu-i18n', include_type: 'system'), dependency('icu-uc', include_type: 'system')]
libxml = dependency('libxml-2.0', include_type: 'system')
libsbml = dependency('libsbml', version: '>= 5.19', required: get_option('sbml'), include_type: 'system')
pangocairo = dependency('pangocairo', include_type: 'system')
cairo_pdf = dependency('cairo-pdf', include_type: 'system')
giflib = cc.find_library('gif', has_headers: 'gif_lib.h')
adwaita = dependency('libadwaita-1', version: '>= 1.2', include_type: 'system')
epoxy = dependency('epoxy', include_type: 'system')
cmark = dependency('libcmark-gfm', include_type: 'system')
sourceview = dependency('gtksourceview-5', include_type: 'system')

subdir('data')
subdir('ui')
subdir('po')
subdir('src')
if get_option('tests')
  subdir('tests')
endif

doc_folder = get_option('datadir') / 'doc' / meson.project_name()
install_data('README.md', 'CHANGELOG.md', install_dir: doc_folder)
install_subdir('docs', install_dir: doc_folder)

# Packagers, who install into a DESTDIR, are spared these.
gnome.post_install(
  glib_compile_schemas: true,
  gtk_update_icon_cache: true,
  update_desktop_database: find_program('update-desktop-database', required: false).found(),
  update_mime_database: find_program('update-mime-database', required: false).found(),
)
