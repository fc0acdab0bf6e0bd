/* A map that is given by a function with a Jacobian, and its periodic points. It may be a model's
 * own map, or one that a flow induces. It belongs to one thread. */
#pragma once

#include "base/arena.h"
#include "model/system.h"
#include "numerics/eigen.h"

#define SX_MAX_MAP_PERIOD 256

/* A point is a state followed by the values of the free parameters. The Jacobian has a row for each
 * variable and a column for each entry of the point. @step counts from 0. Returns FALSE where the
 * map has no value. */
typedef gboolean (*SxMapFunction)(const double *point, guint step, double *image, double *jacobian,
                                  gpointer data);

typedef struct {
    guint n;
    guint n_inputs; /* the length of a point */
    guint rhythm;   /* the map repeats itself after so many steps, so every period is a multiple */
    double error;   /* of its Jacobian, if that is more than rounding */
    double stride;  /* above 1 for a costly map, which gets longer steps and a shorter cascade */

    const double *turns; /* as sx_system_get_turns() */

    /* Of the last iteration. */
    double *nodes;               /* the states from the first to the last, both included */
    double *derivative;          /* of the last by the point, n × n_inputs */
    double complex *multipliers; /* once asked for; the largest first */
    gboolean vanishes;           /* a population stays very rare; only the function can tell */
    gboolean too_steep;          /* for its Jacobian to be of use; likewise */

    /* Private. */
    SxMapFunction function;
    gpointer data;
    double *point;
    double *jacobian;
    double *product;
} SxSmoothMap;

SxSmoothMap *sx_smooth_map_new(SxArena *arena, guint n, guint n_parameters, SxMapFunction function,
                               gpointer data);

/* The map of a model. Any variables of @system beyond the model's are the free parameters. */
SxSmoothMap *sx_smooth_map_of_system(SxArena *arena, SxSystem *system);

/* 1 for a map that does not read the time. Otherwise its `period`, or 0 if that is missing or not a
 * whole number. */
guint sx_map_get_rhythm(const SxSystem *system);

/* Takes up to SX_MAX_MAP_PERIOD @steps from @point, and returns whether all is finite. */
gboolean sx_smooth_map_iterate(SxSmoothMap *self, const double *point, guint steps);

static inline const double *
sx_smooth_map_node(const SxSmoothMap *self, guint step)
{
    return self->nodes + (gsize)step * self->n;
}

/* How far @variable has moved in so many steps of the last iteration, less whole turns. */
double sx_smooth_map_get_move(const SxSmoothMap *self, guint steps, guint variable);

/* Writes the n × n derivative by the state alone. */
void sx_smooth_map_get_monodromy(const SxSmoothMap *self, double *matrix);

/* Finds the multipliers of the last iteration, and returns the largest modulus; NaN on failure. */
double sx_smooth_map_find_multipliers(SxSmoothMap *self);

/* Moves the state of @point onto an orbit of that period by Newton's method, with steps measured in
 * @scales. Returns the least period of that orbit, and leaves it as the last iteration; or 0. */
guint sx_smooth_map_find_periodic_point(SxSmoothMap *self, const double *scales, double *point,
                                        guint period);
