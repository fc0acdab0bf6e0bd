/* Tables in a graph. The piece between two knots is chosen by a floor(), so it is a switch like any
 * other: steps end at the knots, and each sees a polynomial. */
#pragma once

#include "model/graph/graph.h"
#include "model/table.h"

/* The values of @table, at @knots that increase. */
SxRoutine *sx_interpolant_new(const SxTable *table, const double *knots, const double *values);

/* What another tool needs to draw the same curve. In a table that repeats, the last knot is the
 * first of the next period. The slope is that of the smooth interpolant. */
typedef struct {
    double point;
    double value;
    double slope;
} SxKnot;

/* Free them with g_free(). */
SxKnot *sx_interpolant_copy_knots(const SxRoutine *routine, guint *count);

/* Gives a table's formula at a knot. */
typedef const SxNode *(*SxKnotFormula)(const SxNode *knot, gpointer data);

/* @formula serves only if @table has no values of its own. */
const SxNode *sx_interpolant_build(SxGraph *graph, const SxTable *table, const SxNode *argument,
                                   SxKnotFormula formula, gpointer data);
