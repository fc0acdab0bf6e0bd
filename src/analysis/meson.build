subdir('bifurcation')
subdir('noise')
subdir('plane')

analysis_sources = files(
  'continuum.c',
  'corners.c',
  'cycles.c',
  'eigen.c',
  'equations.c',
  'equilibria.c',
  'fates.c',
  'framing.c',
  'guesses.c',
  'invariance.c',
  'judge.c',
  'linear.c',
  'lyapunov.c',
  'manifolds.c',
  'newton.c',
  'periodic.c',
  'planar-cycles.c',
  'poincare.c',
  'pseudo.c',
  'ray.c',
  'recurrence.c',
  'regimes/regime-map.c',
  'regimes/regime.c',
  'return-map.c',
  'search.c',
  'shooting.c',
  'stability.c',
  'swirl.c',
  'traps.c',
  'verdict.c',
  'zero.c',
)

analysis_needs = [solve]
analysis = declare_dependency(
  link_with: static_library(
    'analysis',
    analysis_sources,
    bifurcation_sources,
    noise_sources,
    plane_sources,
    include_directories: source_root,
    dependencies: analysis_needs,
  ),
  include_directories: source_root,
  dependencies: analysis_needs,
)
