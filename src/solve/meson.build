solve_sources = files(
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
