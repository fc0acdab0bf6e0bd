/* A periodic solution in scaled coordinates, as a polynomial in time on each interval of a mesh. */
#pragma once

#include "analysis/bifurcations/cycles/collocation/scaled-field.h"
#include "integrate/step.h"

/* The degree of the polynomials, and so the number of evenly spaced nodes in an interval. */
#define SX_DEGREE 4

/* A "change" of a cycle is an array with an entry for each coordinate of each node, then one for
 * the logarithm of the period, and one for each scaled parameter. */
typedef struct {
    SxScaledSystem *scaled;
    guint n_intervals;
    guint n_nodes;
    guint n_values;   /* coordinates of all nodes, and so the index of the period in a change */
    guint n_unknowns; /* the entries of a change */
    guint n_sweeps;
    double scaled_values[SX_MAX_SWEEPS];

    /* Of a forced solution: how many of the forcing's periods it lasts, and the time of its first
     * node in those. */
    guint n_forcing_periods;
    double phase;

    double *durations;
    double *nodes;   /* m coordinates each; the last interval ends on the first node */
    double *tangent; /* the change along the branch; with two parameters, one across it follows */
} SxPeriodicSolution;

/* A new one is all zeros. Free these with g_free(). */
SxPeriodicSolution *sx_periodic_solution_new(SxScaledSystem *scaled, guint n_intervals);
SxPeriodicSolution *sx_periodic_solution_copy(const SxPeriodicSolution *self);

/* A new one with the parameters and the timing of @self, on @n_intervals in @scaled. */
SxPeriodicSolution *sx_periodic_solution_new_like(const SxPeriodicSolution *self,
                                                  SxScaledSystem *scaled, guint n_intervals);

/* Two turns of @self. */
SxPeriodicSolution *sx_periodic_solution_double(const SxPeriodicSolution *self);

/* The first half of @self, which should be close to two turns of a shorter cycle. */
SxPeriodicSolution *sx_periodic_solution_halve(const SxPeriodicSolution *self);

static inline double *
sx_periodic_solution_tangent(const SxPeriodicSolution *self, guint index)
{
    return self->tangent + index * self->n_unknowns;
}

double sx_periodic_solution_period(const SxPeriodicSolution *self);

/* The phases of the forcing at the mesh points, the end included. Free them with g_free(). */
double *sx_periodic_solution_find_phases(const SxPeriodicSolution *self);

/* Writes the nodes' values at @count times, which are spread evenly over a forced solution from the
 * start of a period of the forcing. */
void sx_periodic_solution_read_evenly(const SxPeriodicSolution *self, guint count, double *points);

/* The polynomial of a coordinate of @values, which are the nodes or a change. */
SxPiece sx_periodic_solution_piece(const SxPeriodicSolution *self, const double *values,
                                   guint interval, guint coordinate);

/* Writes @values at @theta of an interval, from 0 to 1. */
void sx_periodic_solution_read(const SxPeriodicSolution *self, const double *values, guint interval,
                               double theta, double *point);

/* Writes the derivative by time at each node. */
void sx_periodic_solution_velocities(const SxPeriodicSolution *self, double *velocities);

/* The least and the greatest that a coordinate is at a node. */
SxRange sx_periodic_solution_range(const SxPeriodicSolution *self, guint coordinate);

/* The largest range of a coordinate, weighted by sx_scaled_system_weight(). A forced solution
 * may be constant, and then counts as moderately large. */
double sx_periodic_solution_size(const SxPeriodicSolution *self);

/* With the same weights, how far it is from being an equilibrium, or two turns of a shorter cycle.
 */
double sx_periodic_solution_amplitude(const SxPeriodicSolution *self);
