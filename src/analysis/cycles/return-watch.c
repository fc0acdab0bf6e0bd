/* Lengths are counted in returns and steps, so nothing need be known of the model's time scale. */
#include "analysis/cycles/return-watch.h"

#include "model/forcing.h"

#define LONGEST 1e4   /* times the study's time */
#define STILLNESS 1e2 /* times the tolerance: less motion between two returns is error */
#define TIME_ROUNDING 1e-12

typedef struct {
    guint steps;
    guint seen;
    guint reported;
    int side;
    gboolean moves; /* since its last return */
    guint idle;     /* returns in a row without motion */
} Progress;

typedef struct {
    const SxReturnWatch *watch;
    const SxReturnStart *starts;
    const SxModel *model;
    const SxRange *box;
    guint n;
    SxCutter *cutter;
    Progress *orbits;
    double *marks; /* each orbit's polynomials at its last return */
    SxEnd *ends;
} Run;

static gboolean
has_moved(const Run *self, guint orbit, const SxStep *step)
{
    for (guint i = 0; i < self->n; i++) {
        const SxPiece *piece = &step->pieces[i];
        double mark = self->marks[orbit * self->n + i];
        double size = piece->sign ? 1 : fabs(mark) + 1e-3 * (self->box[i].hi - self->box[i].lo);

        if (fabs(piece->c[0] - mark) > STILLNESS * self->watch->tolerance * size &&
            !(piece->sign && piece->c[0] < mark && self->orbits[orbit].seen > 0))
            return TRUE;
    }
    return FALSE;
}

static void
add_return(const Run *self, guint orbit, const SxStep *step, double theta)
{
    const SxReturnWatch *watch = self->watch;
    Progress *progress = &self->orbits[orbit];

    progress->seen++;
    if ((progress->seen > watch->n_skipped || progress->steps > watch->max_steps / 2) &&
        sx_step_time(step, theta) >= watch->transient && progress->reported < watch->n_wanted) {
        progress->reported++;
        watch->report(orbit, step, theta, watch->data);
    }
}

static void
strobe(const Run *self, guint orbit, const SxStep *step)
{
    const Progress *progress = &self->orbits[orbit];
    double period = self->starts[orbit].period;

    while (step->t1 > step->t0 && progress->reported < self->watch->n_wanted) {
        double time = (progress->seen + 1) * period + sx_forcing_get_start(self->model, period);

        if (time > step->t1 * (1 + TIME_ROUNDING) || progress->seen == G_MAXINT)
            return;
        add_return(self, orbit, step, fmin((time - step->t0) / (step->t1 - step->t0), 1));
    }
}

static void
cut(const Run *self, guint orbit, const SxStep *step)
{
    Progress *progress = &self->orbits[orbit];
    double thetas[SX_MAX_STEP_CROSSINGS];
    guint count = sx_cutter_cut(self->cutter, step, &progress->side, thetas);

    progress->moves = progress->moves || has_moved(self, orbit, step);
    if (count == 0)
        return;
    progress->idle = progress->moves ? 0 : progress->idle + 1;
    for (guint k = 0; k < count && progress->moves; k++)
        add_return(self, orbit, step, thetas[k]);
    progress->moves = FALSE;
    for (guint i = 0; i < self->n; i++)
        self->marks[orbit * self->n + i] = step->pieces[i].c[0];
}

static gboolean
watch_step(guint orbit, const SxStep *step, gpointer data)
{
    const Run *self = data;
    Progress *progress = &self->orbits[orbit];

    if (self->starts[orbit].period > 0)
        strobe(self, orbit, step);
    else
        cut(self, orbit, step);
    return ++progress->steps < self->watch->max_steps &&
           progress->reported < self->watch->n_wanted && progress->idle < SX_MAX_STEP_CROSSINGS;
}

static void
note_end(guint orbit, SxEnd end, gpointer data)
{
    const Run *self = data;

    if (self->ends)
        self->ends[orbit] = self->orbits[orbit].idle >= SX_MAX_STEP_CROSSINGS ? SX_END_TIME : end;
}

void
sx_return_watch_run(const SxReturnWatch *self, SxSystem *system, const SxReturnStart *starts,
                    guint count, SxEnd *ends, GCancellable *cancellable)
{
    guint n = sx_system_get_model(system)->n_variables;
    g_autoptr(SxFlow) flow = sx_flow_new(system, (SxFlowOptions){self->tolerance, G_MAXINT});
    g_autoptr(SxCutter) cutter = sx_cutter_new(system, self->cut);
    g_autofree Progress *orbits = g_new0(Progress, count);
    g_autofree double *marks = g_new0(double, (gsize)count *n);
    g_autofree SxLaunch *launches = g_new(SxLaunch, count);
    Run run = {
        self,  starts, sx_system_get_model(system), sx_system_get_box(system), n, cutter, orbits,
        marks, ends};

    for (guint k = 0; k < count; k++) {
        double span = starts[k].period > 0
                          ? (self->n_skipped + self->n_wanted + 1) * starts[k].period
                          : LONGEST * sx_system_get_study(system)->time;

        launches[k] = (SxLaunch){starts[k].state, 0, fmin(self->transient + span, G_MAXDOUBLE)};
    }
    sx_flow_run(flow, launches, count, &(SxObserver){watch_step, note_end}, &run, cancellable);
}
