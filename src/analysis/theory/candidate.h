/* The verdict on a Lyapunov candidate V, or on a Dulac candidate B. It is about the sign of V′, or
 * of div(B·f): within the variables' ranges, and at all sizes where there are none. */
#pragma once

#include "analysis/search.h"

typedef enum {
    SX_CANDIDATE_LYAPUNOV,
    SX_CANDIDATE_DULAC,
    SX_N_CANDIDATES,
} SxCandidateKind;

typedef struct {
    double *state; /* NULL if there is no such point */
    double time;
    double value;
} SxWitness;

typedef struct {
    SxCandidateKind kind;
    const char *problem; /* why there is no verdict, translated; or NULL */
    gboolean holds;      /* V never rises; div(B·f) keeps one sign, and is not 0 everywhere */
    gboolean vanishes;   /* V′ or the divergence is 0 everywhere */
    gboolean proved;     /* else it has only been tested at points */
    guint n_tested;
    SxWitness negative; /* points that show each sign */
    SxWitness positive;
    SxRange *box; /* what the proof covers, or else the test; its ends may be infinite */
} SxCandidate;

/* Returns an SxCandidate for each that the study has. @equilibria, which may be NULL, say where V′
 * touches 0. Either takes up to a second. */
GPtrArray *sx_candidates_test(const SxSearch *search, const GPtrArray *equilibria);
