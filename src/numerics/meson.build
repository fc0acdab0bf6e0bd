numerics_sources = files(
  'branch-newton.c',
  'characteristic-roots.c',
  'complex-lu.c',
  'cyclic-system.c',
  'eigen-band.c',
  'eigen-circulant.c',
  'eigen.c',
  'elimination.c',
  'floquet.c',
  'interval.c',
  'lane-matrix.c',
  'lu.c',
  'matrix-product.c',
  'newton.c',
  'op.c',
  'root.c',
  'sparse-lu.c',
  'special.c',
  'statistics.c',
  'wide.c',
  'continuation/arclength.c',
  'continuation/continuer.c',
  'continuation/test-functions.c',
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
