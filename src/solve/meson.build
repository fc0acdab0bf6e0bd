solve_sources = files(
  'course.c',
  'crossing.c',
  'dormand-prince.c',
  'end.c',
  'field.c',
  'flow.c',
  'modes.c',
  'orbit.c',
  'pace.c',
  'parallel.c',
  'pilot.c',
  'position.c',
  'root.c',
  'scheme.c',
  'setup.c',
  'step.c',
  'stiff.c',
  'summary.c',
  'switching.c',
  'triggers.c',
)

solve_needs = [model, gsl]
solve = declare_dependency(
  link_with: static_library(
    'solve',
    solve_sources,
    include_directories: source_root,
    dependencies: solve_needs,
  ),
  include_directories: source_root,
  dependencies: solve_needs,
)
