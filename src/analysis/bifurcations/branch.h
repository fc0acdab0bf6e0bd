/* A branch of a bifurcation diagram: equilibria or cycles that change smoothly with a parameter.
 * Once it stands in a diagram it is immutable, and threads may share it. */
#pragma once

#include "base/counted.h"

/* How many nodes the curve of every cycle has. */
#define SX_CYCLE_NODES 400

/* In steps of a map, or periods of a forcing. */
#define SX_MANY_PERIODS 4

typedef enum {
    SX_STABLE,
    SX_UNSTABLE,
    SX_NEUTRAL, /* nothing grows and not all decays, as at a centre */
} SxStability;

/* What a coordinate covers. At an equilibrium both ends are the same. */
typedef struct {
    double min;
    double max;
    double log_min; /* ln(min), accurate where min underflows; not finite unless positive */
    double log_max;
} SxExtent;

/* An equilibrium or a cycle. */
typedef struct {
    double value;          /* of the parameter */
    double position;       /* on its branch by arclength, from 0 to 1 */
    SxStability stability; /* of the segment from here to the next sample */
    double period;         /* 0 for an equilibrium */

    /* Of a forced flow: how many of the forcing's periods it lasts. Its nodes are then evenly
     * spaced in time, with as many in each of those. Otherwise 0. */
    guint n_forcing_periods;

    guint n_coordinates; /* the variables, then the named quantities */
    SxExtent *extents;

    /* One node for an equilibrium. A cycle's nodes run forward in time from 0 and are spread by
     * length; the last is followed by the first. */
    guint n_nodes;
    double *times;
    double *coordinates; /* n_coordinates for each node, so each node opens with its state */
    double *logs;        /* ln of those, as in SxExtent */
} SxSolution;

typedef enum {
    SX_BRANCH_END_RANGE,
    SX_BRANCH_END_BOX,
    SX_BRANCH_END_UNBOUNDED,
    SX_BRANCH_END_CLOSED,
    SX_BRANCH_END_EXTINCTION,
    SX_BRANCH_END_UNSTABLE,
    SX_BRANCH_END_HOPF,
    SX_BRANCH_END_HOMOCLINIC,
    SX_BRANCH_END_PERIOD_DOUBLING,
    SX_BRANCH_END_BOGDANOV_TAKENS,
    SX_BRANCH_END_BRANCH,
    SX_BRANCH_END_RESONANCE,
    SX_BRANCH_END_LONG_PERIOD,
    SX_BRANCH_END_SWITCH,
    SX_BRANCH_END_WRAP,
    SX_BRANCH_END_NO_REST,
    SX_BRANCH_END_NO_ATTRACTION,
    SX_BRANCH_END_LOST,
    SX_BRANCH_END_TOO_LONG,
} SxBranchEnd;

typedef struct {
    gboolean of_cycles;
    GPtrArray *samples;  /* SxSolution, at least two, close enough to join by straight lines */
    SxBranchEnd ends[2]; /* at the first sample and at the last */
} SxBranch;

/* It is all zeros. Free it with g_free(). */
SxSolution *sx_solution_new(guint n_coordinates, guint n_nodes);

/* Whether it is a periodic orbit of a map, with a node for each of its points. */
static inline gboolean
sx_solution_is_discrete(const SxSolution *self)
{
    return self->period == self->n_nodes && self->n_nodes < SX_CYCLE_NODES;
}

/* Sets the extents to those of the nodes. */
void sx_solution_measure(SxSolution *self);

SxBranch *sx_branch_new(gboolean of_cycles);
SX_DECLARE_COUNTED(SxBranch, sx_branch)

static inline const SxSolution *
sx_branch_sample(const SxBranch *self, guint index)
{
    return self->samples->pdata[index];
}

/* Whether it stops at that end with no special point or edge to show why. */
gboolean sx_branch_is_cut_short(const SxBranch *self, guint side);

/* The first sample (@side 0) or the last (1). */
static inline const SxSolution *
sx_branch_end_sample(const SxBranch *self, guint side)
{
    return sx_branch_sample(self, side * (self->samples->len - 1));
}

/* The solution at any @position, blended from the samples round it. Free it with g_free(). */
SxSolution *sx_branch_interpolate(const SxBranch *self, double position);

/* Joins two branches that start with the same sample, and empties them. */
SxBranch *sx_branch_join(SxBranch *behind, SxBranch *ahead);

/* The multiplier at which a branch of a map or a forced flow is left, if its orbits take so many
 * steps or periods. Single shooting loses too many digits beyond it, and in chaos long orbits run
 * so close together that a step could land on another. */
static inline double
sx_branch_get_greatest_multiplier(guint period)
{
    return period < SX_MANY_PERIODS ? 1e5 : 12;
}

/* Their names in JSON. */
const char *sx_stability_name(SxStability stability);
const char *sx_branch_end_name(SxBranchEnd end);

/* A translated phrase that goes after "The branch ends: ". */
const char *sx_branch_end_describe(SxBranchEnd end);

/* Whether the method gave up there, though the branch may go on. */
gboolean sx_branch_end_is_failure(SxBranchEnd end);
