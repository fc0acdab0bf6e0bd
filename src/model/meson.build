model_sources = files(
  'assembly.c',
  'bounds.c',
  'box.c',
  'derivative.c',
  'evaluator.c',
  'faces.c',
  'factor.c',
  'formula.c',
  'graph.c',
  'identity.c',
  'interpreter.c',
  'lanes.c',
  'locking.c',
  'lowering.c',
  'noise-formula.c',
  'rarity.c',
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
