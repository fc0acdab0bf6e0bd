model_sources = files(
)

model_needs = [lang]
model = declare_dependency(
  link_with: static_library(
    'model',
    model_sources,
    include_directories: source_root,
    dependencies: model_needs,
  ),
  include_directories: source_root,
  dependencies: model_needs,
)
