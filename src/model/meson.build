model_sources = files(
  'bounds.c',
  'box.c',
  'derivative.c',
  'evaluator.c',
  'factor.c',
  'formula.c',
  'graph.c',
  'interpreter.c',
  'lanes.c',
  'locking.c',
  'lowering.c',
  'system.c',
  'tape.c',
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
