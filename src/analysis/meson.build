subdir('plane')

analysis_sources = files(
)

analysis_needs = [solve]
analysis = declare_dependency(
  link_with: static_library(
    'analysis',
    analysis_sources,
    plane_sources,
    include_directories: source_root,
    dependencies: analysis_needs,
  ),
  include_directories: source_root,
  dependencies: analysis_needs,
)
