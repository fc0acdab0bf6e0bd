lang_sources = files(
  'op.c',
)

lang_needs = [gio, math]
lang = declare_dependency(
  link_with: static_library(
    'lang',
    lang_sources,
    include_directories: source_root,
    dependencies: lang_needs,
  ),
  include_directories: source_root,
  dependencies: lang_needs,
)
