/* The Poincaré map: follows orbits until they come back to a section. It belongs to one thread. */
#pragma once

#include "analysis/equilibria/equilibrium.h"
#include "integrate/record/orbit.h"
#include "model/tape/evaluator.h"

#define SX_MAX_RETURNS 32

/* The states where @variable is @level. If @side is not 0, only those where @along lies on that
 * side of @origin: in the plane that is a half-line, and a return is a whole turn round its end
 * without a reset. If @period is not 0, the section is instead in time: at each multiple of it.
 * If @turn is not 0, @variable is an angle, and a return is the first gain of one more such turn.
 */
typedef struct {
    guint variable;
    double level;
    int side;
    guint along;
    double origin;
    double period;
    double turn; /* negative for a downward rotation */
} SxSection;

/* The section for rotations round @angle, upward if @way is +1 and downward if it is -1. */
SxSection sx_section_round(const SxSearch *search, guint angle, int way);

/* How far @step lies above the level of the section in @data. It is an SxStepFunction. */
double sx_section_height(const SxStep *step, double theta, gpointer data);

typedef enum {
    SX_ACCURACY_COARSE, /* for transients */
    SX_ACCURACY_ROUGH,  /* for scanning */
    SX_ACCURACY_FAIR,   /* for results on long orbits */
    SX_ACCURACY_FINE,   /* for results */
    SX_N_ACCURACIES,
} SxAccuracy;

/* An orbit from @start through a number of returns to the section. */
typedef struct {
    SxSection section;
    const double *start;
    int direction; /* of time: +1 or -1 */
    int sense;     /* +1 counts upward crossings; 0 those in the sense of a start on the section */
    guint wanted;  /* returns, at most SX_MAX_RETURNS */

    /* Results; the arrays last until the map's next run. */
    guint count;
    guint steps;
    const double *times;
    const double *states;
    double error;              /* a generous bound, relative to sx_return_map_scale() */
    const SxEquilibrium *sink; /* where it settled instead, or NULL */
} SxPassage;

typedef struct SxPassageState SxPassageState;

typedef struct {
    const SxSearch *search;
    double max_excess; /* orbits that get this many widths outside the box are given up */

    /* Private. */
    double max_time;
    guint n;
    double work;
    SxFlow *flows[SX_N_ACCURACIES];
    SxEvaluator *rates;
    GPtrArray *sinks[2]; /* of backward and forward orbits */
    double *state;

    /* Of the last run. */
    SxPassage *passages;
    SxPassageState *tracking;
    double *results;
} SxReturnMap;

/* An orbit is given up when it settles on one of @equilibria (which may be NULL), circles
 * elsewhere, goes far away, or has run for @max_time. */
SxReturnMap *sx_return_map_new(const SxSearch *search, const GPtrArray *equilibria,
                               double max_time);
void sx_return_map_free(SxReturnMap *self);

void sx_return_map_run(SxReturnMap *self, SxPassage *passages, guint count, SxAccuracy accuracy);

/* Runs one passage to a section in space, and returns its orbit up to the last return; NULL if it
 * makes fewer than are wanted. */
SxOrbit *sx_return_map_trace(SxReturnMap *self, SxPassage *passage, SxAccuracy accuracy);

/* The size against which the error of a variable at @value is kept small. */
double sx_return_map_scale(const SxReturnMap *self, guint variable, double value);

/* Whether it is cancelled or has used up its allowance of steps; nothing returns after that. */
gboolean sx_return_map_must_stop(const SxReturnMap *self);

/* The orbit from @start; NULL if it ends early. */
SxOrbit *sx_return_map_record(SxReturnMap *self, const double *start, double duration,
                              SxAccuracy accuracy);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxReturnMap, sx_return_map_free)
