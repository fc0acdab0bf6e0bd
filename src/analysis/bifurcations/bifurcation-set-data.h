/* What a bifurcation set holds. See bifurcation-set.h for how to compute one. */
#pragma once

#include "analysis/bifurcations/diagram-data.h"

typedef struct {
    double values[2];

    /* Of the segment from here to the next sample. */
    gboolean attracting;       /* whether an attractor takes part */
    SxCriticality criticality; /* on a curve of Hopf points */
    SxLoop loop;               /* on a curve of homoclinic points */

    /* On a curve of cycles. A loop has the period of the long cycle that stands for it. */
    double period;
    double size; /* in box widths */

    double state[]; /* the equilibrium, a point of the cycle, or the saddle of the loop */
} SxLocusSample;

/* One curve. */
typedef struct {
    SxBifurcationType type;
    int invader;        /* on a curve of branch points, the variable that leaves 0; or -1 */
    GPtrArray *samples; /* SxLocusSample, at least two, close enough to join by lines */
    SxBranchEnd ends[2];
} SxLocus;

typedef enum {
    SX_CODIM2_CUSP,
    SX_CODIM2_BOGDANOV_TAKENS,
    SX_CODIM2_BAUTIN,
    SX_CODIM2_ZERO_HOPF,
    SX_CODIM2_DOUBLE_HOPF,
    SX_CODIM2_CYCLE_CUSP,
    SX_CODIM2_NEUTRAL_SADDLE,
    SX_CODIM2_SADDLE_NODE_LOOP,
    SX_CODIM2_RESONANCE_1,
    SX_CODIM2_RESONANCE_2,
} SxCodim2Type;

/* A bifurcation of codimension two. */
typedef struct {
    SxCodim2Type type;
    const SxLocusSample *sample; /* on one of the curves */
} SxCodim2Point;

typedef struct {
    SxSystem *system; /* as it was given, at the user's own values */
    SxSweep sweeps[2];
    GPtrArray *loci;       /* SxLocus */
    GArray *codim2_points; /* SxCodim2Point, by rising first value, each once */
    guint notes;           /* SxDiagramNote flags */
    gboolean *cut_off;     /* for each variable, whether its range ends a curve */
    double progress;       /* from 0 to 1, which it reaches once all curves have been sought */
} SxBifurcationSet;

static inline const SxLocusSample *
sx_locus_sample(const SxLocus *self, guint index)
{
    return self->samples->pdata[index];
}

static inline const SxCodim2Point *
sx_bifurcation_set_point(const SxBifurcationSet *self, guint index)
{
    return &g_array_index(self->codim2_points, SxCodim2Point, index);
}
