/* Whether a function keeps one sign on a box, by interval arithmetic. */
#pragma once

#include "model/graph/graph.h"
#include "model/model.h"

#include <gio/gio.h>

/* Its nodes read only variables. */
typedef struct {
    SxGraph *graph;
    const SxNode *function;
    const SxNode *guard;          /* nothing is claimed where this has no value */
    const SxNode *const *amounts; /* or where one of these is negative */
    guint n_amounts;
    guint dimension;
    const double *centre; /* a point at which the function may touch 0; or NULL */
    const SxRange *box;   /* finite; it gives the variables' scales */
} SxSignProblem;

typedef enum {
    SX_SIGN_PROVED,
    SX_SIGN_REFUTED,
    SX_SIGN_UNDECIDED,
} SxSignOutcome;

typedef struct SxSignProof SxSignProof;

/* It borrows all that @problem points to. */
SxSignProof *sx_sign_proof_new(const SxSignProblem *problem);
void sx_sign_proof_free(SxSignProof *self);

/* Whether all its terms cancel. */
gboolean sx_sign_proof_vanishes(const SxSignProof *self);

/* The operations in one evaluation. */
guint sx_sign_proof_cost(const SxSignProof *self);

/* The value at @point: 0 if rounding could explain it, and NaN if nothing is claimed there. */
double sx_sign_proof_evaluate(SxSignProof *self, const double *point);

/* Tries to show that @sign times the function is nowhere negative in @box, whose ends may be
 * infinite. If that is refuted, @counterexample gets a point. */
SxSignOutcome sx_sign_proof_run(SxSignProof *self, int sign, const SxRange *box,
                                double *counterexample, GCancellable *cancellable);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxSignProof, sx_sign_proof_free)
