/* A doubled orbit is started along the eigenvector for −1. Its curve runs through the doubling and
 * goes on as the same orbits in another phase, so it is cut there. */
#include "analysis/bifurcations/maps/periodic-branches.h"

#include "analysis/bifurcations/maps/periodic-problem.h"
#include "numerics/continuation/test-functions.h"
#include "numerics/vector.h"

#include <string.h>

/* In the unknowns. */
#define SWITCHING_STEP 1e-3
#define NEAR_SEED 1e-5
#define SAME_SAMPLE 1e-9
#define TURNING 1e-3 /* the parameter's part of the tangent, at a fold */

#define SPACING_SHARE 0.03 /* a switching step, against the distance between an orbit's points */
#define HALVED 1e-3        /* the gap between an orbit's halves, against the widest on its curve */
#define HALVED_BY_ERROR 100
#define NEUTRAL 1e-9
#define SAME_VALUE 1e-7 /* of the range */

/* A doubled orbit is followed if the one before it was stable over this share of the range. */
#define NARROWEST_WINDOW 0.008
#define LONGEST_IF_COSTLY 4

struct SxPeriodicBranches {
    SxFamily *family;
    SxSmoothMap *map;
    SxPeriodicSampler sample;
    GPtrArray *problems;
};

/* The part of a curve that makes a branch. */
typedef struct {
    SxPeriodicProblem *problem;
    const SxArclengthCurve *curve;
    SxCurvePoint **points;
    guint ends[2];
    gboolean halves[2]; /* whether it joins an orbit of half the period there */
    GArray *doublings;  /* guint: the points at which a stable orbit doubles */
    double widest_half_gap;
} Stretch;

SxPeriodicBranches *
sx_periodic_branches_new(SxArena *arena, SxFamily *family, SxSmoothMap *map,
                         SxPeriodicSampler sample)
{
    SxPeriodicBranches *self = sx_arena_new(arena, SxPeriodicBranches, 1);

    *self = (SxPeriodicBranches){
        family, map, sample, sx_arena_own(arena, sx_periodic_problems_new(), g_ptr_array_unref)};
    return self;
}

static double
get_value(const Stretch *self, guint index)
{
    const SxFace *face = self->problem->face;

    return sx_sweep_unscale(face->family->sweeps, self->points[index]->unknowns[face->n_present]);
}

static double
measure_half_gap(const Stretch *self, guint index)
{
    SxPeriodicProblem *problem = self->problem;

    sx_periodic_problem_evaluate(problem, self->points[index]->unknowns);
    return sx_family_separation(problem->face->family, problem->map->nodes,
                                sx_smooth_map_node(problem->map, problem->period / 2));
}

/* Whether the orbit there is one of half the period, run through twice. */
static gboolean
is_halved(const Stretch *self, guint index)
{
    return self->problem->period % (2 * self->problem->map->rhythm) == 0 &&
           measure_half_gap(self, index) <
               fmax(HALVED * self->widest_half_gap, HALVED_BY_ERROR * self->problem->map->error);
}

/* Any piece between two such joints holds the whole branch, unless the box cuts it short. */
static void
choose_ends(Stretch *self)
{
    guint last = self->curve->points->len - 1, from = 0;
    gboolean closed = self->curve->ends[0].reason == SX_CURVE_END_CLOSED, from_joint = FALSE;
    double best = -1;

    for (guint k = 0; k <= last; k++)
        self->widest_half_gap = fmax(self->widest_half_gap, measure_half_gap(self, k));
    for (guint k = 1; k <= last; k++) {
        gboolean joint =
            k < last && self->points[k]->zero_of == SX_PERIODIC_TEST_TURN && is_halved(self, k);
        if (!joint && k < last)
            continue;

        double merit = k - from + (closed && joint && from_joint ? last : 0);
        if (merit > best) {
            best = merit;
            self->ends[0] = from;
            self->ends[1] = k;
            self->halves[0] = from_joint;
            self->halves[1] = joint;
        }
        from = k;
        from_joint = TRUE;
    }
}

static SxStability
find_stability(const Stretch *self, guint from)
{
    SxArclength *arclength = self->problem->face->arclength;
    const SxCurvePoint *a = self->points[from], *b = self->points[from + 1];
    g_autofree SxCurvePoint *middle =
        self->problem->map->stride > 1 ? NULL : sx_arclength_between(arclength, a, b, 0.5);

    if (!middle)
        middle = sx_arclength_interpolate(arclength, a, b, 0.5);

    double largest = sx_periodic_problem_evaluate(self->problem, middle->unknowns);
    return largest < 1 - NEUTRAL ? SX_STABLE : largest <= 1 + NEUTRAL ? SX_NEUTRAL : SX_UNSTABLE;
}

/* The absent variable whose own multiplier is 1 in the map's last iteration, or -1. */
static int
find_invader(const SxPeriodicProblem *problem)
{
    const SxFace *face = problem->face;

    for (guint k = face->n_present; k < face->family->n; k++) {
        guint i = face->variables[k];

        if (fabs(problem->map->derivative[i * problem->map->n_inputs + i] - 1) < TURNING)
            return (int)i;
    }
    return -1;
}

/* The side on which the critical multipliers lie outside the circle. */
static int
find_unstable_side(const Stretch *self, guint index)
{
    guint counts[2] = {0, 0};
    guint beside[2] = {index - (index > self->ends[0]), index + (index < self->ends[1])};

    for (guint side = 0; side < 2; side++) {
        sx_periodic_problem_evaluate(self->problem, self->points[beside[side]]->unknowns);
        for (guint k = 0; k < self->problem->map->n; k++)
            counts[side] += cabs(self->problem->map->multipliers[k]) > 1;
    }
    return (counts[1] > counts[0]) == (get_value(self, beside[1]) > get_value(self, beside[0]))
               ? 1
               : -1;
}

/* The sign of the test for a multiplier of 1 at the nearest point in @direction that has one. */
static int
find_sign_beside(const Stretch *self, guint index, int direction)
{
    for (int k = (int)index + direction; k >= 0 && k < (int)self->curve->points->len;
         k += direction) {
        SxTestValue test = self->points[k]->tests[SX_MULTIPLIER_PLUS_ONE];

        if (self->points[k]->zero_of < 0 && fabs(test.value) > test.noise)
            return test.value > 0 ? 1 : -1;
    }
    return 0;
}

static void
add_point(Stretch *self, guint index, const SxBranch *branch)
{
    static const SxBifurcationType types[] = {SX_BIFURCATION_BRANCH, SX_BIFURCATION_PERIOD_DOUBLING,
                                              SX_BIFURCATION_TORUS, SX_BIFURCATION_CYCLE_FOLD};
    SxPeriodicProblem *problem = self->problem;
    const SxCurvePoint *zero = self->points[index];
    gboolean turns = zero->zero_of == SX_PERIODIC_TEST_TURN;
    SxMultiplierTest test = turns ? SX_MULTIPLIER_PLUS_ONE : (SxMultiplierTest)zero->zero_of;

    /* At a fold both tests vanish, and at a kink a multiplier jumps across the circle. */
    sx_periodic_problem_evaluate(problem, zero->unknowns);
    if (!sx_periodic_problem_is_critical(problem, test) ||
        (zero->zero_of == SX_MULTIPLIER_PLUS_ONE &&
         fabs(zero->tangent[problem->face->n_present]) < TURNING) ||
        (test != SX_MULTIPLIER_PLUS_ONE && sx_periodic_problem_moves_absent(problem, test)))
        return;

    SxBifurcation point = {
        .type = types[zero->zero_of],
        .value = get_value(self, index),
        .branch = branch,
        .solution = sx_branch_end_sample(branch, 1),
        .attracting = sx_periodic_problem_measure_others(problem, test) < 1 + NEUTRAL,
        .invader = zero->zero_of == SX_MULTIPLIER_PLUS_ONE ? find_invader(problem) : -1,
    };

    /* The side branch of a pitchfork turns too, but its multiplier only touches 1. */
    if (turns && find_sign_beside(self, index, -1) * find_sign_beside(self, index, 1) > 0)
        point.type = SX_BIFURCATION_BRANCH;
    point.side = turns ? (zero->rising ? 1 : -1) : find_unstable_side(self, index);
    sx_family_add_point(problem->face->family, point);
    if (point.type == SX_BIFURCATION_PERIOD_DOUBLING && point.attracting)
        g_array_append_val(self->doublings, index);
}

/* Beside a fold or a doubling, rounding hides the stability of the shortest segments. */
static void
settle_neutral_segments(const SxFamily *family, SxBranch *branch)
{
    SxSolution **samples = (SxSolution **)branch->samples->pdata;
    guint last = branch->samples->len - 1;

    for (guint k = 0; k < 2 * last; k++) {
        guint at = k < last ? k : 2 * last - 1 - k;
        guint beside = k < last ? at - (at > 0) : at + 1;

        if (samples[at]->stability == SX_NEUTRAL &&
            sx_sweep_gap(family->sweeps, samples[at]->value, samples[at + 1]->value) < SAME_VALUE)
            samples[at]->stability = samples[beside]->stability;
    }
}

/* Returns the share of the range over which the branch is stable. */
static double
record(SxPeriodicBranches *self, Stretch *stretch)
{
    SxPeriodicProblem *problem = stretch->problem;
    g_autoptr(SxBranch) branch = sx_branch_new(TRUE);
    SxSolution *sample = NULL;
    double stable = 0;

    for (guint k = stretch->ends[0]; k <= stretch->ends[1]; k++) {
        const double *unknowns = stretch->points[k]->unknowns;

        if (!sample || (k == stretch->ends[1] && branch->samples->len == 1) ||
            sx_arclength_distance(problem->face->arclength, unknowns,
                                  stretch->points[k - 1]->unknowns) > SAME_SAMPLE) {
            SxStability stability = sample ? find_stability(stretch, k - 1) : SX_NEUTRAL;

            if (sample)
                sample->stability = stability;
            if (stability == SX_STABLE)
                stable += sx_sweep_gap(self->family->sweeps, sample->value, get_value(stretch, k));
            sx_periodic_problem_evaluate(problem, unknowns);
            sample = self->sample(self->family, self->map, problem->period, get_value(stretch, k));
            sample->stability = stability;
            g_ptr_array_add(branch->samples, sample);
        }
        if (stretch->points[k]->zero_of >= 0 && k > stretch->ends[0] && k < stretch->ends[1] &&
            !is_halved(stretch, k))
            add_point(stretch, k, branch);
    }
    settle_neutral_segments(self->family, branch);
    for (guint side = 0; side < 2; side++)
        branch->ends[side] = stretch->halves[side]
                                 ? SX_BRANCH_END_PERIOD_DOUBLING
                                 : sx_periodic_problem_name_end(problem, stretch->curve, side);
    sx_family_add_branch(self->family, branch);
    return stable;
}

static double *
copy_state(const Stretch *stretch, guint index)
{
    SxFace *face = stretch->problem->face;

    return g_memdup2(sx_face_to_state(face, stretch->points[index]->unknowns),
                     face->family->n * sizeof(double));
}

static void
follow_neighbours(SxPeriodicBranches *self, const Stretch *stretch, double stable)
{
    guint period = stretch->problem->period;

    for (guint side = 0; side < 2; side++) {
        g_autofree double *state = copy_state(stretch, stretch->ends[side]);

        /* The fixed points of a model that is a map are the first stage of its diagram. */
        if (stretch->halves[side] &&
            (period > 2 || !sx_system_is_autonomous(self->family->extended) ||
             !sx_system_get_model(self->family->system)->is_map))
            sx_periodic_branches_follow(self, state, get_value(stretch, stretch->ends[side]),
                                        period / 2);
    }
    for (guint k = 0; stable > NARROWEST_WINDOW * self->map->stride && k < stretch->doublings->len;
         k++) {
        guint index = g_array_index(stretch->doublings, guint, k);
        g_autofree double *state = copy_state(stretch, index);

        sx_periodic_branches_follow_doubled(self, state, get_value(stretch, index), period);
    }
}

static void
trace(SxPeriodicBranches *self, SxPeriodicProblem *problem, const SxCurvePoint *start)
{
    const SxArclengthCurve *curve = start && !sx_family_must_stop(self->family)
                                        ? sx_periodic_problem_trace(problem, start)
                                        : NULL;
    if (!curve || curve->points->len < 2)
        return;

    g_autoptr(GArray) doublings = g_array_new(FALSE, FALSE, sizeof(guint));
    Stretch stretch = {problem, curve, (SxCurvePoint **)curve->points->pdata,
                       .doublings = doublings};

    choose_ends(&stretch);
    follow_neighbours(self, &stretch, record(self, &stretch));
}

static double *
make_point(const SxPeriodicBranches *self, const double *state, double value)
{
    double *point =
        memcpy(g_new(double, self->map->n_inputs), state, self->map->n * sizeof(double));

    point[self->map->n] = value;
    return point;
}

void
sx_periodic_branches_follow(SxPeriodicBranches *self, const double *state, double value,
                            guint period)
{
    g_autofree double *point = make_point(self, state, value);
    SxPeriodicProblem *problem =
        sx_periodic_problems_get(self->problems, self->family, self->map, point, period, 0);
    SxArclength *arclength = problem->face->arclength;
    g_autofree double *guess = g_new(double, self->map->n_inputs);

    sx_face_to_unknowns(problem->face, point, guess);

    g_autofree SxCurvePoint *start = sx_arclength_correct(arclength, guess, NULL);
    if (start && sx_arclength_distance(arclength, guess, start->unknowns) < NEAR_SEED)
        trace(self, problem, start);
}

/* Writes the eigenvector for −1 in the unknowns, and returns how far to go along it; 0 if it leaves
 * the face. */
static double
find_doubling_direction(SxPeriodicBranches *self, const SxFace *face, const double *point,
                        guint period, double *direction)
{
    SxSmoothMap *map = self->map;
    g_autofree double *matrix = g_new(double, (gsize)map->n * map->n);
    g_autofree double complex *vector = g_new(double complex, map->n);
    double step = SWITCHING_STEP;

    if (!sx_smooth_map_iterate(map, point, period))
        return 0;
    sx_smooth_map_get_monodromy(map, matrix);
    if (!sx_eigen_find_vector(map->n, matrix, -1, vector))
        return 0;
    for (guint k = 0; k < face->n_present; k++) {
        guint i = face->variables[k];

        direction[k] = creal(vector[i]) / sx_face_slope(self->family, i, point[i]);
    }
    for (guint k = 1; k < period; k++)
        step = fmin(step, SPACING_SHARE * sx_family_separation(self->family, point,
                                                               sx_smooth_map_node(map, k)));

    double length = sx_vector_norm(face->n_present, direction);
    sx_vector_scale(face->n_present, direction, 1 / length);
    return length > 0 ? step : 0;
}

void
sx_periodic_branches_follow_doubled(SxPeriodicBranches *self, const double *state, double value,
                                    guint period)
{
    if (2 * period > (self->map->stride > 1 ? LONGEST_IF_COSTLY : SX_MAX_MAP_PERIOD))
        return;

    g_autofree double *point = make_point(self, state, value);
    g_autofree double *direction = g_new0(double, self->map->n_inputs);
    SxPeriodicProblem *problem =
        sx_periodic_problems_get(self->problems, self->family, self->map, point, 2 * period, 0);
    SxFace *face = problem->face;
    double step = find_doubling_direction(self, face, point, period, direction);
    if (step == 0)
        return;

    g_autofree double *guess = g_new(double, self->map->n_inputs);
    sx_face_to_unknowns(face, point, guess);
    sx_vector_add_scaled(face->n_present, guess, step, direction);

    g_autofree SxCurvePoint *start = sx_arclength_correct(face->arclength, guess, direction);
    trace(self, problem, start);
}
