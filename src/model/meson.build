model_sources = files(
  'assembly.c',
  'boundaries.c',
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
  'interval.c',
  'interval-evaluator.c',
  'ito-formula.c',
  'lanes.c',
  'linear-form.c',
  'locking.c',
  'lowering.c',
  'noise-formula.c',
  'pulses.c',
  'quotient.c',
  'rarity.c',
  'surfaces.c',
  'system.c',
  'tape.c',
)

model_needs = [lang]
model = declare_dependency(
  link_with: static_library(
    'model',
    model_sources,
    # The tape rounds after every operation, so that it gives the same bits on every processor.
    c_args: cc.get_supported_arguments('-ffp-contract=off'),
    include_directories: source_root,
    dependencies: model_needs,
  ),
  include_directories: source_root,
  dependencies: model_needs,
)
