#include "analysis/bifurcations/cycles/collocation/scaled-field.h"

#include "integrate/state/underflow.h"
#include "numerics/vector.h"

#include <math.h>
#include <string.h>

#define DIFFERENCE 1e-7
#define POINT_WORK 40
#define WIDE_POINT_WORK 200

static void
find_period(SxFamily *family, SxScaledParameters *parameters)
{
    parameters->period = sx_family_find_period(family, parameters->values);
    for (guint k = 0; k < family->n_sweeps; k++) {
        SxScaledParameters moved = *parameters;

        moved.values[k] += DIFFERENCE * moved.slopes[k];
        parameters->period_slopes[k] =
            log(sx_family_find_period(family, moved.values) / moved.period) / DIFFERENCE;
    }
}

const SxScaledParameters *
sx_scaled_system_unscale(SxScaledSystem *self, const double *scaled_values)
{
    SxFamily *family = self->family;
    SxScaledParameters *parameters = &self->parameters;
    gboolean is_known = TRUE;

    for (guint k = 0; k < family->n_sweeps; k++)
        is_known &= parameters->scaled_values[k] == scaled_values[k];
    if (is_known)
        return parameters;
    for (guint k = 0; k < family->n_sweeps; k++) {
        parameters->scaled_values[k] = scaled_values[k];
        parameters->values[k] = sx_sweep_unscale(&family->sweeps[k], scaled_values[k]);
        parameters->slopes[k] = sx_sweep_slope(&family->sweeps[k], parameters->values[k]);
    }
    if (family->is_forced)
        find_period(family, parameters);
    return parameters;
}

static double
get_time(const SxScaledParameters *parameters, const double *phases, gsize point)
{
    return parameters->period > 0 ? parameters->period * phases[point] : 0;
}

static void
load(const SxScaledSystem *self, SxEvaluator *evaluator, const double *points, guint count,
     const SxScaledParameters *parameters)
{
    for (guint k = 0; k < self->family->n_sweeps; k++) {
        double *values = sx_evaluator_variable(evaluator, self->family->n + k);

        for (guint lane = 0; lane < count; lane++)
            values[lane] = parameters->values[k];
    }
    for (guint k = 0; k < self->family->n; k++)
        sx_scaled_system_to_variable(self, k, points, count,
                                     sx_evaluator_variable(evaluator, self->variables[k]), NULL);
}

static void
read_row(const SxScaledSystem *self, guint k, guint count, const double *slopes, double *fields)
{
    const SxFamily *family = self->family;
    guint i = self->variables[k], m = self->m, n = family->n;
    gsize size = self->field_size;
    const double *rates = sx_evaluator_output(family->rates, i);
    const double *own = sx_evaluator_variable(family->rates, i);
    gboolean divided = sx_scaled_system_divides(self, k);
    double factors[SX_LANES];
    double *row = fields + n + k * self->row_size;

    for (guint lane = 0; lane < count; lane++) {
        factors[lane] = divided                    ? 1 / own[lane]
                        : k >= m || self->signs[k] ? 1
                                                   : 1 / sx_scaled_system_get_width(self, k);
        fields[lane * size + k] = rates[lane] * factors[lane];
    }
    for (guint j = 0; k < m && j < self->row_size; j++) {
        guint column = j < m ? self->variables[j] : n + j - m;
        const double *derivatives =
            sx_evaluator_output(family->jacobian, i * (n + family->n_sweeps) + column);
        const double *inputs = sx_evaluator_variable(family->rates, column);
        gboolean logarithmic = j < m && self->signs[j];
        double unit = j < m ? sx_scaled_system_get_width(self, j) : slopes[j - m];

        for (guint lane = 0; lane < count; lane++)
            row[lane * size + j] =
                derivatives[lane] * ((logarithmic ? inputs[lane] : unit) * factors[lane]);
    }
    for (guint lane = 0; divided && lane < count; lane++)
        row[lane * size + k] -= fields[lane * size + k];
}

/* The same field as read_row() gives, where the populations or their products underflow. */
static void
evaluate_in_trough(SxScaledSystem *self, const double *point, double time,
                   const SxScaledParameters *parameters, double *field)
{
    const SxFamily *family = self->family;
    const double *slopes = parameters->slopes;
    guint m = self->m, n = family->n;
    SxWide *state = sx_wide_evaluator_variables(self->wide_rates);

    for (guint k = 0; k < family->n_sweeps; k++)
        state[n + k] = sx_wide(parameters->values[k]);
    for (guint k = 0; k < m; k++)
        state[self->variables[k]] =
            self->signs[k]
                ? sx_wide_multiply(sx_wide(self->signs[k] * sx_scaled_system_get_width(self, k)),
                                   sx_wide_exp(point[k]))
                : sx_wide(sx_scaled_system_get_width(self, k) * point[k]);
    memcpy(sx_wide_evaluator_variables(self->wide_jacobian), state,
           (n + family->n_sweeps) * sizeof *state);
    sx_wide_evaluator_run(self->wide_rates, time);
    sx_wide_evaluator_run(self->wide_jacobian, time);

    for (guint k = 0; k < n; k++) {
        guint i = self->variables[k];
        SxWide unit =
            sx_scaled_system_divides(self, k)
                ? state[i]
                : sx_wide(k >= m || self->signs[k] ? 1 : sx_scaled_system_get_width(self, k));
        double *row = field + n + k * self->row_size;

        field[k] =
            sx_wide_value(sx_wide_divide(sx_wide_evaluator_output(self->wide_rates, i), unit));
        for (guint j = 0; k < m && j < self->row_size; j++) {
            guint column = j < m ? self->variables[j] : n + j - m;
            SxWide derivative =
                sx_wide_evaluator_output(self->wide_jacobian, i * (n + family->n_sweeps) + column);
            SxWide step =
                j < m && self->signs[j]
                    ? state[column]
                    : sx_wide(j < m ? sx_scaled_system_get_width(self, j) : slopes[j - m]);

            row[j] = sx_wide_value(sx_wide_divide(sx_wide_multiply(derivative, step), unit));
        }
        if (sx_scaled_system_divides(self, k))
            row[k] -= field[k];
    }
    self->family->work += WIDE_POINT_WORK * (double)self->field_size;
}

static void
evaluate_troughs(SxScaledSystem *self, const double *points, const double *phases, guint count,
                 const SxScaledParameters *parameters, double *fields)
{
    gsize m = self->m;
    g_autofree double *floors = g_new(double, m);

    for (guint k = 0; k < m; k++)
        floors[k] =
            self->signs[k] ? SX_LOW_LOG - log(sx_scaled_system_get_width(self, k)) : -INFINITY;
    for (gsize k = 0; k < count; k++) {
        gboolean is_low = FALSE;

        for (gsize i = 0; i < m; i++)
            is_low |= points[k * m + i] < floors[i];
        if (is_low)
            evaluate_in_trough(self, points + k * m, get_time(parameters, phases, k), parameters,
                               fields + k * self->field_size);
    }
}

static void
write_fields(SxScaledSystem *self, const double *points, const double *phases, guint count,
             const SxScaledParameters *parameters, double *fields)
{
    SxFamily *family = self->family;

    for (guint first = 0; first < count; first += family->lanes) {
        guint lanes = MIN(family->lanes, count - first);

        load(self, family->rates, points + first * self->m, lanes, parameters);
        for (guint i = 0; i < family->n + family->n_sweeps; i++)
            memcpy(sx_evaluator_variable(family->jacobian, i),
                   sx_evaluator_variable(family->rates, i), lanes * sizeof(double));
        if (family->is_forced) {
            double *times = sx_evaluator_time(family->rates);

            for (guint lane = 0; lane < lanes; lane++)
                times[lane] = get_time(parameters, phases, first + lane);
            memcpy(sx_evaluator_time(family->jacobian), times, lanes * sizeof(double));
        }
        sx_evaluator_run(family->rates, lanes);
        sx_evaluator_run(family->jacobian, lanes);
        for (guint k = 0; k < family->n; k++)
            read_row(self, k, lanes, parameters->slopes, fields + first * self->field_size);
    }
    if (self->wide_rates)
        evaluate_troughs(self, points, phases, count, parameters, fields);
    family->work += POINT_WORK * (double)count * (double)self->field_size;
}

/* A parameter that changes the period also moves the time at each phase. */
static void
add_change_of_period(SxScaledSystem *self, const double *points, const double *phases, guint count,
                     double *fields)
{
    SxScaledParameters longer = self->parameters;
    gsize size = self->field_size;
    g_autofree double *later = g_new0(double, count *size);

    longer.period *= 1 + DIFFERENCE;
    write_fields(self, points, phases, count, &longer, later);
    for (gsize at = 0; at < count * size; at += size) {
        for (guint i = 0; i < self->m; i++)
            sx_vector_add_scaled(self->family->n_sweeps,
                                 fields + at + self->family->n + i * self->row_size + self->m,
                                 (later[at + i] - fields[at + i]) / DIFFERENCE,
                                 longer.period_slopes);
    }
}

const double *
sx_scaled_system_evaluate(SxScaledSystem *self, const double *points, const double *phases,
                          guint count, const double *scaled_values)
{
    gsize size = count * self->field_size;
    const SxScaledParameters *parameters = sx_scaled_system_unscale(self, scaled_values);
    double *fields = (double *)(gpointer)g_array_set_size(self->field, (guint)size)->data;
    double sum = 0;

    if (self->family->is_forced && !(parameters->period > 0))
        return NULL;
    write_fields(self, points, phases, count, parameters, fields);
    if (sx_vector_max_norm(self->family->n_sweeps, parameters->period_slopes) > 0)
        add_change_of_period(self, points, phases, count, fields);
#pragma omp simd reduction(+ : sum)
    for (gsize k = 0; k < size; k++)
        sum += fields[k];
    return isfinite(sum) ? fields : NULL;
}

/* A guard may depend on the modes before it, so they are settled in turn. */
static gboolean
changes_mode(SxScaledSystem *self, guint count)
{
    guint n_switches = 0;
    const SxSwitch *switches = sx_system_get_switches(self->family->extended, &n_switches);

    for (guint j = 0; j < n_switches; j++) {
        const double *guards = sx_evaluator_output(self->guards, self->family->n + 1 + j);
        double *modes = sx_evaluator_mode(self->guards, j);

        sx_evaluator_run(self->guards, count);
        for (guint lane = 0; lane < count; lane++) {
            modes[lane] = switches[j].staircase ? floor(guards[lane]) : guards[lane] >= 0;
            if (switches[j].in_rates && switches[j].jumps && modes[lane] != modes[0])
                return TRUE;
        }
    }
    return FALSE;
}

static gboolean
fires(SxScaledSystem *self, guint count)
{
    guint n_resets = sx_system_get_model(self->family->extended)->n_resets;

    sx_evaluator_run(self->triggers, count);
    for (guint k = 0; k < n_resets + self->m; k++) {
        guint output = k < n_resets ? k : n_resets + self->variables[k - n_resets];
        const double *holds = sx_evaluator_output(self->triggers, output);

        for (guint lane = 0; lane < count; lane++) {
            if (holds[lane] != (k < n_resets ? holds[0] : 0))
                return TRUE;
        }
    }
    return FALSE;
}

gboolean
sx_scaled_system_meets_switch(SxScaledSystem *self, const double *points, guint count,
                              const double *scaled_values)
{
    const SxScaledParameters *parameters = sx_scaled_system_unscale(self, scaled_values);

    /* The batches overlap by a point, so that a change between two is seen. */
    for (guint first = 0; first < count; first += self->family->lanes - 1) {
        guint lanes = MIN(self->family->lanes, count - first);

        if (self->guards)
            load(self, self->guards, points + first * self->m, lanes, parameters);
        if (self->triggers)
            load(self, self->triggers, points + first * self->m, lanes, parameters);
        if ((self->guards && changes_mode(self, lanes)) || (self->triggers && fires(self, lanes)))
            return TRUE;
    }
    return FALSE;
}
