#include "analysis/cycles/poincare.h"

#include <math.h>

#define MAX_STROBES 100000
#define TIME_ROUNDING 1e-12

typedef struct {
    SxPoincareSection cut;
    double from; /* the part of the step that is searched */
    double to;
} MonotonicPart;

static double
height_above(const SxStep *step, double share, gpointer data)
{
    const MonotonicPart *part = data;
    double theta = part->from + share * (part->to - part->from);
    return sx_piece_value(&step->pieces[part->cut.variable], theta) - part->cut.level;
}

/* Between its turns the variable is monotonic, so no crossing hides there. @above carries the side
 * from step to step, so that one at their joint is seen once. */
static void
cut_step(const SxStep *step, SxPoincareSection cut, gboolean *above, GArray *times)
{
    double ends[SX_PIECE_TERMS - 1];
    guint count = sx_piece_turns(&step->pieces[cut.variable], ends);
    ends[count++] = 1;
    for (guint k = 0; k < count; k++) {
        MonotonicPart part = {cut, k > 0 ? ends[k - 1] : 0, ends[k]};
        double height = height_above(step, 1, &part);
        if (height == 0 || (height > 0) == *above)
            continue;
        *above = height > 0;
        if (step->t0 == step->t1 || cut.sense * height * (step->t1 - step->t0) < 0)
            continue;
        gboolean within = height * height_above(step, 0, &part) < 0;
        double share = within ? sx_step_find_root(step, height_above, &part) : 0;
        double time = sx_step_time(step, part.from + share * (part.to - part.from));
        g_array_append_val(times, time);
    }
}

GArray *
sx_poincare_cut(const SxOrbit *orbit, SxPoincareSection cut)
{
    GArray *times = g_array_new(FALSE, FALSE, sizeof(double));
    SxStep step = sx_orbit_get_step(orbit, 0);
    gboolean above = sx_piece_value(&step.pieces[cut.variable], 0) > cut.level;
    for (guint k = 0; k < sx_orbit_n_steps(orbit); k++) {
        step = sx_orbit_get_step(orbit, k);
        cut_step(&step, cut, &above, times);
    }
    return times;
}

GArray *
sx_poincare_strobe(const SxOrbit *orbit, double period)
{
    g_return_val_if_fail(period > 0, NULL);
    GArray *times = g_array_new(FALSE, FALSE, sizeof(double));
    double start = sx_orbit_get_step(orbit, 0).t0, span = sx_orbit_get_summary(orbit)->time - start;
    for (guint k = 0; k < MAX_STROBES && k * period <= fabs(span) * (1 + TIME_ROUNDING); k++) {
        double time = start + copysign(k * period, span);
        g_array_append_val(times, time);
    }
    return times;
}

SxPoincareSection
sx_poincare_suggest(const SxOrbit *orbit, guint variable)
{
    g_autofree SxSummary *late = sx_summary_new(sx_orbit_get_summary(orbit)->dimension);
    for (guint k = sx_orbit_n_steps(orbit) / 2; k < sx_orbit_n_steps(orbit); k++) {
        SxStep step = sx_orbit_get_step(orbit, k);
        sx_summary_add_step(late, &step);
    }
    return (SxPoincareSection){
        variable, (late->variables[variable].min + late->variables[variable].max) / 2, 1};
}
