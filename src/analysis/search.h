/* Where and how hard an analysis looks. */
#pragma once

#include "model/angles.h"
#include "model/system.h"

#include <gio/gio.h>
#include <math.h>

/* Which variables are confined to the box. The others are sought at all sizes: see domain.h. */
typedef enum {
    SX_REACH_RANGES, /* those with a range of their own */
    SX_REACH_BOX,    /* all */
    SX_REACH_ALL,    /* none */
} SxReach;

typedef struct {
    SxSystem *system;
    const SxRange *box; /* a range for each variable; edges included */
    double tolerance;   /* relative; 0 for the default */
    GCancellable *cancellable;
    guint threads; /* for work that is shared out; 0 for all cores */

    /* For use during a drag. The search stops at some dozens of equilibria, takes weak foci for
     * centres, and follows manifolds only well enough for the eye. */
    gboolean quick;

    SxReach reach;
} SxSearch;

static inline guint
sx_search_dimension(const SxSearch *self)
{
    return sx_system_get_dimension(self->system);
}

static inline double
sx_search_width(const SxSearch *self, guint variable)
{
    return self->box[variable].hi - self->box[variable].lo;
}

/* The length of a turn of @variable; 0 unless it is an angle. */
static inline double
sx_search_turn(const SxSearch *self, guint variable)
{
    const double *turns = sx_system_get_turns(self->system);

    return turns ? turns[variable] : 0;
}

/* @to − @from; for an angle, the short way round. */
static inline double
sx_search_difference(const SxSearch *self, guint variable, double from, double to)
{
    return sx_angle_difference(to - from, sx_search_turn(self, variable));
}

gboolean sx_search_is_cancelled(const SxSearch *self);

/* The number of switches at which the rates may jump. */
guint sx_search_n_jumps(const SxSearch *self);

/* Lengths in box widths: the largest over the variables. */
double sx_search_length(const SxSearch *self, const double *vector);
double sx_search_distance(const SxSearch *self, const double *a, const double *b);

/* Whether the distance is less than @radius; quick when it is far more. */
static inline gboolean
sx_search_is_near(const SxSearch *self, const double *a, const double *b, double radius)
{
    return fabs(sx_search_difference(self, 0, a[0], b[0])) < radius * sx_search_width(self, 0) &&
           sx_search_distance(self, a, b) < radius;
}

/* How far @state lies outside the box; 0 inside. An angle is never outside. */
double sx_search_excess(const SxSearch *self, const double *state);

/* The scalar product of two vectors, each measured in box widths. */
double sx_search_dot(const SxSearch *self, const double *a, const double *b);

/* Number @index of a sequence that fills [0, 1) evenly, independently for each @axis. */
double sx_search_sequence(guint index, guint axis);

/* Point number @index of a sequence that fills the box evenly. */
void sx_search_scatter(const SxSearch *self, guint index, double *state);

/* The same, with some coordinates drawn towards 0, where populations have their fine structure. */
void sx_search_scatter_near_zero(const SxSearch *self, guint index, double *state);
