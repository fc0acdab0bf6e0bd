/* Each round samples the gaps that could still hide a cycle, all at once and in both directions of
 * time. It can miss two cycles within RESOLUTION of each other that leave no dip in the samples
 * round them, and a cycle with orbits that do not return close by on both sides. */
#include "analysis/cycles/ray.h"

#include "analysis/equilibria/stability.h"

#include <math.h>

#define SMALLEST_RADIUS 1e-5 /* of the box, or of the anchor's population if that is less */
#define MAX_INNER_SAMPLES 10
#define INNER_RATIO 4
#define N_EVEN_SAMPLES 8
#define RESOLUTION 0.08 /* of the radius */
#define LINEAR_AGREEMENT 0.1
#define DIP 1.5
#define GAP_SAMPLES 7
#define DIP_SAMPLES 3
#define MAX_ROUNDS 9
#define MAX_SAMPLES 400

static const double beyond_edge[] = {0.15, 0.5, 1.5, 4}; /* box widths */

void
sx_ray_get_state(const SxRay *self, double radius, double state[2])
{
    state[self->section.variable] = self->section.level;
    state[self->section.along] = self->section.origin + self->section.side * radius;
}

static double
image_of(const SxRay *self, const SxPassage *passage)
{
    if (passage->count == 0)
        return passage->sink == self->anchor ? 0 : NAN;
    return self->section.side * (passage->states[self->section.along] - self->section.origin);
}

static double
error_of(const SxRay *self, const SxPassage *passage)
{
    const SxSearch *search = sx_return_map_get_search(self->map);
    double coarsest = 0;
    for (guint i = 0; i < 2; i++)
        coarsest = MAX(coarsest, sx_return_map_scale(self->map, i, passage->start[i]) /
                                     sx_search_width(search, i));
    return passage->error * coarsest * sx_search_width(search, self->section.along);
}

SxRayTurn
sx_ray_turn(const SxRay *self, double radius, int direction, SxAccuracy accuracy, SxOrbit **orbit)
{
    double start[2];
    sx_ray_get_state(self, radius, start);
    SxPassage passage = {self->section, start, direction, .wanted = 1};
    if (orbit) {
        g_clear_pointer(orbit, sx_orbit_unref);
        *orbit = sx_return_map_trace(self->map, &passage, accuracy);
    } else {
        sx_return_map_run(self->map, &passage, 1, accuracy);
    }
    if (passage.count == 0)
        return (SxRayTurn){radius, NAN, NAN, NAN};
    return (SxRayTurn){radius, image_of(self, &passage), passage.times[0],
                       error_of(self, &passage)};
}

gboolean
sx_ray_meets(const SxRay *self, const SxOrbit *orbit, SxRange radii)
{
    const SxSection *section = &self->section;
    double before = NAN;
    for (guint k = 0; k < sx_orbit_n_steps(orbit); k++) {
        SxStep step = sx_orbit_get_step(orbit, k);
        double after = sx_section_height(&step, 1, (gpointer)section);
        if (before * after < 0 && sx_section_height(&step, 0, (gpointer)section) * after < 0) {
            double theta = sx_step_find_root(&step, sx_section_height, (gpointer)section);
            double along = sx_piece_value(&step.pieces[section->along], theta);
            double radius = section->side * (along - section->origin);
            if (radius >= radii.lo && radius <= radii.hi)
                return TRUE;
        }
        before = after;
    }
    return FALSE;
}

/* Where both images lie on one side, the ray is not transversal, and the later one decides. */
static void
judge(SxRaySample *sample)
{
    double gain = sample->images[1] - sample->radius, past = sample->radius - sample->images[0];
    sample->inner = sample->outer = sample->radius;
    if (fabs(gain) <= sample->error || fabs(past) <= sample->error) {
        sample->drift = SX_DRIFT_NONE;
    } else if (isnan(gain) && isnan(past)) {
        sample->drift = SX_DRIFT_UNKNOWN;
    } else {
        gboolean outward = (isnan(gain) ? past : gain) > 0;
        sample->drift = outward ? SX_DRIFT_OUTWARD : SX_DRIFT_INWARD;
        sample->inner = fmin(sample->radius, sample->images[!outward]);
        sample->outer = fmax(sample->radius, sample->images[outward]);
    }
}

/* Coarsely, it measures all @samples; after that, only those whose drift was too small to see. */
static void
measure(const SxRay *self, SxRaySample *samples, guint count, SxAccuracy accuracy)
{
    g_autofree SxPassage *passages = g_new0(SxPassage, 2 * count);
    g_autofree SxRaySample **owners = g_new0(SxRaySample *, 2 * count);
    g_autofree double *starts = g_new0(double, 2 * count);
    guint n_passages = 0;
    for (guint k = 0; k < count; k++) {
        SxRaySample *sample = &samples[k];
        if (sample->drift != SX_DRIFT_NONE)
            continue;
        sx_ray_get_state(self, sample->radius, starts + 2 * k);
        gboolean closes_forward = fabs(sample->images[1] - sample->radius) <= sample->error;
        for (int direction = -1; direction <= 1; direction += 2) {
            if (accuracy == SX_ACCURACY_FINE && (direction > 0) != closes_forward)
                continue;
            owners[n_passages] = sample;
            passages[n_passages++] =
                (SxPassage){self->section, starts + 2 * k, direction, .wanted = 1};
        }
        sample->images[0] = sample->images[1] = NAN;
        sample->error = 0;
    }
    sx_return_map_run(self->map, passages, n_passages, accuracy);

    for (guint k = 0; k < n_passages; k++) {
        owners[k]->images[passages[k].direction > 0] = image_of(self, &passages[k]);
        if (passages[k].count == 0)
            continue;
        owners[k]->error = MAX(owners[k]->error, error_of(self, &passages[k]));
        if (accuracy == SX_ACCURACY_COARSE)
            owners[k]->steps = MAX(owners[k]->steps, passages[k].steps);
    }
    for (guint k = 0; k < n_passages; k++)
        judge(owners[k]);
}

static void
plan(GArray *samples, double radius)
{
    SxRaySample sample = {.radius = radius, .drift = SX_DRIFT_NONE};
    g_array_append_val(samples, sample);
}

static void
plan_first_round(const SxRay *self, GArray *samples)
{
    const SxSearch *search = sx_return_map_get_search(self->map);
    guint along = self->section.along;
    double width = sx_search_width(search, along), spacing = self->reach / N_EVEN_SAMPLES;
    gboolean population = sx_system_is_proportional(search->system, along);
    double smallest =
        SMALLEST_RADIUS * (population ? MIN(width, fabs(self->section.origin)) : width);

    double span = log(spacing / smallest);
    guint n_inner = (guint)CLAMP(ceil(span / log(INNER_RATIO)), 0, MAX_INNER_SAMPLES);
    for (guint k = 0; k < n_inner; k++)
        plan(samples, smallest * exp(span * k / n_inner));
    for (guint k = 1; k <= N_EVEN_SAMPLES; k++)
        plan(samples, k * spacing);
    for (guint k = 0; k < G_N_ELEMENTS(beyond_edge); k++)
        plan(samples, self->reach + beyond_edge[k] * width);
}

static gboolean
drifts(const SxRaySample *sample)
{
    return sample->drift == SX_DRIFT_INWARD || sample->drift == SX_DRIFT_OUTWARD;
}

double
sx_ray_sample_strength(const SxRaySample *sample)
{
    double image = sample->images[!isnan(sample->images[1])];
    return fabs(image - sample->radius) / sample->radius;
}

/* Whether the displacement comes so near to 0 at sample @k that it may reach it close by. */
static gboolean
is_dip(const GArray *samples, guint k)
{
    if (k == 0 || k + 1 >= samples->len)
        return FALSE;
    const SxRaySample *here = &g_array_index(samples, SxRaySample, k);
    if (!drifts(here) || here[-1].radius == 0 || here[-1].drift != here->drift ||
        here[1].drift != here->drift)
        return FALSE;
    double before = sx_ray_sample_strength(here - 1), after = sx_ray_sample_strength(here + 1);
    return sx_ray_sample_strength(here) <= MIN(before, after) &&
           DIP * sx_ray_sample_strength(here) < MAX(before, after);
}

/* How many samples the gap after sample @k needs. */
static guint
count_needed(const SxRay *self, const GArray *samples, guint k)
{
    const SxRaySample *a = &g_array_index(samples, SxRaySample, k), *b = a + 1;
    double open = b->inner - a->outer, covered = b->radius - a->radius - open;
    if (a->radius == 0 || (!drifts(a) && !drifts(b)) || open <= a->error + b->error)
        return 0;

    /* An orbit next to a cycle returns on its way towards it, so that side has an image. */
    if (a->drift == SX_DRIFT_UNKNOWN || b->drift == SX_DRIFT_UNKNOWN) {
        if (a->outer > a->radius || b->inner < b->radius)
            return GAP_SAMPLES;
    }
    if (a->drift == b->drift) {
        if (covered > open)
            return GAP_SAMPLES;
        if (is_dip(samples, k) || is_dip(samples, k + 1))
            return DIP_SAMPLES;
        if (b->radius <= self->reach / N_EVEN_SAMPLES &&
            fabs(sx_ray_sample_strength(a) - sx_ray_sample_strength(b)) <
                LINEAR_AGREEMENT * sx_ray_sample_strength(a))
            return 0;
    } else if (a->drift == -b->drift && (a->outer == a->radius || b->inner == b->radius)) {
        return GAP_SAMPLES;
    } else if (a->drift == SX_DRIFT_NONE && b->radius <= self->reach / N_EVEN_SAMPLES) {
        return 0;
    }
    return (guint)MIN(open / (RESOLUTION * b->inner), GAP_SAMPLES);
}

static void
plan_next_round(const SxRay *self, GArray *samples)
{
    g_autoptr(GArray) planned = g_array_new(FALSE, FALSE, sizeof(SxRaySample));
    for (guint k = 0; k + 1 < samples->len && samples->len + planned->len < MAX_SAMPLES; k++) {
        const SxRaySample *a = &g_array_index(samples, SxRaySample, k), *b = a + 1;
        guint count = count_needed(self, samples, k);
        for (guint j = 1; j <= count; j++)
            plan(planned, a->outer + (b->inner - a->outer) * j / (count + 1));
    }
    g_array_append_vals(samples, planned->data, planned->len);
}

static SxRaySample
sample_anchor(const SxEquilibrium *anchor)
{
    SxRaySample sample = {.drift = SX_DRIFT_NONE};
    if (sx_stability_attracts(anchor, 1))
        sample.drift = SX_DRIFT_INWARD;
    else if (sx_stability_attracts(anchor, -1))
        sample.drift = SX_DRIFT_OUTWARD;
    return sample;
}

static int
compare_radii(gconstpointer a, gconstpointer b)
{
    const SxRaySample *p = a, *q = b;
    return (p->radius > q->radius) - (p->radius < q->radius);
}

/* The samples from @known on are planned, and still to be measured. */
static void
run_rounds(const SxRay *self, GArray *samples, guint known)
{
    for (guint round = 1; samples->len > known; round++) {
        SxRaySample *fresh = &g_array_index(samples, SxRaySample, known);
        measure(self, fresh, samples->len - known, SX_ACCURACY_COARSE);
        measure(self, fresh, samples->len - known, SX_ACCURACY_ROUGH);
        measure(self, fresh, samples->len - known, SX_ACCURACY_FINE);
        g_array_sort(samples, compare_radii);
        known = samples->len;
        if (round < MAX_ROUNDS && !sx_return_map_is_spent(self->map))
            plan_next_round(self, samples);
    }
}

GArray *
sx_ray_scan(const SxRay *self)
{
    GArray *samples = g_array_new(FALSE, FALSE, sizeof(SxRaySample));
    SxRaySample anchor = sample_anchor(self->anchor);
    g_array_append_val(samples, anchor);
    plan_first_round(self, samples);
    run_rounds(self, samples, 1);
    return samples;
}

GArray *
sx_ray_scan_between(const SxRay *self, const SxRaySample *below, double radius,
                    const SxRaySample *above)
{
    GArray *samples = g_array_new(FALSE, FALSE, sizeof(SxRaySample));
    g_array_append_vals(samples, below, 1);
    g_array_append_vals(samples, above, 1);
    plan(samples, radius);
    run_rounds(self, samples, 2);
    return samples;
}
