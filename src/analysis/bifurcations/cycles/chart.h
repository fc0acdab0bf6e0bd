/* The coordinates in which a cycle is followed: x in box widths, or the logarithm of that for a
 * population, which may dive far below the smallest double. Absent populations are left out. */
#pragma once

#include "analysis/bifurcations/family.h"
#include "model/tape/wide-evaluator.h"

typedef struct {
    SxFamily *family;
    guint m;          /* coordinates */
    guint *variables; /* the one behind each coordinate, then the absent ones */
    int *signs;       /* for each coordinate: 0 if it is linear, else the sign of its variable */

    GArray *field;
    SxEvaluator *guards;   /* NULL unless the rates can jump */
    SxEvaluator *triggers; /* NULL if there are none */

    /* NULL unless a population without a factor of its own goes by its logarithm. */
    SxWideEvaluator *wide_rates;
    SxWideEvaluator *wide_jacobian;
} SxChart;

/* The chart that suits @solution and those near it. */
SxChart *sx_chart_new(SxFamily *family, const SxSolution *solution);
void sx_chart_free(SxChart *self);

void sx_chart_enter(const SxChart *self, const double *state, const double *logs, double *point);
void sx_chart_leave(const SxChart *self, const double *point, double *state, double *logs);

/* How much a change in a coordinate at @value counts: as in box widths, but a dive counts too. */
double sx_chart_weight(const SxChart *self, guint coordinate, double value);

/* The field at a point is the rates of the coordinates, the growth of the absent variables, and
 * for each coordinate a row of m + 1 derivatives, the last by the level. */
static inline gsize
sx_chart_field_size(const SxChart *self)
{
    return self->family->n + self->m * (self->m + 1);
}

static inline const double *
sx_chart_field_row(const SxChart *self, const double *field, guint coordinate)
{
    return field + self->family->n + coordinate * (self->m + 1);
}

/* The fields at @count points, good until the next call; NULL if any is undefined. */
const double *sx_chart_evaluate(SxChart *self, const double *points, guint count, double level);

/* Whether a curve through @points crosses a jump in the rates, a reset or a threshold. */
gboolean sx_chart_meets_switch(SxChart *self, const double *points, guint count, double level);
