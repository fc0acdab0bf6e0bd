/* The numbers behind some parts of a portrait, as CSV. Each gives NULL if @portrait lacks them. */
#pragma once

#include "portrait/portrait.h"

/* The columns are `t`, and five quantiles such as x_q05 for each coordinate that has a band. */
char *sx_bands_table_format(const SxPortrait *portrait);

/* A row for each cell of the view: its centre, and the share of the samples in a unit of area. */
char *sx_density_table_format(const SxPortrait *portrait);

/* A row for each site of the lattice, with its fields at the end of the first orbit. */
char *sx_profile_table_format(const SxPortrait *portrait);
