/* Joins neighbouring steps of an orbit into one, where a single polynomial is good enough to
 * draw. */
#pragma once

#include "integrate/record/summary.h"

/* Writes the @joined pieces of @first and @second, and returns whether they stay within @share of
 * each variable's range in @summary. For a variable that is never negative, that is a share of its
 * value too, so that it still shows right on a logarithmic axis. */
gboolean sx_thinning_join(const SxStep *first, const SxStep *second, const SxSummary *summary,
                          double share, SxPiece *joined);
