/* Pseudo-arclength continuation, with steps short enough that the samples can be joined by lines.
 * Points of codimension two are closed in by bisection. A curve cannot quite reach a point at which
 * its cycle shrinks away or becomes a loop, so its last sample is that point itself. */
#include "analysis/bifurcations/cycles/loci/cycle-locus.h"

#include "analysis/bifurcations/cycles/loci/locus-geometry.h"
#include "analysis/bifurcations/cycles/loop.h"
#include "numerics/continuation/continuer.h"
#include "numerics/vector.h"

#include <string.h>

#define MAX_STEPS 600
#define MAX_STEP 0.06
#define MIN_STEP 1e-6
#define MAX_STRETCH 0.5    /* of an interval in a step */
#define MAX_RESHAPING 0.12 /* in a step, as a share of the amplitude */
#define MAX_TURN 0.5       /* radians in a step */
#define ROUGH_STEP 1e-4    /* in a shorter step, a turn is only noise */
#define MAX_SHRINKING 0.25
#define WORK_SHARE 0.25 /* of what is left */
#define N_BISECTIONS 14
#define SHRUNK 2e-3 /* of the largest amplitude */
#define NEARLY_SHRUNK 0.02
#define AT_SADDLE 1e-3   /* of the cycle's size */
#define VANISHED (-16.0) /* ln of box widths */
#define FAR_OUTSIDE 100  /* box widths */

/* As shares of the ranges. */
#define MAX_DEVIATION                                                                              \
    4e-4 /* of a step from its tangent; four times that of the curve from a line */
#define AT_EDGE 1e-9
#define NEAR_EDGE 2e-3
#define NEAR_POINT 0.03

typedef struct {
    SxFamily *family;
    SxBifurcationSet *set;
    SxLocusKind kind;
    const SxLocus *locus;
    SxLocusCycle *last;
    SxLocusCycle *candidate;
    double step;    /* that leads to the candidate */
    double reserve; /* of work, left for other curves */
    double largest_amplitude;
    guint n_known; /* samples in a row that lie on another curve */
    SxBranchEnd end;
} Follower;

static SxLocusSample *
make_sample(const SxLocusCycle *point)
{
    const SxPeriodicSolution *cycle = point->cycle;
    const SxFamily *family = cycle->scaled->family;
    SxLocusSample *sample = g_malloc0(sizeof *sample + family->n * sizeof(double));
    g_autofree double *logs = g_new(double, family->n);
    g_autofree double *node =
        g_memdup2(cycle->nodes + point->node * cycle->scaled->m, cycle->scaled->m * sizeof(double));

    for (guint k = 0; k < 2; k++) {
        const SxSweep *sweep = &family->sweeps[k];
        double value = sx_sweep_unscale(sweep, cycle->scaled_values[k]);

        sample->values[k] = CLAMP(value, sweep->range.lo, sweep->range.hi);
    }
    sample->attracting = point->attracting;
    sample->loop = point->loop;
    sample->period = sx_periodic_solution_period(cycle);
    sample->size = sx_periodic_solution_size(cycle);
    if (cycle->n_forcing_periods > 0)
        sx_periodic_solution_read_evenly(cycle, 1, node);
    sx_scaled_system_to_states(cycle->scaled, node, 1, family->n, sample->state, logs);
    return sample;
}

static SxLocusSample *
get_sample(const Follower *self, guint back)
{
    return self->locus->samples->pdata[self->locus->samples->len - 1 - back];
}

/* How far inside the ranges it is. */
static double
measure_margin(const SxLocusCycle *point)
{
    double margin = INFINITY;

    for (guint k = 0; k < 2; k++) {
        SxRange range = sx_sweep_scaled_range(&point->cycle->scaled->family->sweeps[k]);
        double value = point->cycle->scaled_values[k];

        margin = fmin(margin, fmin(value - range.lo, range.hi - value));
    }
    return margin;
}

static gboolean
is_leaving(const SxLocusCycle *point, double nearness)
{
    guint sweep = 0;
    double way = sx_locus_cycle_find_edge(point, &sweep);

    return way * fabs(point->along->scaled_values[sweep]) < nearness;
}

static double
try_step(double step, gpointer data)
{
    Follower *self = data;
    const SxLocusCycle *last = self->last;
    double offsets[2];
    guint sweep = 0;

    g_clear_pointer(&self->candidate, sx_locus_cycle_free);
    self->step = fmin(step, sx_locus_cycle_find_edge(last, &sweep));
    self->candidate = sx_locus_cycle_step(self->kind, last, step);
    if (!self->candidate || measure_margin(self->candidate) < -SX_SAME_PLACE ||
        self->candidate->amplitude < MAX_SHRINKING * last->amplitude)
        return INFINITY;
    for (guint k = 0; k < 2; k++)
        offsets[k] = self->candidate->cycle->scaled_values[k] - last->cycle->scaled_values[k] -
                     self->step * last->along->scaled_values[k];
    return fmax(sqrt(sx_vector_norm(2, offsets) / MAX_DEVIATION),
                step > ROUGH_STEP ? self->candidate->turn / MAX_TURN : 0);
}

static double
limit_step(double step, gpointer data)
{
    const Follower *self = data;
    const SxMeshUpdate *along = self->last->along;

    if (sx_family_must_stop(self->family))
        return 0;
    return fmin(step, fmin(MAX_STRETCH / along->stretch,
                           MAX_RESHAPING * self->last->amplitude / along->shape));
}

static gboolean
differ(const Follower *self, const SxLocusCycle *next, SxCodim2Type *type)
{
    return self->kind.condition->find_point &&
           self->kind.condition->find_point(self->last, next, type);
}

/* If the step passes a point of codimension two, draws the candidate back to just beyond the first.
 */
static gboolean
locate_point(Follower *self, SxCodim2Type *type)
{
    SxRange bracket = {0, self->step};

    if (!differ(self, self->candidate, type))
        return FALSE;
    for (guint k = 0; k < N_BISECTIONS; k++) {
        double middle = (bracket.lo + bracket.hi) / 2;
        g_autoptr(SxLocusCycle) point = sx_locus_cycle_step(self->kind, self->last, middle);

        if (!point || !sx_locus_cycle_adjust(self->kind, &point) || !differ(self, point, type)) {
            bracket.lo = middle;
            continue;
        }
        bracket.hi = middle;
        sx_locus_cycle_free(self->candidate);
        self->candidate = g_steal_pointer(&point);
    }
    return differ(self, self->candidate, type);
}

gboolean
sx_cycle_locus_sets_out(SxBifurcationType type, SxCodim2Type point)
{
    if (type == SX_BIFURCATION_TORUS)
        return point == SX_CODIM2_ZERO_HOPF || point == SX_CODIM2_DOUBLE_HOPF;
    return (type == SX_BIFURCATION_HOMOCLINIC && point == SX_CODIM2_BOGDANOV_TAKENS) ||
           (type == SX_BIFURCATION_CYCLE_FOLD && point == SX_CODIM2_BAUTIN);
}

/* With a symmetry, curves of any type can shrink into a Bogdanov–Takens point. */
static gboolean
ends_at(SxBifurcationType type, SxCodim2Type point, gboolean shrinks)
{
    if (shrinks)
        return point == SX_CODIM2_BOGDANOV_TAKENS || sx_cycle_locus_sets_out(type, point);
    return type == SX_BIFURCATION_CYCLE_FOLD && point == SX_CODIM2_NEUTRAL_SADDLE;
}

/* The size falls as the distance from the point does, or as its square root. */
static gboolean
shrinks_into(const Follower *self, const SxLocusSample *point)
{
    const SxLocusSample *last = get_sample(self, 0), *before = get_sample(self, 1);
    double complex place = sx_locus_geometry_place(self->family, point);
    double approach = cabs((sx_locus_geometry_place(self->family, last) - place) /
                           (sx_locus_geometry_place(self->family, before) - place));

    return approach < 1 && last->size / before->size < pow(approach, 1.0 / 3);
}

/* Adds a last sample at the nearest point at which the curve can end, if one is within @reach. */
static gboolean
join_point(Follower *self, gboolean shrinks, double reach)
{
    const SxLocusSample *last = get_sample(self, 0), *nearest = NULL;

    for (guint k = 0; k < self->set->codim2_points->len; k++) {
        const SxCodim2Point *point = sx_bifurcation_set_point(self->set, k);
        double distance = cabs(sx_locus_geometry_place(self->family, point->sample) -
                               sx_locus_geometry_place(self->family, last));

        if (distance < reach && ends_at(self->kind.condition->type, point->type, shrinks) &&
            (!shrinks || shrinks_into(self, point->sample))) {
            reach = distance;
            nearest = point->sample;
        }
    }
    if (!nearest)
        return FALSE;

    SxLocusSample *sample = g_memdup2(nearest, sizeof *sample + self->family->n * sizeof(double));
    *sample = *last;
    memcpy(sample->values, nearest->values, sizeof sample->values);
    sample->size = shrinks ? 0 : last->size;
    g_ptr_array_add(self->locus->samples, sample);
    return TRUE;
}

/* Once the curve has @stalled, less is asked. */
static gboolean
has_shrunk(Follower *self, gboolean stalled)
{
    const SxLocusSample *last = get_sample(self, 0);
    double share = self->last->amplitude / self->largest_amplitude;

    if (self->locus->samples->len > 1 &&
        join_point(self, TRUE, stalled || share < SHRUNK ? NEAR_POINT : SX_SAME_PLACE)) {
        self->end = self->kind.condition->has_free_level ? SX_BRANCH_END_BOGDANOV_TAKENS
                                                         : SX_BRANCH_END_HOPF;
        return TRUE;
    }
    self->end =
        last->size > 2 * self->last->amplitude ? SX_BRANCH_END_PERIOD_DOUBLING : SX_BRANCH_END_HOPF;
    return share < (stalled ? NEARLY_SHRUNK : SHRUNK);
}

static gboolean
has_endless_period(Follower *self, gboolean stalled)
{
    const SxLocusCycle *last = self->last;
    double growth = last->cycle->tangent[last->cycle->n_values];
    double rest = sx_vector_norm(2, last->along->scaled_values) / growth;

    if (self->kind.condition->has_free_level || self->family->is_forced || growth <= 0 ||
        rest > (stalled ? NEAR_POINT : SX_SAME_PLACE) ||
        !(sx_loop_examine(last->cycle, last->along).distance < AT_SADDLE))
        return FALSE;
    join_point(self, FALSE, NEAR_POINT);
    self->end = SX_BRANCH_END_HOMOCLINIC;
    return TRUE;
}

static gboolean
has_left(Follower *self)
{
    const SxPeriodicSolution *cycle = self->last->cycle;

    for (guint i = 0; i < cycle->scaled->m; i++) {
        if (cycle->scaled->signs[i] && sx_periodic_solution_range(cycle, i).hi < VANISHED &&
            cycle->tangent[i] < 0) {
            self->end = SX_BRANCH_END_EXTINCTION;
            return TRUE;
        }
    }
    self->end = SX_BRANCH_END_UNBOUNDED;
    for (guint i = 0; i < cycle->scaled->m; i++) {
        SxRange range = sx_periodic_solution_range(cycle, i);

        if (cycle->scaled->signs[i] ? range.hi > log(FAR_OUTSIDE)
                                    : range.hi - range.lo > FAR_OUTSIDE)
            return TRUE;
    }
    return FALSE;
}

static SxCurveEnd
stop(Follower *self, SxBranchEnd end)
{
    self->end = end;
    return SX_CURVE_END_STOPPED;
}

static SxCurveEnd
accept_step(gpointer data)
{
    Follower *self = data;
    gboolean at_edge = is_leaving(self->candidate, AT_EDGE);
    SxCodim2Type type = SX_CODIM2_CUSP;

    if (!sx_locus_cycle_adjust(self->kind, &self->candidate))
        return SX_CURVE_END_STALLED;

    gboolean has_point = locate_point(self, &type);
    sx_locus_cycle_free(self->last);
    self->last = g_steal_pointer(&self->candidate);
    self->largest_amplitude = fmax(self->largest_amplitude, self->last->amplitude);
    g_ptr_array_add(self->locus->samples, make_sample(self->last));
    self->n_known =
        sx_locus_geometry_is_known(self->family, self->set, self->locus, get_sample(self, 0))
            ? self->n_known + 1
            : 0;

    if (has_point)
        sx_locus_geometry_add_point(self->family, self->set,
                                    (SxCodim2Point){type, get_sample(self, 0)});
    if (self->last->is_beyond_end)
        return stop(self, SX_BRANCH_END_RESONANCE);
    if (has_shrunk(self, FALSE) || has_endless_period(self, FALSE) || has_left(self))
        return SX_CURVE_END_STOPPED;
    if ((at_edge && !has_point) || is_leaving(self->last, MIN_STEP))
        return stop(self, SX_BRANCH_END_RANGE);
    if (self->n_known > 2)
        return stop(self, SX_BRANCH_END_BRANCH);
    if (sx_locus_geometry_has_closed(self->family, self->locus)) {
        memcpy(get_sample(self, 0), self->locus->samples->pdata[0],
               sizeof(SxLocusSample) + self->family->n * sizeof(double));
        return stop(self, SX_BRANCH_END_CLOSED);
    }
    return sx_family_spare_work(self->family) > self->reserve ? SX_CURVE_END_NONE
                                                              : SX_CURVE_END_TOO_LONG;
}

/* Takes @start, and adds to @self's samples, which end with it. */
static SxBranchEnd
follow(Follower self, SxLocusCycle *start)
{
    SxContinuer continuer = {MAX_STEP / 6, MIN_STEP,    MAX_STEP,   MAX_STEPS,
                             try_step,     accept_step, limit_step, &self};

    self.last = start;
    self.largest_amplitude = start->amplitude;
    self.reserve = (1 - WORK_SHARE) * sx_family_spare_work(self.family);

    SxCurveEnd end =
        is_leaving(start, MIN_STEP) ? SX_CURVE_END_BOUND : sx_continuer_run(&continuer);
    if (end != SX_CURVE_END_STOPPED && !has_shrunk(&self, TRUE) &&
        !has_endless_period(&self, TRUE)) {
        /* A range often ends where a rate is 0, and the cycle cannot be followed all the way. */
        if (is_leaving(self.last, NEAR_EDGE))
            self.end = SX_BRANCH_END_RANGE;
        else if (end == SX_CURVE_END_TOO_LONG || sx_family_must_stop(self.family))
            self.end = SX_BRANCH_END_TOO_LONG;
        else
            self.end = SX_BRANCH_END_LOST;
    }
    g_clear_pointer(&self.candidate, sx_locus_cycle_free);
    sx_locus_cycle_free(self.last);
    return self.end;
}

/* What a sample says of the segment after it must then be said by the other end. */
static void
reverse_samples(GPtrArray *samples)
{
    SxLocusSample **all = (SxLocusSample **)samples->pdata;

    for (guint k = samples->len - 1; k > 0; k--) {
        all[k]->attracting = all[k - 1]->attracting;
        all[k]->loop = all[k - 1]->loop;
    }
    for (guint i = 0, j = samples->len - 1; i < j; i++, j--) {
        SxLocusSample *kept = all[i];

        all[i] = all[j];
        all[j] = kept;
    }
}

gboolean
sx_cycle_locus_add(SxBifurcationSet *set, SxLocusKind kind, const SxPeriodicSolution *guess,
                   guint along)
{
    g_autoptr(SxLocusCycle) start = sx_locus_cycle_start(kind, guess, along);
    g_autoptr(GPtrArray) samples = g_ptr_array_new_with_free_func(g_free);
    SxLocus locus = {kind.condition->type, kind.invader, samples};
    Follower self = {guess->scaled->family, set, kind, &locus};
    guint n_points = set->codim2_points->len;

    if (!start || start->is_beyond_end)
        return FALSE;

    g_autofree SxLocusSample *rough = make_sample(start);
    if (sx_locus_geometry_is_known(self.family, set, &locus, rough))
        return TRUE;
    if (!sx_locus_cycle_adjust(kind, &start))
        return FALSE;

    SxLocusCycle *other = sx_locus_cycle_copy(start);
    sx_locus_cycle_reverse(other);
    g_ptr_array_add(samples, make_sample(start));
    locus.ends[0] = locus.ends[1] = follow(self, other);
    if (locus.ends[0] != SX_BRANCH_END_CLOSED) {
        reverse_samples(samples);
        locus.ends[1] = follow(self, g_steal_pointer(&start));
    }
    if (locus.ends[1] == SX_BRANCH_END_CLOSED)
        locus.ends[0] = SX_BRANCH_END_CLOSED;
    if (samples->len < 2) {
        g_array_set_size(set->codim2_points, n_points);
        return FALSE;
    }
    g_ptr_array_ref(samples);
    g_ptr_array_add(set->loci, g_memdup2(&locus, sizeof locus));
    return TRUE;
}
