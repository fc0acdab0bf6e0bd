/* A regime map as CSV, a row for the centre of each cell. */
#pragma once

#include "analysis/bifurcations/regimes/regime-map.h"

/* The letter of an area, on the map and in the table: A to Z, then A1 and so on. */
char *sx_regime_key(const SxRegimeMap *map, guint area);

/* The columns are the two parameters, `regime`, which is that letter, and `description`. */
char *sx_regime_table_format(const SxRegimeMap *map);
