/* Follows orbits just long enough to say what becomes of each. */
#pragma once

#include "analysis/fates.h"

typedef struct {
    SxAttractorKind kind; /* never extinct: @late tells of that */
    int index;            /* as in SxAttractor */
    SxSummary *late;      /* of the orbit's last stretch; free it with g_free() */
} SxVerdict;

/* What is known of a flow, prepared for recognising it. Threads may share it. */
typedef struct SxJudge SxJudge;

/* All three arguments must outlive the result. */
SxJudge *sx_judge_new(const SxSearch *search, const GPtrArray *equilibria, const GPtrArray *cycles);
void sx_judge_free(SxJudge *self);

void sx_judge_run(const SxJudge *self, const double *starts, guint count, SxVerdict *verdicts,
                  GCancellable *cancellable);
