noise_sources = files(
  'ensemble.c',
  'experiment.c',
  'film.c',
  'invasion.c',
  'statistics.c',
)
