/* A system over a range of one or two parameters, and the work of following solutions there.
 * It belongs to one thread. */
#pragma once

#include "analysis/bifurcations/diagram.h"
#include "analysis/domain.h"
#include "analysis/equilibria/equilibria.h"
#include "model/tape/evaluator.h"

typedef struct {
    SxSystem *system;
    const SxSweep *sweeps;
    guint n_sweeps;
    SxDiagram *diagram; /* the one that is being drawn up, if there is one sweep */
    guint notes;        /* SxDiagramNote flags */
    SxWatch watch;
    guint n;      /* variables */
    SxRange *box; /* it holds most solutions, but bounds only the variables with a range */
    double *widths;
    SxDomain *domain;
    double work; /* done so far, in rough multiplications */

    /* These take the parameters as variables n and up. */
    SxSystem *freed;
    guint lanes;
    SxEvaluator *rates; /* the reduced ones */
    SxEvaluator *jacobian;
    SxEvaluator *quantities;
} SxFamily;

/* @system on the level set of the totals that it conserves all along @sweeps; NULL if it has none
 * to hold. */
SxSystem *sx_system_reduce_along(SxSystem *system, const SxSweep *sweeps, guint n_sweeps);

/* @system and @sweeps must outlive the result. */
SxFamily *sx_family_new(SxSystem *system, const SxSweep *sweeps, guint n_sweeps,
                        const SxWatch *watch);
void sx_family_free(SxFamily *self);

void sx_family_report(const SxFamily *self, double share);

double sx_family_spare_work(const SxFamily *self);

/* Whether it is cancelled or out of work, which it then notes. */
gboolean sx_family_must_stop(SxFamily *self);

/* The SxEquilibrium or the SxCycle of the member at @value. @hints is as for their searches. */
GPtrArray *sx_family_find_equilibria(SxFamily *self, double value, const GPtrArray *hints);
GPtrArray *sx_family_find_cycles(SxFamily *self, double value, const GPtrArray *hints);

/* Given its value and the variables at its nodes, fills in the quantities and the extents. */
void sx_family_complete(SxFamily *self, SxSolution *solution);

/* Its stability is left for the caller to set. */
SxSolution *sx_family_sample_equilibrium(SxFamily *self, const double *state, double value);

/* The largest difference between the ends of the variables' extents, in box widths. */
double sx_family_distance(const SxFamily *self, const SxSolution *a, const SxSolution *b);

/* The same for two states. */
double sx_family_separation(const SxFamily *self, const double *a, const double *b);

/* The largest extent of a variable, in box widths. */
double sx_family_size(const SxFamily *self, const SxSolution *solution);

/* Whether @solution lies between two neighbouring samples of a branch, as far as its value, period
 * and extents tell. */
gboolean sx_family_is_between(const SxFamily *self, const SxSolution *solution, const SxSolution *a,
                              const SxSolution *b);

/* Whether it lies on a branch of the diagram. */
gboolean sx_family_knows(const SxFamily *self, const SxSolution *solution);

/* Gives the samples their positions, and the diagram a reference. */
void sx_family_add_branch(SxFamily *self, SxBranch *branch);

/* Adds it unless it is listed already. */
void sx_family_add_point(SxFamily *self, SxBifurcation point);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxFamily, sx_family_free)
