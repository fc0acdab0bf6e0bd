/* A system over a range of one parameter, and the diagram that is being drawn up for it.
 * It belongs to one thread. */
#pragma once

#include "analysis/bifurcation/diagram.h"
#include "analysis/equilibria.h"
#include "model/evaluator.h"

typedef struct {
    SxDiagram *diagram;
    SxWatch watch;
    guint n; /* variables */
    const SxRange *box;
    double *widths;
    double work; /* done so far, in rough multiplications */

    /* These take the parameter as variable n. */
    SxSystem *freed;
    guint lanes;
    SxEvaluator *rates; /* the reduced ones */
    SxEvaluator *jacobian;
    SxEvaluator *quantities;
} SxFamily;

/* @system with another value of a parameter; NULL if the document does not allow it. */
SxSystem *sx_system_at_value(SxSystem *system, guint parameter, double value);

/* @diagram must outlive the result. */
SxFamily *sx_family_new(SxDiagram *diagram, const SxWatch *watch);
void sx_family_free(SxFamily *self);

/* The parameter as an unknown is its "level": scaled so that the range has length 1, but not
 * shifted, which would cost digits near 0. */
double sx_family_level(const SxFamily *self, double value);
double sx_family_value(const SxFamily *self, double level);
SxRange sx_family_levels(const SxFamily *self);

/* How many levels two values are apart. */
double sx_family_gap(const SxFamily *self, double a, double b);

/* The derivative of the value by the level. */
double sx_family_slope(const SxFamily *self, double value);

void sx_family_report(const SxFamily *self, double share);

/* Whether it is cancelled or out of work, which the diagram then notes. */
gboolean sx_family_must_stop(SxFamily *self);

/* Where analyses of @system, a member of the family, look. */
SxSearch sx_family_search(const SxFamily *self, SxSystem *system);

/* Given its value and the variables at its nodes, fills in the quantities and the extents. */
void sx_family_complete(SxFamily *self, SxSolution *solution);

/* The largest difference between the ends of the variables' extents, in box widths. */
double sx_family_distance(const SxFamily *self, const SxSolution *a, const SxSolution *b);

/* The largest extent of a variable, in box widths. */
double sx_family_size(const SxFamily *self, const SxSolution *solution);

/* Gives the samples their positions, and the diagram a reference. */
void sx_family_add_branch(SxFamily *self, SxBranch *branch);

/* Adds it unless it is listed already. */
void sx_family_add_point(SxFamily *self, SxBifurcation point);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxFamily, sx_family_free)
