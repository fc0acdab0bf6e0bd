/* What a bifurcation set holds. See bifurcation-set.h for how to compute one. */
#pragma once

#include "analysis/bifurcations/diagram-data.h"

typedef struct {
    double values[2];

    /* Of the segment from here to the next sample. */
    gboolean attracting;       /* whether a stable equilibrium takes part */
    SxCriticality criticality; /* on a curve of Hopf points */

    double state[];
} SxLocusSample;

/* One curve. */
typedef struct {
    SxBifurcationType type; /* fold, branch or Hopf */
    int invader;            /* on a curve of branch points, the variable that leaves 0; or -1 */
    GPtrArray *samples;     /* SxLocusSample, at least two, close enough to join by lines */
    SxBranchEnd ends[2];
} SxLocus;

typedef enum {
    SX_LANDMARK_CUSP,
    SX_LANDMARK_BOGDANOV_TAKENS,
    SX_LANDMARK_BAUTIN,
    SX_LANDMARK_ZERO_HOPF,
    SX_LANDMARK_DOUBLE_HOPF,
} SxLandmarkType;

/* A bifurcation of codimension two. */
typedef struct {
    SxLandmarkType type;
    const SxLocusSample *sample; /* on one of the curves */
} SxLandmark;

typedef struct {
    SxSystem *system; /* as it was given, at the user's own values */
    SxSweep sweeps[2];
    GPtrArray *loci;   /* SxLocus */
    GArray *landmarks; /* SxLandmark, by rising first value, each once */
    guint notes;       /* SxDiagramNote flags */
    gboolean *cut_off; /* for each variable, whether its range ends a curve */
} SxBifurcationSet;

static inline const SxLocusSample *
sx_locus_sample(const SxLocus *self, guint index)
{
    return self->samples->pdata[index];
}

static inline const SxLandmark *
sx_bifurcation_set_landmark(const SxBifurcationSet *self, guint index)
{
    return &g_array_index(self->landmarks, SxLandmark, index);
}
