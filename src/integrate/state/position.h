/* The state of one orbit, in the coordinates in which it is integrated. The coordinate u of a
 * variable is the variable itself, its logarithm, or the logarithm of its distance from a level. */
#pragma once

#include "base/arena.h"
#include "integrate/step.h"
#include "model/structure/invariant-levels.h"
#include "numerics/wide.h"

#include <math.h>

#define SX_NOT_SLIDING (-1)

/* A variable beyond this has escaped. The rest of the doubles is left for sums and slopes. */
#define SX_ESCAPE_LIMIT 1e300
#define SX_ESCAPE_LOG (300 * G_LN10)

/* An error is relative at most down to here, where doubles begin to lose digits. */
#define SX_LEAST_FLOOR 1e-290

/* A variable that may pass through 0 has this share of its peak as a floor, see error-floor.h. */
#define SX_SHARE_OF_PEAK 1e-3

/* An error in ln x is a relative one in x already; this share of |ln x| allows for rounding. */
#define SX_WEIGHT_OF_LOG 1e-5

/* Below this share of its peak, a variable's floor is out of date. */
#define SX_DEEP_FALL 1e-5

/* Below this a population is low. A product of four larger ones is still a double. */
#define SX_LOW 1e-70
#define SX_LOW_LOG (-70 * G_LN10)

/* A variable is near a level from the first to the second of these distances, as shares of the
 * level's room; see near-level.h. */
#define SX_LEVEL_ENTRY (1. / 16)
#define SX_LEVEL_EXIT (1. / 8)

typedef struct {
    double u;                      /* ln |x − level| if it has a sign, and otherwise x */
    int sign;                      /* as in SxPiece */
    const SxInvariantLevel *level; /* that it is near, see near-level.h; NULL for 0 */
    gboolean still;                /* it is at its level and stays so, unless a reset moves it */
    gboolean extinct;
    gboolean population;
    gboolean may_underflow; /* it has a sign only while it underflows; see underflow.h */
    gboolean under_root;    /* it cannot be below 0, so the equations read an overshoot as 0 */
    gboolean low;           /* it is below SX_LOW; see underflow.h */
    double peak;            /* the greatest |u| since its floor was last set */
    double least_floor;
} SxCoordinate;

/* A reset that has turned the orbit back at a switch, as a floor does a ball. */
typedef struct {
    guint index; /* of the switch */
    double time;
    double interval; /* since the one before, if that was at the same switch, or else NaN */
    guint stalls;    /* how many have been too low to measure, and no shorter than the one before */
    gboolean pending; /* the orbit has yet to cross back */
} SxRebound;

typedef struct {
    SxSystem *system;
    gboolean uses_logs;
    guint dimension;
    double time;
    double direction; /* 1 or −1 */
    SxCoordinate *coordinates;
    const SxInvariantLevel *levels; /* that variables may be measured from; none at first */
    guint n_levels;
    gboolean watches_logs; /* it matters whether a variable with a factor of its own is low */
    double *modes;         /* one for each switch */
    int sliding;           /* the switch that it slides along, whose mode is then the lower one */
    SxRebound rebound;     /* the last */
    struct SxDelayHistory *history; /* of an orbit of a delay equation; else NULL */
    gboolean *triggered;            /* whether each trigger's condition held when last looked at */
} SxPosition;

/* Borrows @system. */
SxPosition *sx_position_new(SxArena *arena, SxSystem *system, gboolean uses_logs);

/* The caller must then set the modes and arm the triggers. Without a @state it starts at 0. */
void sx_position_start(SxPosition *self, const double *state, double time, double direction);

double sx_position_get(const SxPosition *self, guint variable);

SxWide sx_position_get_wide(const SxPosition *self, guint variable);

/* Has no effect on a variable that is extinct. */
void sx_position_set(SxPosition *self, guint variable, double value);
void sx_position_extinguish(SxPosition *self, guint variable);

/* Whether some variable moves, and is not followed by its logarithm. */
gboolean sx_position_has_plain(const SxPosition *self);

/* Moves the variables under roots that a step has left below 0 back to 0. Returns whether there
 * were any. */
gboolean sx_position_restore_positive(SxPosition *self);

void sx_position_move(SxPosition *self, const SxStep *step, double theta);

/* A step of length zero, held in @pieces. */
SxStep sx_position_as_step(const SxPosition *self, SxPiece *pieces);

/* The variable's value when the coordinate is @u. */
static inline double
sx_coordinate_value(const SxCoordinate *self, double u)
{
    return self->sign ? (self->level ? self->level->value : 0) + self->sign * exp(u) : u;
}

/* A piece that stays where the coordinate is. */
SxPiece sx_coordinate_piece(const SxCoordinate *self);

/* Whether the rates have no value at @state because some part of them is too large for a double. */
gboolean sx_rates_overflow(SxSystem *system, double time, const double *state);

/* The error in u is measured against |u| plus this. */
double sx_coordinate_error_floor(const SxCoordinate *self);

/* The same for a coordinate that has no sign. */
static inline double
sx_error_floor(gboolean living_population, double peak, double least_floor)
{
    return (living_population ? 0 : SX_SHARE_OF_PEAK * peak) + least_floor;
}

/* The share of its peak below which its floor is out of date; 0 if it has no floor to lower. */
static inline double
sx_coordinate_deep_fall(const SxCoordinate *self)
{
    return self->sign || (self->population && self->u >= 0 && self->least_floor == SX_LEAST_FLOOR)
               ? 0
               : SX_DEEP_FALL;
}

static inline gboolean
sx_coordinate_escapes(const SxCoordinate *self, double u)
{
    return self->sign ? u > SX_ESCAPE_LOG : fabs(u) > SX_ESCAPE_LIMIT;
}
