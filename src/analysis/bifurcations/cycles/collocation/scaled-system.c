#include "analysis/bifurcations/cycles/collocation/scaled-system.h"

#include "base/lanes.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define ABSENT 1e-12 /* box widths */
#define CONSTANT 1e-7
#define ROOMY 0.02
#define NARROWED_WIDTH 5 /* times the span of the cycles */
#define DEPTH_WEIGHT 0.2

/* Of one coordinate's @values into its variable's, in place. */
typedef struct {
    double *values;
    double *logs;
    gboolean wants_logs;
    int sign;
    double width; /* with that sign */
} Conversion;

SxScaledSystem *
sx_scaled_system_new(SxFamily *family, const SxSolution *solution)
{
    SxScaledSystem *self = g_new0(SxScaledSystem, 1);
    SxSystem *system = family->extended;
    gboolean positive = TRUE;

    self->family = family;
    self->variables = g_new(guint, family->n);
    self->widths = g_memdup2(family->widths, family->n * sizeof(double));
    self->signs = g_new0(int, family->n);
    for (guint i = 0; i < family->n; i++)
        positive &= !sx_system_is_population(system, i) || solution->extents[i].min >= 0;
    for (guint i = 0, last = family->n; i < family->n; i++) {
        SxExtent extent = solution->extents[i];
        gboolean tiny = fmax(-extent.min, extent.max) < ABSENT * family->widths[i];

        if (sx_system_is_proportional(system, i) && tiny) {
            self->variables[--last] = i;
            continue;
        }
        if (sx_system_is_proportional(system, i))
            self->signs[self->m] = extent.max > 0 ? 1 : -1;
        else if (positive && sx_system_is_population(system, i) && isfinite(extent.log_min) &&
                 !tiny)
            self->signs[self->m] = 1;
        self->variables[self->m++] = i;
    }
    for (guint k = 0; k < self->m && !self->wide_rates; k++) {
        if (sx_scaled_system_divides(self, k)) {
            self->wide_rates = sx_wide_evaluator_new(system, SX_FORMULA_REDUCED_RATES);
            self->wide_jacobian = sx_wide_evaluator_new(system, SX_FORMULA_REDUCED_JACOBIAN);
        }
    }
    self->n_multipliers = self->m - !family->is_forced;
    self->n_all_multipliers = family->n - !family->is_forced;
    self->parameters.scaled_values[0] = NAN;
    self->row_size = self->m + family->n_sweeps;
    self->field_size = family->n + self->m * self->row_size;
    self->field = g_array_new(FALSE, FALSE, sizeof(double));
    if (sx_search_n_jumps(&(SxSearch){system}) > 0)
        self->guards = sx_evaluator_new(system, SX_FORMULA_LOCKED_RATES, family->lanes);
    if (sx_system_has_triggers(system))
        self->triggers = sx_evaluator_new(system, SX_FORMULA_TRIGGERS, family->lanes);
    return self;
}

void
sx_scaled_system_free(SxScaledSystem *self)
{
    g_clear_pointer(&self->guards, sx_evaluator_free);
    g_clear_pointer(&self->triggers, sx_evaluator_free);
    g_clear_pointer(&self->wide_rates, sx_wide_evaluator_free);
    g_clear_pointer(&self->wide_jacobian, sx_wide_evaluator_free);
    g_array_unref(self->field);
    g_free(self->variables);
    g_free(self->widths);
    g_free(self->signs);
    g_free(self);
}

/* In widths; 0 for a logarithm. */
static double
measure_span(const SxScaledSystem *self, guint coordinate, const SxSolution *const *cycles,
             guint count)
{
    guint i = self->variables[coordinate];
    double span = 0;

    for (guint c = 0; c < count && !self->signs[coordinate]; c++)
        span =
            fmax(span, (cycles[c]->extents[i].max - cycles[c]->extents[i].min) / self->widths[i]);
    return span;
}

/* A constant coordinate shows no size of its own, so it is narrowed like the widest. */
gboolean
sx_scaled_system_narrow(SxScaledSystem *self, const SxSolution *const *cycles, guint count)
{
    gboolean narrowed = FALSE;
    double widest = 0;

    for (guint k = 0; k < self->m; k++)
        widest = fmax(widest, measure_span(self, k, cycles, count));
    for (guint k = 0; k < self->m; k++) {
        double own = measure_span(self, k, cycles, count), span = own > CONSTANT ? own : widest;

        if (!self->signs[k] && span > CONSTANT && span < ROOMY) {
            self->widths[self->variables[k]] *= NARROWED_WIDTH * span;
            narrowed = TRUE;
        }
    }
    return narrowed;
}

guint
sx_scaled_system_find(const SxScaledSystem *self, guint variable)
{
    guint index = 0;

    while (self->variables[index] != variable)
        index++;
    return index;
}

void
sx_scaled_system_from_state(const SxScaledSystem *self, const double *state, const double *logs,
                            double *point)
{
    for (guint k = 0; k < self->m; k++) {
        guint i = self->variables[k];

        if (self->signs[k] == 0)
            point[k] = state[i] / sx_scaled_system_get_width(self, k);
        else
            point[k] = (self->signs[k] > 0 ? logs[i] : log(-state[i])) -
                       log(sx_scaled_system_get_width(self, k));
    }
}

SX_KERNEL void
convert(const Conversion *self, guint count)
{
    double *values = self->values, width = self->width, log_width = log(fabs(width));

    if (self->sign == 0) {
        SX_EACH_LANE (lane, count)
            values[lane] *= width;
    } else {
        SX_EACH_LANE (lane, count) {
            self->logs[lane] = self->sign > 0 ? values[lane] + log_width : NAN;
            values[lane] = width * sx_lane_exp(values[lane]);
        }
    }
    SX_EACH_LANE (lane, self->sign == 0 && self->wants_logs ? count : 0) {
        double logarithm = sx_lane_log(values[lane]);

        self->logs[lane] = values[lane] >= DBL_MIN ? logarithm
                           : values[lane] >= 0     ? -INFINITY
                                                   : NAN;
    }
}

SX_DEFINE_KERNEL_VARIANTS(convert, const Conversion *);

void
sx_scaled_system_to_variable(const SxScaledSystem *self, guint coordinate, const double *points,
                             guint count, double *values, double *logs)
{
    int sign = self->signs[coordinate];
    SxRow unused;

    for (gsize lane = 0; lane < sx_lanes_pad(count); lane++)
        values[lane] =
            coordinate < self->m && lane < count ? points[lane * self->m + coordinate] : 0;
    convert_for[self->family->vectors](
        &(Conversion){values, logs ? logs : unused, logs != NULL, sign,
                      (sign < 0 ? -1 : 1) * sx_scaled_system_get_width(self, coordinate)},
        count);
}

void
sx_scaled_system_to_states(const SxScaledSystem *self, const double *points, guint count,
                           gsize stride, double *states, double *logs)
{
    SxRow values, logarithms;

    for (gsize first = 0; first < count; first += SX_LANES) {
        guint lanes = (guint)MIN(SX_LANES, count - first);

        for (guint k = 0; k < self->family->n; k++) {
            sx_scaled_system_to_variable(self, k, points + first * self->m, lanes, values,
                                         logarithms);
            for (gsize lane = 0, at = first * stride + self->variables[k]; lane < lanes;
                 lane++, at += stride) {
                states[at] = values[lane];
                logs[at] = logarithms[lane];
            }
        }
    }
}

SX_KERNEL double
weigh_logarithm(double value)
{
    return sx_lane_exp(MIN(value, 0)) + DEPTH_WEIGHT / (2 + fabs(value));
}

double
sx_scaled_system_weight(const SxScaledSystem *self, guint coordinate, double value)
{
    return self->signs[coordinate] ? weigh_logarithm(value) : 1;
}

SX_KERNEL void
weigh_logarithms(double *values, guint count)
{
    SX_EACH_LANE (lane, count)
        values[lane] = weigh_logarithm(values[lane]);
}

SX_DEFINE_KERNEL_VARIANTS(weigh_logarithms, double *);

void
sx_scaled_system_weigh(const SxScaledSystem *self, const double *points, guint count,
                       double *weights)
{
    gsize size = (gsize)count * self->m;
    gboolean has_logarithm = FALSE;

    for (guint i = 0; i < self->m; i++)
        has_logarithm |= self->signs[i];
    memcpy(weights, points, size * sizeof(double));
    if (has_logarithm)
        weigh_logarithms_for[self->family->vectors](weights, (guint)size);
    for (guint i = 0; i < self->m; i++) {
        for (gsize k = i; !self->signs[i] && k < size; k += self->m)
            weights[k] = 1;
    }
}
