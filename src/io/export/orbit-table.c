#include "io/export/orbit-table.h"

#include "base/number.h"
#include "model/tape/evaluator.h"

#include <float.h>
#include <math.h>

#define BUFFER_BYTES 65536

/* Times that differ by less than this share of their size differ only by rounding. */
#define TIME_ROUNDING (4 * DBL_EPSILON)

typedef struct {
    GOutputStream *stream;
    GCancellable *cancellable;
    GString *buffer;
    GError *error;

    guint dimension;
    SxEvaluator *quantities;
    double *state;
    double *logs;
    double every;
    double start_time;

    /* The orbit that is being written. */
    const SxLaunch *launch;
    guint number; /* 0 if there is no such column */
    guint64 n_samples;
    SxOrbitEnding ending;
} Table;

static gboolean
flush(Table *self)
{
    if (!self->error && !g_cancellable_set_error_if_cancelled(self->cancellable, &self->error))
        g_output_stream_write_all(self->stream, self->buffer->str, self->buffer->len, NULL,
                                  self->cancellable, &self->error);
    g_string_truncate(self->buffer, 0);
    return self->error == NULL;
}

/* Names are made of letters, digits and underscores, so none needs quoting. */
static void
append_header(GString *buffer, const SxModel *model, gboolean numbered)
{
    g_string_append_c(buffer, 't');
    for (guint i = 0; i < model->n_variables + model->n_quantities; i++)
        g_string_append_printf(buffer, ",%s", sx_model_coordinate_name(model, i));
    g_string_append(buffer, numbered ? ",orbit\n" : "\n");
}

/* R, NumPy, pandas and Octave all read these spellings of what is not finite. */
static void
append_cell(GString *buffer, double value)
{
    g_string_append_c(buffer, ',');
    if (isnan(value))
        g_string_append(buffer, "NaN");
    else if (isinf(value))
        g_string_append(buffer, value > 0 ? "Inf" : "-Inf");
    else
        g_string_append(buffer, sx_number_format(value).text);
}

static gboolean
write_row(Table *self, double time)
{
    double shown = self->start_time + time;

    if (self->start_time != 0)
        shown = sx_number_round(shown, TIME_ROUNDING * fmax(fabs(shown), fabs(time)));
    g_string_append(self->buffer, sx_number_format(shown).text);
    *sx_evaluator_time(self->quantities) = time;
    for (guint i = 0; i < self->dimension; i++) {
        append_cell(self->buffer, self->state[i]);
        *sx_evaluator_variable(self->quantities, i) = self->state[i];
        *sx_evaluator_log(self->quantities, i) = self->logs[i];
    }

    sx_evaluator_run(self->quantities, 1);
    for (guint i = 0; i < sx_evaluator_n_outputs(self->quantities); i++)
        append_cell(self->buffer, *sx_evaluator_output(self->quantities, i));

    if (self->number > 0)
        g_string_append_printf(self->buffer, ",%u", self->number);
    g_string_append_c(self->buffer, '\n');
    return self->buffer->len < BUFFER_BYTES || flush(self);
}

/* From the launch rather than the first step, which may hold exp(ln x) for the x that was typed. */
static gboolean
write_start(Table *self)
{
    for (guint i = 0; i < self->dimension; i++) {
        self->state[i] = self->launch->state[i];
        self->logs[i] = log(self->state[i]);
    }
    return write_row(self, self->launch->time);
}

/* Rounded, so that three tenths are 0.3 and not 0.30000000000000004. */
static double
next_sample_time(const Table *self)
{
    double elapsed = (double)(self->n_samples + 1) * self->every;
    double time = self->launch->time + copysign(elapsed, self->launch->duration);

    return sx_number_round(time, TIME_ROUNDING * fmax(fabs(time), elapsed));
}

static gboolean
write_samples(Table *self, const SxStep *step)
{
    double length = step->t1 - step->t0;
    double last_theta = 1 + TIME_ROUNDING * fabs(step->t1 / length);

    for (;; self->n_samples++) {
        double time = next_sample_time(self);
        double theta = (time - step->t0) / length;

        if (!(theta <= last_theta))
            return TRUE;
        sx_step_state(step, fmin(theta, 1), self->state, self->logs);
        if (!write_row(self, time))
            return FALSE;
    }
}

static gboolean
on_step(guint orbit, const SxStep *step, gpointer data)
{
    Table *self = data;

    self->ending.time = self->start_time + step->t1;
    if (step->t1 == step->t0)
        return TRUE;
    if (self->every > 0)
        return write_samples(self, step);

    sx_step_state(step, 1, self->state, self->logs);
    return write_row(self, step->t1);
}

static void
on_end(guint orbit, SxEnd end, gpointer data)
{
    Table *self = data;

    self->ending.end = end;
}

gboolean
sx_orbit_table_write(GOutputStream *stream, SxSystem *system, SxFlowOptions options,
                     const SxLaunch *launches, guint count, double every, gboolean numbered,
                     SxOrbitEnding *endings, GCancellable *cancellable, GError **error)
{
    static const SxObserver observer = {on_step, on_end};
    guint dimension = sx_system_get_dimension(system);
    g_autoptr(SxFlow) flow = sx_flow_new(system, options);
    g_autoptr(SxEvaluator) quantities = sx_evaluator_new(system, SX_FORMULA_QUANTITIES, 1);
    g_autoptr(GString) buffer = g_string_sized_new(BUFFER_BYTES);
    g_autofree double *state = g_new(double, dimension);
    g_autofree double *logs = g_new(double, dimension);
    Table table = {
        .stream = stream,
        .cancellable = cancellable,
        .buffer = buffer,
        .dimension = dimension,
        .quantities = quantities,
        .state = state,
        .logs = logs,
        .every = every,
        .start_time = sx_system_get_model(system)->start_time,
    };

    append_header(buffer, sx_system_get_model(system), numbered);

    /* One orbit at a time: a flow interleaves the steps of several, and rows must not be. */
    for (guint i = 0; i < count && flush(&table); i++) {
        table.launch = &launches[i];
        table.number = numbered ? i + 1 : 0;
        table.n_samples = 0;
        if (write_start(&table))
            sx_flow_run(flow, table.launch, 1, &observer, &table, cancellable);
        if (endings)
            endings[i] = table.ending;
    }

    if (flush(&table))
        return TRUE;
    g_propagate_error(error, table.error);
    return FALSE;
}
