bifurcation_sources = files(
  'bifurcation.c',
  'branch.c',
  'continuer.c',
  'diagram.c',
  'elimination.c',
  'equilibrium-branches.c',
  'equilibrium-points.c',
  'face.c',
  'family.c',
  'hopf.c',
  'zeros.c',
)
