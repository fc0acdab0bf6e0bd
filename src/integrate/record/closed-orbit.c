/* Brent's search for a cycle, on a section through a mark that moves along the orbit. An orbit that
 * lingers on an unstable cycle passes for closed, and one that closes only after several turns is
 * followed to its end. */
#include "integrate/record/closed-orbit.h"

#define FIRST_INTERVAL 16 /* steps */

/* The most that all the turns left out may add up to, at the rate of the last, as a share of the
 * turn's size. */
#define MOST_DRIFT 2e-4

typedef struct {
    SxPiece *mark; /* of the step that begins there */
    guint n_steps;
    guint first;    /* that step's number */
    guint renewal;  /* the number of the step that is to set the next mark */
    double time;    /* of the mark, or of the return once it is closed */
    guint variable; /* that the section holds fixed */
    double swing;   /* the farthest that this has come from the mark */
    gboolean closed;
} Loop;

typedef struct {
    const SxSystem *system;
    guint max_steps;
    const SxLaunch *launches;
    Loop *loops;
} Detector;

/* A @change from @mark: relative for a population, and else in box widths. */
static double
measure(const Detector *self, guint variable, const SxPiece *mark, double change)
{
    SxRange box = sx_system_get_box(self->system)[variable];

    if (mark->sign || change == 0)
        return fabs(change);
    return fabs(change /
                (sx_system_is_population(self->system, variable) ? mark->c[0] : box.hi - box.lo));
}

static void
set_mark(const Detector *self, Loop *loop, const SxStep *step)
{
    double most = 0;

    *loop = (Loop){loop->mark, .n_steps = loop->n_steps, .first = loop->n_steps,
                   .renewal = 2 * loop->n_steps + FIRST_INTERVAL, .time = step->t0};
    for (guint i = 0; i < step->dimension; i++) {
        const SxPiece *piece = &step->pieces[i];
        double speed = measure(self, i, piece, piece->c[1]);

        loop->mark[i] = *piece;
        if (speed > most) {
            loop->variable = i;
            most = speed;
        }
    }
}

/* Positive beyond the section, in the direction in which the orbit left it. */
static double
height(const SxStep *step, double theta, gpointer data)
{
    const Loop *loop = data;
    const SxPiece *mark = &loop->mark[loop->variable];

    return (sx_piece_polynomial(&step->pieces[loop->variable], theta) - mark->c[0]) *
           copysign(1, mark->c[1]);
}

static double
end_time(const SxLaunch *launch)
{
    return launch->time + launch->duration;
}

static gboolean
closes(const Detector *self, guint orbit, const SxStep *step, double theta)
{
    const Loop *loop = &self->loops[orbit];
    double turns =
        (end_time(&self->launches[orbit]) - loop->time) / (sx_step_time(step, theta) - loop->time);
    double size = measure(self, loop->variable, &loop->mark[loop->variable], loop->swing);

    for (guint i = 0; i < step->dimension; i++) {
        const SxPiece *mark = &loop->mark[i], *piece = &step->pieces[i];
        double gap = measure(self, i, mark, sx_piece_polynomial(piece, theta) - mark->c[0]);

        if (piece->sign != mark->sign || piece->extinct != mark->extinct ||
            !(turns * gap < MOST_DRIFT * MIN(size, 1)))
            return FALSE;
    }
    return loop->first + turns * (loop->n_steps - loop->first) < self->max_steps;
}

static gboolean
watch_step(guint orbit, const SxStep *step, gpointer data)
{
    const Detector *self = data;
    Loop *loop = &self->loops[orbit];

    if (loop->n_steps == loop->renewal)
        set_mark(self, loop, step);
    loop->n_steps++;

    double before = height(step, 0, loop);
    loop->swing = MAX(loop->swing, fabs(before));
    if (!(before < 0 && height(step, 1, loop) >= 0))
        return TRUE;

    double theta = sx_step_find_root(step, height, loop);
    loop->closed = closes(self, orbit, step, theta);
    loop->time = sx_step_time(step, theta);
    loop->renewal = loop->n_steps;
    return !loop->closed;
}

GPtrArray *
sx_closed_orbit_record(SxFlow *flow, const SxLaunch *launches, guint count,
                       GCancellable *cancellable)
{
    const SxSystem *system = sx_flow_get_system(flow);
    guint n = sx_system_get_dimension(system);
    g_autofree Loop *loops = g_new0(Loop, count);
    g_autofree SxPiece *marks = g_new(SxPiece, (gsize)count * n);
    Detector detector = {system, sx_flow_get_max_steps(flow), launches, loops};

    for (guint k = 0; k < count; k++)
        loops[k].mark = marks + (gsize)k * n;

    /* With delays, the state alone does not show that an orbit has closed. */
    gboolean may_close =
        sx_system_is_autonomous(system) && !sx_model_has_delays(sx_system_get_model(system));
    GPtrArray *orbits = sx_orbit_record(flow, launches, count, may_close ? watch_step : NULL,
                                        &detector, cancellable);
    for (guint k = 0; k < count; k++) {
        if (!loops[k].closed)
            continue;
        sx_orbit_end_at(orbits->pdata[k], loops[k].time);
        sx_orbit_repeat(orbits->pdata[k], loops[k].first, end_time(&launches[k]));
    }
    return orbits;
}
