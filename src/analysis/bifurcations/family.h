/* A system over a range of one or two parameters, with the evaluators and the work budget that its
 * continuations share. It belongs to one thread. */
#pragma once

#include "analysis/bifurcations/diagram-data.h"
#include "analysis/cycles/cycle.h"
#include "analysis/domain.h"
#include "analysis/equilibria/equilibria.h"
#include "model/tape/evaluator.h"

typedef struct {
    SxSystem *system;
    const SxSweep *sweeps;
    guint n_sweeps;
    SxDiagram *diagram; /* the one that is being computed, if there is one sweep */
    guint notes;        /* SxDiagramNote flags */
    SxMonitor monitor;
    gboolean
        is_forced; /* it has a period and no delays; the forcing may vanish at present values */
    guint n;       /* variables */
    guint n_coordinates; /* those and the named quantities */
    SxRange *box;        /* it holds most solutions, but bounds only the variables with a range */
    double *widths;
    SxDomain *domain;
    double work; /* done so far, in rough multiplications */
    double max_work;

    /* The extended system and its evaluators take the parameters as variables n and up. */
    SxSystem *extended;
    guint lanes;
    SxVectors vectors;
    SxEvaluator *rates; /* the reduced ones */
    SxEvaluator *jacobian;
    SxEvaluator *quantities;
    SxModel model; /* with parameters of its own, for finding the period */
} SxFamily;

/* @system on the level set of the totals that it conserves all along @sweeps; NULL if it has none
 * to hold. */
SxSystem *sx_system_reduce_along(SxSystem *system, const SxSweep *sweeps, guint n_sweeps);

/* @system and @sweeps must outlive the result. */
SxFamily *sx_family_new(SxSystem *system, const SxSweep *sweeps, guint n_sweeps,
                        const SxMonitor *monitor);
void sx_family_free(SxFamily *self);

/* Widens the box of the variables without a range, if need be, so that it holds @state. */
void sx_family_widen(SxFamily *self, const double *state);

/* The forcing's period where the swept parameters have @values; not positive if there is none. */
double sx_family_find_period(SxFamily *self, const double *values);

/* How many of those periods @cycle lasts, which belongs to the system at @value. */
guint sx_family_count_periods(SxFamily *self, const SxCycle *cycle, double value);

void sx_family_report(const SxFamily *self, double share);

double sx_family_spare_work(const SxFamily *self);

/* Whether the work is cancelled or its budget is used up. In that case the diagram gets a note. */
gboolean sx_family_must_stop(SxFamily *self);

/* Counts the work of a search for equilibria. */
void sx_family_charge_search(SxFamily *self);

/* The SxEquilibrium or the SxCycle of the system at @value. @hints is as for their searches. */
GPtrArray *sx_family_search(SxFamily *self, double value, gboolean of_cycles,
                            const GPtrArray *hints);

/* Fills in the quantities and the extents of @solution, from its value and its variables. */
void sx_family_complete(SxFamily *self, SxSolution *solution);

/* Makes a sample of an equilibrium. Its stability is left for the caller to set. */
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

/* Whether an oscillation round @state along @vector, a scaled unit vector, would take an
 * absent amount below 0. The solutions that are born so mean nothing. */
gboolean sx_family_moves_absent(const SxFamily *self, const double *state,
                                const double complex *vector);

/* Whether @solution lies on a branch of the diagram. */
gboolean sx_family_has_solution(const SxFamily *self, const SxSolution *solution);

/* Sets the positions of the samples, and adds a reference to @branch to the diagram. */
void sx_family_add_branch(SxFamily *self, SxBranch *branch);

/* Adds @point to the diagram unless it is listed already. */
void sx_family_add_point(SxFamily *self, SxBifurcation point);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxFamily, sx_family_free)
