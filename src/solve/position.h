/* Where one orbit stands, in the coordinates in which it is solved. */
#pragma once

#include "model/system.h"
#include "solve/step.h"

#include <math.h>

#define SX_NOT_SLIDING (-1)

/* A population's error is relative down to here, where doubles begin to lose digits. */
#define SX_LEAST_POPULATION 1e-290

/* Other variables pass through 0, so their error is relative only down to a share of their
 * size: the largest that they have had, within these shares of the box. */
#define SX_SHARE_OF_SIZE 1e-3
#define SX_LEAST_SIZE 1e-6

typedef struct {
    double u;       /* ln |x| if it has a sign, and otherwise x */
    int sign;       /* as in SxPiece */
    gboolean still; /* it is 0 and stays so, unless a reset moves it */
    gboolean extinct;
    gboolean population;
    gboolean may_sink; /* it has a sign only in a trough, see trough.h */
    double width;      /* of the box */
    double limit;      /* an orbit has escaped when u, or −u if there is no sign, lies beyond */
    double peak;       /* the greatest |u| so far */
} SxCoordinate;

typedef struct {
    SxSystem *system;
    gboolean uses_logs;
    guint dimension;
    double time;
    double direction; /* 1 or −1 */
    SxCoordinate *coordinates;
    double *modes;       /* one for each switch */
    int sliding;         /* the switch that it slides along, whose mode is then the lower one */
    gboolean *triggered; /* whether each trigger's condition held when last looked at */
} SxPosition;

/* The size beyond which a variable with this range has escaped. */
double sx_escape_limit(SxRange range);

/* Borrows @system. */
SxPosition *sx_position_new(SxSystem *system, gboolean uses_logs);
void sx_position_free(SxPosition *self);

/* Leaves the modes and triggers to be settled. Without a @state it starts at 0. */
void sx_position_start(SxPosition *self, const double *state, double time, double direction);

/* Moves a position that has just started to where @pieces begin. */
void sx_position_resume(SxPosition *self, const SxPiece *pieces);

double sx_position_get(const SxPosition *self, guint variable);

/* Has no effect on a variable that is extinct. */
void sx_position_set(SxPosition *self, guint variable, double value);
void sx_position_extinguish(SxPosition *self, guint variable);

void sx_position_move(SxPosition *self, const SxStep *step, double theta);

/* A step of length zero, held in @pieces. */
SxStep sx_position_as_step(const SxPosition *self, SxPiece *pieces);

/* A piece that stays where the coordinate is. */
SxPiece sx_coordinate_piece(const SxCoordinate *self);

/* The error in u is measured against |u| plus this. */
double sx_coordinate_error_floor(const SxCoordinate *self);

/* The same for one that has no sign. */
static inline double
sx_error_floor(gboolean living_population, double peak, double width)
{
    double size = MIN(MAX(peak, SX_LEAST_SIZE * width), width);

    return living_population ? SX_LEAST_POPULATION : SX_SHARE_OF_SIZE * size;
}

static inline gboolean
sx_coordinate_escapes(const SxCoordinate *self, double u)
{
    return (self->sign ? u : fabs(u)) > self->limit;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxPosition, sx_position_free)
