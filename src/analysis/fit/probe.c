#include "analysis/fit/probe.h"

#include "model/tape/evaluator.h"

struct SxProbe {
    SxSystem *system;
    SxFlow *flow;
    const GArray *observations;
    gboolean logs;
    guint n_variables;
    guint n_directions;
    SxEvaluator *quantities;
    double *state;
    double *outputs;

    /* For the run at hand. */
    SxReading *readings;
    guint *taken;
};

SxProbe *
sx_probe_new(SxSystem *system, SxFlowOptions options, const GArray *observations, gboolean logs)
{
    SxProbe *self = g_new0(SxProbe, 1);

    self->system = system;
    self->flow = sx_flow_new(system, options);
    self->observations = observations;
    self->logs = logs;
    self->n_variables = sx_system_get_model(system)->n_variables;
    self->n_directions = sx_system_count_sensitivities(system) / self->n_variables;
    self->state = g_new(double, sx_system_get_dimension(system));
    return self;
}

void
sx_probe_free(SxProbe *self)
{
    sx_flow_free(self->flow);
    g_clear_pointer(&self->quantities, sx_evaluator_free);
    g_free(self->state);
    g_free(self->outputs);
    g_free(self);
}

static double
read_variable(const SxProbe *self, const SxStep *step, double theta, guint variable, double *slopes)
{
    const SxPiece *changes =
        step->pieces + step->dimension - sx_system_count_sensitivities(self->system) + variable;
    double value = sx_piece_value(&step->pieces[variable], theta);
    gboolean of_log = sx_system_has_log_sensitivities(self->system, variable);
    double factor = of_log == self->logs ? 1 : of_log ? value : 1 / value;

    for (gsize d = 0; d < self->n_directions; d++)
        slopes[d] = factor * sx_piece_value(&changes[d * self->n_variables], theta);
    return self->logs ? sx_piece_log(&step->pieces[variable], theta) : value;
}

static double
read_quantity(SxProbe *self, const SxStep *step, double theta, guint quantity, double *slopes)
{
    gsize count = sx_system_get_model(self->system)->n_quantities;

    if (!self->quantities) {
        self->quantities = sx_evaluator_new(self->system, SX_FORMULA_QUANTITIES, 1);
        self->outputs = g_new(double, sx_evaluator_n_outputs(self->quantities));
    }
    sx_step_state(step, theta, self->state, NULL);
    sx_evaluator_at(self->quantities, sx_step_time(step, theta), self->state, self->outputs);

    double value = self->outputs[quantity];
    for (gsize d = 0; d < self->n_directions; d++)
        slopes[d] = self->outputs[(1 + d) * count + quantity] / (self->logs ? value : 1);
    return self->logs ? log(value) : value;
}

static gboolean
on_step(guint orbit, const SxStep *step, gpointer data)
{
    SxProbe *self = data;
    SxReading *reading = &self->readings[orbit];

    reading->steps++;
    reading->end_time = step->t1;
    for (guint *next = &self->taken[orbit]; *next < reading->count; ++*next) {
        const SxObservation *at = &g_array_index(self->observations, SxObservation, *next);

        if (at->time > step->t1)
            break;

        double theta = step->t1 > step->t0 ? (at->time - step->t0) / (step->t1 - step->t0) : 0;
        double *slopes =
            self->n_directions > 0 ? reading->slopes + (gsize)*next * self->n_directions : NULL;
        reading->values[*next] =
            at->coordinate < self->n_variables
                ? read_variable(self, step, theta, at->coordinate, slopes)
                : read_quantity(self, step, theta, at->coordinate - self->n_variables, slopes);
    }
    return self->taken[orbit] < reading->count;
}

static void
on_end(guint orbit, SxEnd end, gpointer data)
{
    SxProbe *self = data;
    SxReading *reading = &self->readings[orbit];

    reading->end = self->taken[orbit] == reading->count ? SX_END_TIME
                   : end == SX_END_TIME                 ? SX_END_UNDEFINED
                                                        : end;
}

void
sx_probe_run(SxProbe *self, const double *states, SxReading *readings, guint count,
             GCancellable *cancellable)
{
    g_autofree SxLaunch *launches = g_new(SxLaunch, count);
    g_autofree guint *taken = g_new0(guint, count);
    double fixed_step = sx_system_get_study(self->system)->method.step;

    /* A fixed scheme takes its last step whole, as it does when the orbit is drawn. */
    for (gsize k = 0; k < count; k++) {
        double last = g_array_index(self->observations, SxObservation, readings[k].count - 1).time;

        launches[k] = (SxLaunch){.state = states + k * sx_system_get_dimension(self->system),
                                 .duration = last + fixed_step};
        readings[k].steps = 0;
        readings[k].end_time = 0;
    }
    self->readings = readings;
    self->taken = taken;
    sx_flow_run(self->flow, launches, count, &(SxObserver){on_step, on_end}, self, cancellable);
    self->taken = NULL;
}
