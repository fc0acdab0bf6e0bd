/* The points at which an orbit pierces a section, or is seen once in each period of its forcing. */
#pragma once

#include "integrate/record/orbit.h"

/* Where a coordinate, its rate or a formula is at a level. */
typedef struct {
    guint coordinate;
    double level;
    int sense;             /* +1 for upward crossings, -1 for downward, 0 for both */
    gboolean of_rate;      /* so a coordinate's peaks are the downward crossings of 0 */
    const SxExpr *formula; /* unless NULL, it stands in place of the coordinate */
} SxPoincareSection;

static inline SxPoincareSection
sx_poincare_peaks(guint coordinate)
{
    return (SxPoincareSection){coordinate, 0, -1, TRUE};
}

#define SX_MAX_STEP_CROSSINGS (SX_PIECE_TERMS - 1)

/* Finds the crossings of one section, step by step. It belongs to one thread. */
typedef struct SxCutter SxCutter;

SxCutter *sx_cutter_new(SxSystem *system, SxPoincareSection cut);
void sx_cutter_free(SxCutter *self);

/* Writes the θ of each crossing in @step, and returns how many. @side carries an orbit's side of
 * the section from step to step, and starts at 0. */
guint sx_cutter_cut(SxCutter *self, const SxStep *step, int *side,
                    double thetas[SX_MAX_STEP_CROSSINGS]);

/* These return GArray of doubles: the times, to be read with sx_orbit_state_at(). */
GArray *sx_poincare_cut(const SxOrbit *orbit, SxCutter *cutter);
GArray *sx_poincare_strobe(const SxOrbit *orbit, double period);

/* Upward through the middle of what @variable covers in the second half of @orbit. */
SxPoincareSection sx_poincare_suggest(const SxOrbit *orbit, guint variable);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxCutter, sx_cutter_free)
