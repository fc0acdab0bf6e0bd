figure_sources = files(
)

figure_needs = [analysis, pangocairo, cairo_pdf]
figure = declare_dependency(
  link_with: static_library(
    'figure',
    figure_sources,
    include_directories: source_root,
    dependencies: figure_needs,
  ),
  include_directories: source_root,
  dependencies: figure_needs,
)
