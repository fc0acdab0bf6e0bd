/* A special point of a bifurcation diagram, and its names and descriptions. */
#pragma once

#include "analysis/bifurcations/branch.h"
#include "model/model.h"

typedef enum {
    SX_BIFURCATION_FOLD,
    SX_BIFURCATION_BRANCH, /* transcritical or pitchfork, of equilibria or of cycles */
    SX_BIFURCATION_HOPF,
    SX_BIFURCATION_CYCLE_FOLD,
    SX_BIFURCATION_HOMOCLINIC,
    SX_BIFURCATION_PERIOD_DOUBLING,
    SX_BIFURCATION_TORUS,
    SX_BIFURCATION_CANARD,
    SX_BIFURCATION_BOUNDARY, /* an equilibrium meets a switching line */
    SX_BIFURCATION_GRAZING,  /* a cycle touches a switching line, or the threshold of a reset */
} SxBifurcationType;

typedef enum {
    SX_CRITICALITY_DEGENERATE,
    SX_CRITICALITY_SUPERCRITICAL,
    SX_CRITICALITY_SUBCRITICAL,
} SxCriticality;

/* How two branches meet. */
typedef enum {
    SX_BRANCHING_UNKNOWN,
    SX_BRANCHING_TRANSCRITICAL,
    SX_BRANCHING_PITCHFORK,
} SxBranching;

/* What a cycle of infinite period passes through. */
typedef enum {
    SX_LOOP_SADDLE,
    SX_LOOP_SADDLE_NODE,
    SX_LOOP_HETEROCLINIC, /* several saddles */
} SxLoop;

typedef struct {
    SxBifurcationType type;
    double value; /* of the parameter */

    /* The diagram owns these. */
    const SxBranch *branch;
    const SxSolution *solution; /* the sample of that branch at this point */
    guint node;                 /* of the solution: the state that stands for the point */

    /* +1 if what the point creates lies at greater values, and -1 if at smaller: the pair from a
     * fold, the cycle from a Hopf point or a loop, the large cycle of a canard explosion, the
     * equilibrium off a switching line, and otherwise the added instability. */
    int side;
    gboolean attracting; /* whether an attractor takes part */

    /* Of a Hopf point. A pitchfork, a doubling and a torus point have one too, where it is known.
     */
    SxCriticality criticality;
    double coefficient; /* the first Lyapunov coefficient of a Hopf or a Neimark–Sacker point; 0 if
                           it is 0 or unknown */
    SxBranching branching; /* of a branch point */
    double frequency;      /* of a Hopf point: the angular one */
    int invader;           /* at a branch point, the variable that leaves 0; or -1 */
    SxLoop loop;           /* of a homoclinic point */
} SxBifurcation;

static inline const double *
sx_bifurcation_get_state(const SxBifurcation *self)
{
    return self->solution->coordinates + self->node * self->solution->n_coordinates;
}

/* The value as it is written into a document. A Hopf point needs enough digits to stay one. */
double sx_bifurcation_round_value(const SxBifurcation *self);

/* Their names in JSON. */
const char *sx_bifurcation_type_name(SxBifurcationType type);
const char *sx_criticality_name(SxCriticality criticality);
const char *sx_branching_name(SxBranching branching);
const char *sx_loop_name(SxLoop loop);

/* One or two letters for a mark: "H". */
const char *sx_bifurcation_type_label(SxBifurcationType type);

/* Translated: "Supercritical Hopf point". */
const char *sx_bifurcation_get_title(const SxBifurcation *self);

/* A translated line of plain text on what changes as the parameter crosses the point upward
 * (@direction +1) or downward (-1): "Hopf point: a stable cycle is born". */
char *sx_bifurcation_describe(const SxBifurcation *self, const SxModel *model, int direction);
