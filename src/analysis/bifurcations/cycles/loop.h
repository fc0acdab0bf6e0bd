/* A closed curve in a chart, as a polynomial in time on each interval of a mesh. */
#pragma once

#include "analysis/bifurcations/cycles/chart.h"
#include "integrate/step.h"

/* The degree of the polynomials, and so the nodes to an interval, which are evenly spaced. */
#define SX_DEGREE 4

/* A "change" of a loop is an array with an entry for each coordinate of each node, then one for
 * the logarithm of the period, and one for the level. */
typedef struct {
    SxChart *chart;
    guint n_intervals;
    double level;
    double *durations;
    double *nodes;   /* m coordinates each; the last interval ends on the first node */
    double *tangent; /* the change along the branch */
} SxLoop;

/* All is 0. Free these with g_free(). */
SxLoop *sx_loop_new(SxChart *chart, guint n_intervals);
SxLoop *sx_loop_copy(const SxLoop *self);

/* Two turns of @self. */
SxLoop *sx_loop_double(const SxLoop *self);

static inline guint
sx_loop_n_nodes(const SxLoop *self)
{
    return SX_DEGREE * self->n_intervals;
}

/* Where the period's entry stands in a change. */
static inline guint
sx_loop_n_values(const SxLoop *self)
{
    return sx_loop_n_nodes(self) * self->chart->m;
}

double sx_loop_period(const SxLoop *self);

/* The polynomial of a coordinate of @values, which are the nodes or a change. */
SxPiece sx_loop_piece(const SxLoop *self, const double *values, guint interval, guint coordinate);

/* Writes @values at @theta of an interval, from 0 to 1. */
void sx_loop_read(const SxLoop *self, const double *values, guint interval, double theta,
                  double *point);

/* Writes the derivative by time at each node. */
void sx_loop_velocities(const SxLoop *self, double *velocities);

/* The least and the greatest that a coordinate is at a node. */
SxRange sx_loop_range(const SxLoop *self, guint coordinate);

/* The largest range of a coordinate, weighted as by the chart. */
double sx_loop_size(const SxLoop *self);

/* Likewise, how far the second half of the period is from repeating the first. */
double sx_loop_asymmetry(const SxLoop *self);
