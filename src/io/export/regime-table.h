/* A regime map as CSV, a row for the centre of each cell. */
#pragma once

#include "analysis/bifurcations/regimes/regime-map.h"

/* The columns are the two parameters, `regime`, which is its letter, and `description`. */
char *sx_regime_table_format(const SxRegimeMap *map);
