/* Lengths are counted in returns and steps, so nothing need be known of the model's time scale. */
#include "analysis/cycles/return-watch.h"

#include "model/forcing.h"

#define LONGEST 1e4         /* times the study's time */
#define STILLNESS 1e2       /* times the tolerance: less motion between two returns is error */
#define FIRST_REST_CHECK 32 /* steps */
#define TIME_ROUNDING 1e-12

typedef struct {
    guint steps;
    guint seen;
    guint reported;
    int side;
    gboolean moves; /* since its last return */
    guint idle;     /* returns in a row without motion */
    gboolean rests;

    /* At the last check for rest. */
    double check_time;
    guint check_steps;
    guint check_returns;
} Progress;

typedef struct {
    const SxReturnWatch *watch;
    const SxReturnStart *starts;
    const SxModel *model;
    const SxRange *box;
    guint n;
    gboolean is_autonomous;
    SxCutter *cutter;
    Progress *orbits;
    double *marks;  /* each orbit's polynomials at its last return */
    double *checks; /* the logarithms of its sizes at its last check for rest */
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

/* An orbit that comes to rest makes no returns. It is at rest if for half of its time nothing has
 * changed, but for amounts that dwindle. */
static void
check_rest(const Run *self, guint orbit, const SxStep *step)
{
    Progress *progress = &self->orbits[orbit];
    double *checks = self->checks + (gsize)orbit * self->n;

    if (progress->steps < progress->check_steps + FIRST_REST_CHECK ||
        step->t0 < 2 * progress->check_time)
        return;
    progress->rests = progress->check_time > 0 && self->is_autonomous &&
                      progress->seen == progress->check_returns;
    for (guint i = 0; i < self->n; i++) {
        const SxPiece *piece = &step->pieces[i];
        double value = sx_piece_value(piece, 0), size = log(fabs(value));
        double unit = STILLNESS * self->watch->tolerance;

        size = piece->sign ? piece->c[0] : size;
        progress->rests &=
            fabs(size - checks[i]) <= unit ||
            (size <= checks[i] && fabs(value) < unit * (self->box[i].hi - self->box[i].lo));
        checks[i] = size;
    }
    progress->check_time = step->t0;
    progress->check_steps = progress->steps;
    progress->check_returns = progress->seen;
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

    check_rest(self, orbit, step);
    progress->moves = progress->moves || has_moved(self, orbit, step);
    if (count == 0)
        return;
    progress->idle = progress->moves ? 0 : progress->idle + 1;
    progress->rests |= progress->idle >= SX_MAX_STEP_CROSSINGS;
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
           progress->reported < self->watch->n_wanted && !progress->rests;
}

static void
note_end(guint orbit, SxEnd end, gpointer data)
{
    const Run *self = data;

    if (self->ends)
        self->ends[orbit] = self->orbits[orbit].rests ? SX_END_TIME : end;
}

void
sx_return_watch_run(const SxReturnWatch *self, SxSystem *system, const SxReturnStart *starts,
                    guint count, SxEnd *ends, GCancellable *cancellable)
{
    guint n = sx_system_get_model(system)->n_variables;
    g_autoptr(SxFlow) flow = sx_flow_new(system, (SxFlowOptions){self->tolerance, G_MAXINT});
    g_autoptr(SxCutter) cutter = sx_cutter_new(system, self->cut);
    g_autofree Progress *orbits = g_new0(Progress, count);
    g_autofree double *marks = g_new0(double, 2 * (gsize)count * n);
    g_autofree SxLaunch *launches = g_new(SxLaunch, count);
    Run run = {self,
               starts,
               sx_system_get_model(system),
               sx_system_get_box(system),
               n,
               sx_system_is_autonomous(system),
               cutter,
               orbits,
               marks,
               marks + (gsize)count * n,
               ends};

    for (guint k = 0; k < count; k++) {
        double span = starts[k].period > 0
                          ? (self->n_skipped + self->n_wanted + 1) * starts[k].period
                          : LONGEST * sx_system_get_study(system)->time;

        launches[k] = (SxLaunch){starts[k].state, 0, fmin(self->transient + span, G_MAXDOUBLE)};
    }
    sx_flow_run(flow, launches, count, &(SxObserver){watch_step, note_end}, &run, cancellable);
}
