lang_sources = files(
  'arena.c',
  'constant.c',
  'document.c',
  'enclosure.c',
  'edit.c',
  'expression.c',
  'file.c',
  'gallery.c',
  'layer.c',
  'lexer.c',
  'measure.c',
  'names.c',
  'number.c',
  'op.c',
  'parser.c',
  'patch.c',
  'source.c',
  'statement-figure.c',
  'statement-model.c',
  'statement.c',
  'suggest.c',
)

lang_needs = [gio, math]
lang = declare_dependency(
  link_with: static_library(
    'lang',
    lang_sources,
    gallery_resources,
    include_directories: source_root,
    dependencies: lang_needs,
  ),
  include_directories: source_root,
  dependencies: lang_needs,
)
