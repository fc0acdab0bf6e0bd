numerics_sources = files(
  'continuer.c',
  'eigen.c',
  'elimination.c',
  'interval.c',
  'linear.c',
  'multipliers.c',
  'op.c',
  'root.c',
  'sparse-lu.c',
  'statistics.c',
  'wide.c',
  'zeros.c',
)

numerics_needs = [base, klu, lapack]
numerics = declare_dependency(
  link_with: static_library(
    'numerics',
    numerics_sources,
    c_args: exact_rounding,
    include_directories: source_root,
    dependencies: numerics_needs,
  ),
  include_directories: source_root,
  dependencies: numerics_needs,
)
