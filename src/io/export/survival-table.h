/* The survival curves of an ensemble as CSV, a row for each time. */
#pragma once

#include "analysis/noise/ensemble.h"

/* The share of the paths on which @variable lives after so many @intervals, and that time. */
SxShare sx_survival_share(const SxEnsemble *ensemble, guint variable, guint intervals);
double sx_survival_time(const SxEnsemble *ensemble, guint intervals);

/* The columns are `t`, and NAME, NAME_low and NAME_high for each variable that can die out. */
char *sx_survival_table_format(const SxEnsemble *ensemble);
