/* Tests Nagumo's condition at points of a region's boundary: the region's margin, which is not
 * negative inside it, must not fall along the flow. It belongs to one thread. */
#pragma once

#include "analysis/search.h"
#include "model/tape/evaluator.h"
#include "model/tape/interval-evaluator.h"

/* Relative. A boundary that touches the flow may be this far off, as its constants are rounded. */
#define SX_NAGUMO_ROUNDING 1e-9

typedef struct {
    double sine; /* of the angle at which the flow points outward */
    double time;
    gboolean leaks;
    double state[];
} SxBoundaryPoint;

typedef struct {
    const SxSearch *search;
    guint n;
    guint region;
    GPtrArray *points; /* SxBoundaryPoint: all that have been tested */

    /* A chord for each lane, which the caller fills in: its two ends, and its time. */
    double *inner;
    double *outer;
    double times[SX_LANES];

    /* Private. */
    double *middle;
    SxInterval *cell;
    SxEvaluator *margins;
    SxEvaluator *rates;
    SxEvaluator *margin_rates;
    SxEvaluator *triggers;
    SxIntervalEvaluator *margin_bounds;
    SxIntervalEvaluator *rate_bounds;
} SxNagumo;

SxNagumo *sx_nagumo_new(const SxSearch *search, guint region);
void sx_nagumo_free(SxNagumo *self);

/* The box's width, or the size of @value if that is larger. */
double sx_nagumo_unit(const SxNagumo *self, guint variable, double value);

/* Writes the margin at a state for each lane. */
void sx_nagumo_get_margins(const SxNagumo *self, const double *states, double *margins);

/* Tests the boundary on those chords that cross it. The chords are overwritten. */
void sx_nagumo_test_chords(SxNagumo *self);

/* A reset or an extinction may throw an orbit out from anywhere inside. This tests the jumps of
 * the orbits from those @starts, one for each lane, that lie in the region. */
void sx_nagumo_test_jumps(SxNagumo *self, const double *starts);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxNagumo, sx_nagumo_free)
