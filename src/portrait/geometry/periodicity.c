#include "portrait/geometry/periodicity.h"

#define SAME_PLACE 0.25 /* pixels */
#define MAX_FALSE_RETURNS 16
#define MAX_CHECKS 200
#define PHASE_SLACK 0.002 /* of a period */

typedef struct {
    const SxOrbit *orbit;
    const SxStepSampler *sampler;
    SxPoint end; /* the line through the orbit's end, across its heading */
    SxPoint heading;
} Search;

static SxPoint
pixel_at_time(const Search *self, double time)
{
    double theta;
    SxStep step = sx_orbit_find_step(self->orbit, time, &theta);

    return sx_step_sampler_at(self->sampler, &step, theta);
}

static double
distance_past_end(const SxStep *step, double theta, gpointer data)
{
    const Search *self = data;
    SxPoint pixel = sx_step_sampler_at(self->sampler, step, theta);

    return (pixel.x - self->end.x) * self->heading.x + (pixel.y - self->end.y) * self->heading.y;
}

/* The time since the orbit last passed its own end in the same direction, negative on a backward
 * orbit; 0 if it never did. */
static double
last_period(Search *self)
{
    guint n_steps = sx_orbit_n_steps(self->orbit);
    SxStep last = sx_orbit_get_step(self->orbit, n_steps - 1);
    SxPoint before = sx_step_sampler_at(self->sampler, &last, 0.99);
    guint false_returns = 0;

    self->end = sx_step_sampler_at(self->sampler, &last, 1);
    self->heading = (SxPoint){self->end.x - before.x, self->end.y - before.y};

    double later = distance_past_end(&last, 0, self);
    for (guint i = n_steps - 1; i-- > 0 && false_returns < MAX_FALSE_RETURNS;) {
        SxStep step = sx_orbit_get_step(self->orbit, i);
        double earlier = distance_past_end(&step, 0, self);

        if (earlier < 0 && later > 0 && distance_past_end(&step, 1, self) > 0) {
            double theta = sx_step_find_root(&step, distance_past_end, self);
            if (sx_point_distance(sx_step_sampler_at(self->sampler, &step, theta), self->end) <
                SAME_PLACE)
                return last.t1 - sx_step_time(&step, theta);
            false_returns++;
        }
        later = earlier;
    }
    return 0;
}

/* Whether @pixel lies on the orbit at @time, or just ahead or behind, which looks the same. */
static gboolean
repeats(const Search *self, SxPoint pixel, double time, double period)
{
    SxPoint twin = pixel_at_time(self, time);

    if (sx_point_distance(pixel, twin) < SAME_PLACE)
        return TRUE;
    for (int side = -1; side <= 1; side += 2) {
        SxPoint beside = pixel_at_time(self, time + side * PHASE_SLACK * period);
        if (sx_point_distance_to_segment(pixel, twin, beside) < SAME_PLACE)
            return TRUE;
    }
    return FALSE;
}

/* Going back from the end, each point is compared with the
 * point of the same phase in the last turn; one turn after the latest that differs is enough.
 * Comparing neighbouring turns instead would cut off a slow spiral. */
guint
sx_periodicity_count_distinct_steps(const SxOrbit *orbit, const SxStepSampler *sampler)
{
    Search search = {orbit, sampler};
    guint n_steps = sx_orbit_n_steps(orbit);
    double period = last_period(&search);
    double end = sx_orbit_get_step(orbit, n_steps - 1).t1;
    guint stride = 1 + n_steps / MAX_CHECKS;
    guint settled = n_steps - 1;

    if (period == 0)
        return n_steps;
    for (; settled >= stride; settled -= stride) {
        SxStep step = sx_orbit_get_step(orbit, settled - stride);
        if (!repeats(&search, sx_step_sampler_at(sampler, &step, 0),
                     end - fmod(end - step.t0, period), period))
            break;
    }

    double settled_at = sx_orbit_get_step(orbit, settled).t0;
    guint count = settled + 1;
    while (count < n_steps && fabs(sx_orbit_get_step(orbit, count).t0 - settled_at) < fabs(period))
        count++;
    return count;
}
