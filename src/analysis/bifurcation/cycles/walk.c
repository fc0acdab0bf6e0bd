/* Pseudo-arclength continuation of loops, with length measured on the curve's shape, so a canard
 * explosion is a stretch like any other. Special points are where a multiplier crosses the unit
 * circle. The parameter's own turning is never asked, as on a canard that is only noise. Two
 * crossings of one multiplier within a step are missed. */
#include "analysis/bifurcation/cycles/walk.h"

#include "analysis/bifurcation/cycles/collocation.h"
#include "analysis/bifurcation/cycles/cycle-ends.h"
#include "analysis/bifurcation/cycles/cycle-sample.h"
#include "analysis/bifurcation/cycles/floquet.h"
#include "analysis/bifurcation/cycles/warp.h"
#include "analysis/bifurcation/zeros.h"

#include <math.h>

#define MAX_STEPS 1500
#define MAX_STEP 0.03
#define MIN_STEP 1e-8
#define SWITCH_STEP 1e-5  /* how closely a switch is approached */
#define MAX_STRETCH 0.5   /* of an interval in a step */
#define MAX_RESHAPING 0.2 /* in a step, as a share of the girth */
#define MAX_SHRINKING 0.25
#define MIN_COSINE 0.9
#define SAMPLE_GAP 0.025 /* box widths */
#define EASY_ITERATIONS 4
#define HARD_ITERATIONS 7
#define SHRUNK 5e-4       /* girth */
#define SHRUNK_SHARE 0.05 /* of the largest girth */
#define NEUTRAL_SIZE 0.05 /* neutral cycles up to here are the rings round a centre */
#define HEADING_NOISE 1e-10
#define STRAIGHT_ON 1e-5 /* the level's share of the tangent, where a branch does not turn */
#define SETTLED 1e-8     /* levels for each e-fold of the period, at a homoclinic end */
#define NEARLY_SETTLED 1e-4
#define LONG_PERIOD 1e5 /* times the shortest */
#define ZERO_ITERATIONS 20
#define ZERO_PRECISION 1e-9
#define REAL_ANGLE 1e-3

/* A cycle of the branch, with all that is known of it. */
typedef struct {
    SxLoop *loop;
    SxWarp *tangent;
    SxMultiplier *multipliers;
    double girth; /* how far it is from being an equilibrium, or two turns of a shorter cycle */
} Place;

typedef struct {
    SxFamily *family;
    SxBranch *branch;
    SxWalkFindings *findings;
    Place *place;
    double step;
    int *signs;       /* of each multiplier's growth, when it last had one */
    int heading;      /* of the parameter, when it last moved */
    gboolean blocked; /* by a switch, at the last try */
    double largest_girth;
    double shortest_period;
    double settling[2]; /* levels for each e-fold of the period, in the last two steps */
} Walk;

typedef struct {
    guint multiplier;
    double step;
    Place *place;
} Crossing;

static void
place_free(Place *self)
{
    g_free(self->loop);
    g_free(self->tangent);
    g_free(self->multipliers);
    g_free(self);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Place, place_free)

static Place *
place_new(SxLoop *loop)
{
    Place *self = g_new0(Place, 1);

    self->loop = loop;
    self->tangent = sx_warp_new(loop, loop->tangent);
    self->multipliers = sx_floquet_find(loop);
    self->girth = sx_loop_size(loop);
    if (loop->chart->m > 2)
        self->girth = fmin(self->girth, sx_loop_asymmetry(loop));
    return self;
}

static double
get_pace(const Place *place)
{
    return place->tangent->level / place->tangent->length;
}

static const SxSolution *
last_sample(const Walk *self, guint back)
{
    return sx_branch_sample(self->branch, self->branch->samples->len - 1 - back);
}

/* The loop a step ahead, or at the end of the range if that comes first. */
static SxLoop *
reach(const Walk *self, double step, guint *iterations)
{
    const SxWarp *tangent = self->place->tangent;
    g_autofree SxLoop *loop = sx_loop_copy(self->place->loop);
    SxRange levels = sx_sweep_levels(self->family->sweeps);
    double amount = step / tangent->length, wanted = loop->level + amount * tangent->level;
    double level = CLAMP(wanted, levels.lo, levels.hi);

    sx_warp_apply(tangent, level == wanted ? amount : (level - loop->level) / tangent->level, loop);
    loop->level = level;
    *iterations = sx_collocation_correct(loop, level == wanted ? tangent->gradient : NULL);
    if (*iterations == 0 || loop->level < levels.lo || loop->level > levels.hi)
        return NULL;
    for (guint k = 0; level != wanted && k < sx_loop_n_values(loop) + 2; k++)
        loop->tangent[k] *= tangent->level / (tangent->length * tangent->length);
    return g_steal_pointer(&loop);
}

static gboolean
is_at_range_end(const Walk *self, const SxLoop *loop)
{
    SxRange levels = sx_sweep_levels(self->family->sweeps);

    return loop->level == levels.lo || loop->level == levels.hi;
}

static double
measure_cosine(const SxWarp *before, const SxLoop *loop)
{
    g_autofree SxWarp *after = sx_warp_new(loop, loop->tangent);
    double product = 0;

    for (guint k = 0; k < sx_loop_n_values(loop) + 2; k++)
        product += before->gradient[k] * loop->tangent[k];
    return product / (before->length * after->length);
}

static Place *
try_step(Walk *self, guint *iterations)
{
    g_autofree SxLoop *loop = reach(self, self->step, iterations);

    self->blocked =
        loop && sx_chart_meets_switch(loop->chart, loop->nodes, sx_loop_n_nodes(loop), loop->level);
    if (!loop || self->blocked || !(measure_cosine(self->place->tangent, loop) > MIN_COSINE))
        return NULL;

    gboolean at_end = is_at_range_end(self, loop);
    if (!sx_collocation_resolve(&loop, at_end))
        return NULL;

    g_autoptr(Place) next = place_new(g_steal_pointer(&loop));
    return next->girth > MAX_SHRINKING * self->place->girth ? g_steal_pointer(&next) : NULL;
}

/* Shortens the step until it succeeds; NULL if it never does. */
static Place *
advance(Walk *self, guint *iterations)
{
    const SxWarp *tangent = self->place->tangent;

    self->step = fmin(fmin(self->step, MAX_STEP),
                      tangent->length * fmin(MAX_STRETCH / tangent->stretch,
                                             MAX_RESHAPING * self->place->girth / tangent->shape));
    while (self->step > (self->blocked ? SWITCH_STEP : MIN_STEP) &&
           !sx_family_must_stop(self->family)) {
        Place *next = try_step(self, iterations);

        if (next)
            return next;
        self->step /= 2;
    }
    return NULL;
}

static SxStability
judge(const Walk *self)
{
    SxStability stability = SX_STABLE;

    for (guint k = 0; k + 1 < self->family->n; k++) {
        if (self->signs[k] > 0)
            return SX_UNSTABLE;
        if (self->signs[k] == 0)
            stability = SX_NEUTRAL;
    }
    return stability;
}

static void
add_sample(Walk *self, SxSolution *sample)
{
    GPtrArray *samples = self->branch->samples;

    sample->stability = judge(self);
    for (guint k = samples->len;
         k-- > 0 && sx_branch_sample(self->branch, k)->stability == SX_NEUTRAL;)
        ((SxSolution *)samples->pdata[k])->stability = sample->stability;
    g_ptr_array_add(samples, sample);
}

/* At the last sample. */
static void
add_point(Walk *self, SxBifurcation point)
{
    point.solution = last_sample(self, 0);
    point.node = sx_cycle_ends_slowest_node(self->family, point.solution);
    g_array_append_val(self->findings->points, point);
}

/* The Illinois method on the length of the step, which stops far short of rounding. */
static Crossing
locate(const Walk *self, const Place *next, guint multiplier)
{
    Crossing crossing = {multiplier, 0, NULL};
    double steps[2] = {0, self->step};
    double values[2] = {self->place->multipliers[multiplier].growth.value,
                        next->multipliers[multiplier].growth.value};
    double enough = ZERO_PRECISION * fmin(fabs(values[0] - values[1]), 1);

    for (guint k = 0, moved = 2; k < ZERO_ITERATIONS && values[0] * values[1] < 0; k++) {
        double step = (steps[0] * values[1] - steps[1] * values[0]) / (values[1] - values[0]);
        guint iterations = 0;
        SxLoop *loop = isfinite(step) ? reach(self, step, &iterations) : NULL;

        if (!loop)
            break;
        g_clear_pointer(&crossing.place, place_free);
        crossing = (Crossing){multiplier, step, place_new(loop)};

        double value = crossing.place->multipliers[multiplier].growth.value;
        guint side = (value < 0) == (values[1] < 0);
        if (fabs(value) < enough)
            break;
        values[!side] /= side == moved ? 2 : 1;
        values[side] = value;
        steps[side] = step;
        moved = side;
    }
    if (!crossing.place)
        crossing.place = place_new(sx_loop_copy(self->place->loop));
    return crossing;
}

static SxBifurcationType
classify(const Walk *self, const Crossing *crossing, const Place *next)
{
    double angle = crossing->place->multipliers[crossing->multiplier].angle;
    double before = get_pace(self->place), after = get_pace(next);

    if (angle > REAL_ANGLE)
        return angle > G_PI - REAL_ANGLE ? SX_BIFURCATION_PERIOD_DOUBLING : SX_BIFURCATION_TORUS;
    if (crossing->multiplier + 1 >= next->loop->chart->m ||
        (fabs(before) > STRAIGHT_ON && after / before > 0.25 && after / before < 4))
        return SX_BIFURCATION_BRANCH;
    return SX_BIFURCATION_CYCLE_FOLD;
}

static void
record_crossing(Walk *self, const Crossing *crossing, const Place *next)
{
    const SxLoop *loop = crossing->place->loop;
    guint k = crossing->multiplier;
    SxBifurcation point = {
        .type = classify(self, crossing, next),
        .value = sx_sweep_from_level(self->family->sweeps, loop->level),
        .attracting = judge(self) == SX_STABLE,
        .invader = k + 1 >= loop->chart->m ? (int)loop->chart->variables[k + 1] : -1,
    };

    self->signs[k] = -self->signs[k];
    /* The other of a complex pair crosses with it. */
    if (point.type == SX_BIFURCATION_TORUS && k + 2 < loop->chart->m)
        self->signs[k + 1] = self->signs[k];
    point.attracting |= judge(self) == SX_STABLE;
    point.side = self->heading * (point.type == SX_BIFURCATION_CYCLE_FOLD ? -1 : self->signs[k]);
    add_sample(self, sx_cycle_sample_from_loop(loop));
    add_point(self, point);
    if (point.type == SX_BIFURCATION_PERIOD_DOUBLING)
        g_ptr_array_add(self->findings->doublings, sx_loop_copy(loop));
}

static int
compare_crossings(gconstpointer a, gconstpointer b)
{
    const Crossing *p = a, *q = b;

    return (p->step > q->step) - (p->step < q->step);
}

static gboolean
has_crossed(const Walk *self, const Place *next, guint multiplier)
{
    return sx_test_value_sign(next->multipliers[multiplier].growth) * self->signs[multiplier] < 0;
}

static void
record_crossings(Walk *self, const Place *next)
{
    g_autoptr(GArray) crossings = g_array_new(FALSE, FALSE, sizeof(Crossing));

    for (guint k = 0; k + 1 < self->family->n; k++) {
        if (has_crossed(self, next, k)) {
            Crossing crossing = locate(self, next, k);

            g_array_append_val(crossings, crossing);
        }
    }
    g_array_sort(crossings, compare_crossings);
    for (guint k = 0; k < crossings->len; k++) {
        const Crossing *crossing = &g_array_index(crossings, Crossing, k);

        if (has_crossed(self, next, crossing->multiplier))
            record_crossing(self, crossing, next);
        place_free(crossing->place);
    }
}

static void
move_to(Walk *self, Place *next)
{
    double period = sx_loop_period(next->loop);

    if (self->place) {
        double rise = next->loop->level - self->place->loop->level;
        double growth = log(period / sx_loop_period(self->place->loop));

        if (fabs(rise) > HEADING_NOISE)
            self->heading = rise > 0 ? 1 : -1;
        self->settling[1] = self->settling[0];
        self->settling[0] = growth > 0 ? fabs(rise) / growth : INFINITY;
        place_free(self->place);
    }
    for (guint k = 0; k + 1 < self->family->n; k++) {
        if (sx_test_value_sign(next->multipliers[k].growth) != 0)
            self->signs[k] = sx_test_value_sign(next->multipliers[k].growth);
    }
    self->place = next;
    self->largest_girth = fmax(self->largest_girth, next->girth);
    self->shortest_period = fmin(self->shortest_period, period);
    add_sample(self, sx_cycle_sample_from_loop(next->loop));
}

/* Adds the point if the cycle has run into an equilibrium, with the level settled to @precision. */
static gboolean
find_homoclinic(Walk *self, double precision)
{
    double settling = fmax(self->settling[0], self->settling[1]);
    const SxBifurcation *fold = settling < NEARLY_SETTLED
                                    ? sx_cycle_ends_find_fold(self->family, last_sample(self, 0))
                                    : NULL;

    if (!fold && !(settling < precision && sx_cycle_ends_at_saddle(self->place->loop)))
        return FALSE;
    add_point(self, (SxBifurcation){
                        .type = SX_BIFURCATION_HOMOCLINIC,
                        .value = fold ? fold->value : last_sample(self, 0)->value,
                        .side = -self->heading,
                        .attracting = judge(self) == SX_STABLE,
                        .invader = -1,
                    });
    return TRUE;
}

static SxBranchEnd
end_shrunk(Walk *self)
{
    if (sx_loop_size(self->place->loop) > 2 * self->place->girth)
        return SX_BRANCH_END_PERIOD_DOUBLING;

    const SxBifurcation *hopf = sx_cycle_ends_find_hopf(self->family, last_sample(self, 0));
    if (hopf)
        add_sample(self, sx_cycle_sample_from_hopf(self->family, hopf));
    return SX_BRANCH_END_HOPF;
}

static gboolean
has_closed(const Walk *self)
{
    const SxSolution *first = sx_branch_sample(self->branch, 0);
    const SxSolution *second = sx_branch_sample(self->branch, 1);
    const SxSolution *a = last_sample(self, 1), *b = last_sample(self, 0);

    return self->findings->points->len > 1 && first->stability == a->stability &&
           (second->value - first->value) * (b->value - a->value) > 0 &&
           (a->value - first->value) * (b->value - first->value) <= 0 && a != first &&
           sx_cycle_sample_is_between(self->family, first, a, b);
}

static gboolean
find_end(Walk *self, SxBranchEnd *end)
{
    const SxLoop *loop = self->place->loop;

    if (self->place->girth < fmin(SHRUNK, SHRUNK_SHARE * self->largest_girth))
        *end = end_shrunk(self);
    else if (is_at_range_end(self, loop))
        *end = SX_BRANCH_END_RANGE;
    else if (find_homoclinic(self, SETTLED))
        *end = SX_BRANCH_END_HOMOCLINIC;
    else if (sx_loop_period(loop) > LONG_PERIOD * self->shortest_period &&
             self->settling[0] < NEARLY_SETTLED)
        *end = find_homoclinic(self, NEARLY_SETTLED) ? SX_BRANCH_END_HOMOCLINIC
                                                     : SX_BRANCH_END_LONG_PERIOD;
    else if (sx_cycle_ends_in_extinction(loop))
        *end = SX_BRANCH_END_EXTINCTION;
    else if (sx_cycle_ends_outside(self->family, last_sample(self, 0)))
        *end = SX_BRANCH_END_BOX;
    else if (judge(self) == SX_NEUTRAL && self->place->girth > NEUTRAL_SIZE &&
             fabs(get_pace(self->place)) < STRAIGHT_ON)
        *end = SX_BRANCH_END_LOST;
    else if (has_closed(self))
        *end = SX_BRANCH_END_CLOSED;
    else
        return FALSE;
    return TRUE;
}

static SxBranchEnd
follow(Walk *self)
{
    for (guint k = 0; k < MAX_STEPS; k++) {
        guint iterations = 0;
        SxBranchEnd end = SX_BRANCH_END_LOST;
        Place *next = advance(self, &iterations);

        if (!next && sx_family_must_stop(self->family))
            break;
        if (!next && self->blocked)
            return SX_BRANCH_END_SWITCH;
        if (!next)
            return find_homoclinic(self, NEARLY_SETTLED) ? SX_BRANCH_END_HOMOCLINIC : end;

        const SxSolution *before = last_sample(self, 0);
        record_crossings(self, next);
        move_to(self, next);
        if (find_end(self, &end))
            return end;
        self->step *=
            fmin(iterations <= EASY_ITERATIONS  ? 1.6
                 : iterations < HARD_ITERATIONS ? 1.1
                                                : 0.7,
                 SAMPLE_GAP / sx_family_distance(self->family, before, last_sample(self, 0)));
    }
    return SX_BRANCH_END_TOO_LONG;
}

void
sx_walk(const SxLoop *start, SxBranch *branch, SxWalkFindings *findings)
{
    SxFamily *family = start->chart->family;
    SxRange levels = sx_sweep_levels(family->sweeps);
    g_autofree int *signs = g_new0(int, family->n);
    Walk self = {
        .family = family,
        .branch = branch,
        .findings = findings,
        .step = MAX_STEP / 4,
        .signs = signs,
        .shortest_period = INFINITY,
        .settling = {INFINITY, INFINITY},
    };

    move_to(&self, place_new(sx_loop_copy(start)));
    self.heading = get_pace(self.place) > 0 ? 1 : -1;
    if (self.heading > 0 ? start->level >= levels.hi : start->level <= levels.lo)
        branch->ends[1] = SX_BRANCH_END_RANGE;
    else
        branch->ends[1] = follow(&self);
    place_free(self.place);
}
