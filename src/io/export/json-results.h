/* The pieces of JSON that several commands print. */
#pragma once

#include "analysis/equilibria/equilibria.h"
#include "integrate/record/summary.h"
#include "io/export/json.h"
#include "lang/document.h"

/* An object by variable name; null if @state is NULL. */
void sx_results_add_state(SxJson *json, const char *key, const SxModel *model, const double *state);

/* [lo, hi] */
void sx_results_add_range(SxJson *json, const char *key, SxRange range);

/* Such a range for each variable, by name. */
void sx_results_add_box(SxJson *json, const char *key, const SxModel *model, const SxRange *box);

/* The member `conserved`. */
void sx_results_add_totals(SxJson *json, SxSystem *system);

/* A list of the names of the variables that are @chosen. */
void sx_results_add_names(SxJson *json, const char *key, const SxModel *model,
                          const gboolean *chosen);

/* {"re": …, "im": …}, and a list of those. */
void sx_results_add_complex(SxJson *json, const char *key, double complex value);
void sx_results_add_spectrum(SxJson *json, const char *key, const double complex *values,
                             guint count);

/* The members `min`, `max` and `log10_min`. */
void sx_results_add_extrema(SxJson *json, const SxModel *model, const SxSummary *summary);

/* One double of each SxVariableSummary, at @offset, by variable name; a variable that has no
 * finite value there is left out if @optional. */
void sx_results_add_summary_field(SxJson *json, const char *key, const SxModel *model,
                                  const SxSummary *summary, gsize offset, gboolean optional);
