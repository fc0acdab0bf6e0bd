/* Follows orbits just long enough to say what becomes of each. */
#pragma once

#include "analysis/attractors/judge.h"

void sx_verdicts_reach(const SxJudge *judge, const double *starts, guint count, SxVerdict *verdicts,
                       GCancellable *cancellable);

/* Free the copy with g_free(). */
SxSummary *sx_verdict_copy_ranges(const SxSummary *ranges);
