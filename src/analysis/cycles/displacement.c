/* Each round samples the gaps that could still hide a cycle, all at once and in both directions of
 * time. It can miss two cycles within RESOLUTION of each other that leave no dip in the samples
 * round them, and a cycle with orbits that do not return close by on both sides. */
#include "analysis/cycles/displacement.h"

#include "numerics/sort.h"

#include <math.h>

#define SMALLEST_RADIUS 1e-5 /* of the box, or of the centre's population if that is less */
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
sx_displacement_get_state(const SxDisplacement *self, double radius, double state[2])
{
    state[self->section.variable] = self->section.level;
    state[self->section.along] = self->section.origin + self->section.side * radius;
}

static double
image_of(const SxDisplacement *self, const SxPassage *passage)
{
    if (passage->count == 0)
        return passage->sink == self->centre ? 0 : NAN;
    return self->section.side * (passage->states[self->section.along] - self->section.origin);
}

static double
error_of(const SxDisplacement *self, const SxPassage *passage)
{
    const SxSearch *search = self->map->search;
    double coarsest = 0;
    for (guint i = 0; i < 2; i++)
        coarsest = MAX(coarsest, sx_return_map_scale(self->map, i, passage->start[i]) /
                                     sx_search_width(search, i));
    return passage->error * coarsest * sx_search_width(search, self->section.along);
}

SxDisplacementTurn
sx_displacement_turn(const SxDisplacement *self, double radius, int direction, SxAccuracy accuracy,
                     SxOrbit **orbit)
{
    double start[2];
    sx_displacement_get_state(self, radius, start);
    SxPassage passage = {self->section, start, direction, .wanted = 1};
    if (orbit) {
        g_clear_pointer(orbit, sx_orbit_unref);
        *orbit = sx_return_map_trace(self->map, &passage, accuracy);
    } else {
        sx_return_map_run(self->map, &passage, 1, accuracy);
    }
    if (passage.count == 0)
        return (SxDisplacementTurn){radius, NAN, NAN, NAN};
    return (SxDisplacementTurn){radius, image_of(self, &passage), passage.times[0],
                                error_of(self, &passage)};
}

gboolean
sx_displacement_meets(const SxDisplacement *self, const SxOrbit *orbit, SxRange radii)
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

/* Where both images lie on one side, the half-line is not transversal, and the later one decides.
 */
static void
find_sign(SxDisplacementSample *sample)
{
    double gain = sample->images[1] - sample->radius, past = sample->radius - sample->images[0];
    sample->ratio = fabs(isnan(gain) ? past : gain) / sample->radius;
    sample->inner = sample->outer = sample->radius;
    if (fabs(gain) <= sample->error || fabs(past) <= sample->error) {
        sample->sign = SX_DISPLACEMENT_NONE;
    } else if (isnan(gain) && isnan(past)) {
        sample->sign = SX_DISPLACEMENT_UNKNOWN;
    } else {
        gboolean outward = (isnan(gain) ? past : gain) > 0;
        sample->sign = outward ? SX_DISPLACEMENT_OUTWARD : SX_DISPLACEMENT_INWARD;
        sample->inner = fmin(sample->radius, sample->images[!outward]);
        sample->outer = fmax(sample->radius, sample->images[outward]);
    }
}

/* Measures those @samples whose sign is still open: at first all, and then those whose displacement
 * was within the error. */
static void
measure(const SxDisplacement *self, SxDisplacementSample *samples, guint count, SxAccuracy accuracy)
{
    g_autofree SxPassage *passages = g_new0(SxPassage, 2 * count);
    g_autofree SxDisplacementSample **owners = g_new0(SxDisplacementSample *, 2 * count);
    g_autofree double *starts = g_new0(double, 2 * count);
    guint n_passages = 0;
    for (guint k = 0; k < count; k++) {
        SxDisplacementSample *sample = &samples[k];
        if (sample->sign != SX_DISPLACEMENT_NONE)
            continue;
        sx_displacement_get_state(self, sample->radius, starts + 2 * k);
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
        find_sign(owners[k]);
}

static void
plan(GArray *samples, double radius)
{
    SxDisplacementSample sample = {.radius = radius, .sign = SX_DISPLACEMENT_NONE};
    g_array_append_val(samples, sample);
}

static void
plan_first_round(const SxDisplacement *self, GArray *samples)
{
    const SxSearch *search = self->map->search;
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
has_sign(const SxDisplacementSample *sample)
{
    return sample->sign == SX_DISPLACEMENT_INWARD || sample->sign == SX_DISPLACEMENT_OUTWARD;
}

/* Whether the displacement comes so near to 0 at sample @k that it may reach it close by. */
static gboolean
is_dip(const GArray *samples, guint k)
{
    if (k == 0 || k + 1 >= samples->len)
        return FALSE;
    const SxDisplacementSample *here = &g_array_index(samples, SxDisplacementSample, k);
    if (!has_sign(here) || here[-1].radius == 0 || here[-1].sign != here->sign ||
        here[1].sign != here->sign)
        return FALSE;
    double before = here[-1].ratio, after = here[1].ratio;
    return here->ratio <= MIN(before, after) && DIP * here->ratio < MAX(before, after);
}

/* How many samples the gap after sample @k needs. */
static guint
count_needed(const SxDisplacement *self, const GArray *samples, guint k)
{
    const SxDisplacementSample *a = &g_array_index(samples, SxDisplacementSample, k), *b = a + 1;
    double open = b->inner - a->outer, covered = b->radius - a->radius - open;
    if (a->radius == 0 || (!has_sign(a) && !has_sign(b)) || open <= a->error + b->error)
        return 0;

    /* An orbit next to a cycle returns on its way towards it, so that side has an image. */
    if (a->sign == SX_DISPLACEMENT_UNKNOWN || b->sign == SX_DISPLACEMENT_UNKNOWN) {
        if (a->outer > a->radius || b->inner < b->radius)
            return GAP_SAMPLES;
    }
    if (a->sign == b->sign) {
        if (covered > open)
            return GAP_SAMPLES;
        if (is_dip(samples, k) || is_dip(samples, k + 1))
            return DIP_SAMPLES;
        if (b->radius <= self->reach / N_EVEN_SAMPLES &&
            fabs(a->ratio - b->ratio) < LINEAR_AGREEMENT * a->ratio)
            return 0;
    } else if (a->sign == -b->sign && (a->outer == a->radius || b->inner == b->radius)) {
        return GAP_SAMPLES;
    } else if (a->sign == SX_DISPLACEMENT_NONE && b->radius <= self->reach / N_EVEN_SAMPLES) {
        return 0;
    }
    return (guint)MIN(open / (RESOLUTION * b->inner), GAP_SAMPLES);
}

static void
plan_next_round(const SxDisplacement *self, GArray *samples)
{
    g_autoptr(GArray) planned = g_array_new(FALSE, FALSE, sizeof(SxDisplacementSample));
    for (guint k = 0; k + 1 < samples->len && samples->len + planned->len < MAX_SAMPLES; k++) {
        const SxDisplacementSample *a = &g_array_index(samples, SxDisplacementSample, k),
                                   *b = a + 1;
        guint count = count_needed(self, samples, k);
        for (guint j = 1; j <= count; j++)
            plan(planned, a->outer + (b->inner - a->outer) * j / (count + 1));
    }
    g_array_append_vals(samples, planned->data, planned->len);
}

static SxDisplacementSample
sample_centre(const SxEquilibrium *centre)
{
    SxDisplacementSample sample = {.ratio = NAN, .sign = SX_DISPLACEMENT_NONE};
    if (sx_equilibrium_attracts(centre, 1))
        sample.sign = SX_DISPLACEMENT_INWARD;
    else if (sx_equilibrium_attracts(centre, -1))
        sample.sign = SX_DISPLACEMENT_OUTWARD;
    return sample;
}

/* The samples from @known on are planned, and still to be measured. */
static void
run_rounds(const SxDisplacement *self, GArray *samples, guint known)
{
    for (guint round = 1; samples->len > known; round++) {
        SxDisplacementSample *fresh = &g_array_index(samples, SxDisplacementSample, known);
        measure(self, fresh, samples->len - known, SX_ACCURACY_COARSE);
        measure(self, fresh, samples->len - known, SX_ACCURACY_ROUGH);
        measure(self, fresh, samples->len - known, SX_ACCURACY_FINE);
        g_array_sort_with_data(samples, SX_BY_MEMBER(SxDisplacementSample, radius));
        known = samples->len;
        if (round < MAX_ROUNDS && !sx_return_map_must_stop(self->map))
            plan_next_round(self, samples);
    }
}

GArray *
sx_displacement_scan(const SxDisplacement *self)
{
    GArray *samples = g_array_new(FALSE, FALSE, sizeof(SxDisplacementSample));
    SxDisplacementSample centre = sample_centre(self->centre);
    g_array_append_val(samples, centre);
    plan_first_round(self, samples);
    run_rounds(self, samples, 1);
    return samples;
}

GArray *
sx_displacement_scan_between(const SxDisplacement *self, const SxDisplacementSample *below,
                             double radius, const SxDisplacementSample *above)
{
    GArray *samples = g_array_new(FALSE, FALSE, sizeof(SxDisplacementSample));
    g_array_append_vals(samples, below, 1);
    g_array_append_vals(samples, above, 1);
    plan(samples, radius);
    run_rounds(self, samples, 2);
    return samples;
}
