subdir('bifurcation')
subdir('noise')
subdir('plane')

analysis_sources = files(
  'auto-range.c',
  'continuum.c',
  'corners.c',
  'cycles.c',
  'domain.c',
  'eigen.c',
  'equations.c',
  'equilibria.c',
  'equilibrium.c',
  'fates.c',
  'guesses.c',
  'invariance.c',
  'judge.c',
  'krawczyk.c',
  'level-set.c',
  'linear.c',
  'lyapunov.c',
  'manifolds.c',
  'newton.c',
  'outside.c',
  'periodic.c',
  'planar-cycles.c',
  'poincare.c',
  'proof.c',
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
