/* Finds the cycles on a curve in two parameters. Each function gives NULL if it fails. */
#pragma once

#include "analysis/bifurcations/cycles/loci/cycle-condition.h"

typedef struct {
    const SxCycleCondition *condition;
    int invader;
} SxLocusKind;

/* Near @guess, whose first tangent is that of a branch along sweep @along. */
SxLocusCycle *sx_locus_cycle_start(SxLocusKind kind, const SxPeriodicSolution *guess, guint along);

/* A @step beyond @from, or at the edge of the ranges if that comes first. */
SxLocusCycle *sx_locus_cycle_step(SxLocusKind kind, const SxLocusCycle *from, double step);

/* Moves the level for as long as the condition asks. FALSE if that cannot be done. */
gboolean sx_locus_cycle_adjust(SxLocusKind kind, SxLocusCycle **self);

/* The length of the step that reaches the edge of the ranges. @sweep gets the one that ends. */
double sx_locus_cycle_find_edge(const SxLocusCycle *self, guint *sweep);

/* Turns it round, so that steps lead the other way. */
void sx_locus_cycle_reverse(SxLocusCycle *self);

SxLocusCycle *sx_locus_cycle_copy(const SxLocusCycle *self);
void sx_locus_cycle_free(SxLocusCycle *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxLocusCycle, sx_locus_cycle_free)
