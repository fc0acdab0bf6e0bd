/* The tests are the real parts of the eigenvalues themselves, in order. So a neutral saddle is
 * never taken for a Hopf point, and eigenvalues that cross together by symmetry are seen. */
#include "analysis/bifurcations/equilibria/equilibrium-problem.h"

#include "analysis/bifurcations/delays/root-tests.h"
#include "analysis/bifurcations/equilibria/hopf.h"
#include "analysis/equilibria/search/continua.h"
#include "numerics/continuation/test-functions.h"

#include <math.h>

#define SAME_SAMPLE 1e-8
#define SAME_FOLD 1e-4
#define TURNING 1e-5   /* the parameter's part of the tangent, at a fold */
#define ADJACENT 1e-11 /* along the tangent */
#define NEARBY 1e-5
#define CROSSING 1e-2  /* a test adjacent to its zero, as a share of its value nearby */
#define VANISHING 1e-6 /* likewise, a frequency */
#define AT_ZERO 1e-7   /* of the parameter's range */
#define TANGENT_NOISE 1e-10
#define FOLD_TEST 0

static gboolean
equations(const double *unknowns, double *residuals, double *jacobian, gpointer data)
{
    return sx_face_linearise(data, unknowns, TRUE, residuals, jacobian);
}

/* The tests from this one on decide stability. */
static guint
first_stability_test(const SxFace *face)
{
    return 1 + (face->linearisation ? face->family->n : 0);
}

static guint
count_tests(const SxFace *face)
{
    return 1 + face->family->n + (face->linearisation ? SX_N_CHARACTERISTIC_ROOTS : 0);
}

static void
run_tests(const double *unknowns, const double *tangent, SxTestValue *values, gpointer data)
{
    SxFace *face = data;
    const double complex *eigenvalues = sx_face_eigenvalues(face, unknowns, NULL);

    values[FOLD_TEST] = (SxTestValue){tangent[face->n_present], TANGENT_NOISE};
    for (guint k = 0; k < face->family->n; k++)
        values[1 + k] = k < face->n_present ? sx_face_test_eigenvalue(face, eigenvalues[k])
                                            : sx_face_read_growth(face, k);
    if (face->linearisation)
        sx_root_tests_run(face, unknowns, (double complex[SX_N_CHARACTERISTIC_ROOTS]){0},
                          values + first_stability_test(face));
}

static gboolean
stops(const double *unknowns, gpointer data)
{
    return sx_family_must_stop(((SxFace *)data)->family);
}

void
sx_equilibrium_problem_set(SxFace *face)
{
    sx_face_set_problem(face, (SxArclengthProblem){
                                  .equations = equations,
                                  .n_tests = count_tests(face),
                                  .tests = run_tests,
                                  .stops = stops,
                                  .data = face,
                              });
}

static SxStability
get_stability(const SxFace *face, const SxTestValue *tests)
{
    SxStability stability = SX_STABLE;

    for (guint k = first_stability_test(face); k < count_tests(face); k++) {
        if (sx_test_value_sign(tests[k]) > 0)
            return SX_UNSTABLE;
        if (sx_test_value_sign(tests[k]) == 0)
            stability = SX_NEUTRAL;
    }
    return stability;
}

static SxStability
find_segment_stability(SxFace *face, const SxCurvePoint *a, const SxCurvePoint *b)
{
    if (a->zero_of < 0 && b->zero_of < 0 &&
        get_stability(face, a->tests) == get_stability(face, b->tests))
        return get_stability(face, a->tests);

    g_autofree SxCurvePoint *middle = sx_arclength_interpolate(face->arclength, a, b, 0.5);
    sx_test_functions_evaluate(face->arclength, middle);
    return get_stability(face, middle->tests);
}

/* The larger size of the vanishing test at @distance before and after @point. */
static double
measure_beside(SxFace *face, const SxCurvePoint *point, double distance)
{
    g_autofree SxCurvePoint *beside = sx_arclength_interpolate(face->arclength, point, point, 0);
    double size = 0;

    for (int side = -1; side <= 1; side += 2) {
        for (guint i = 0; i < face->n_unknowns; i++)
            beside->unknowns[i] = point->unknowns[i] + side * distance * point->tangent[i];
        sx_test_functions_evaluate(face->arclength, beside);
        size = fmax(size, fabs(beside->tests[point->zero_of].value));
    }
    return size;
}

/* At a kink an eigenvalue can jump across the axis without ever nearing it. */
static gboolean
really_crosses(SxFace *face, const SxCurvePoint *point)
{
    return measure_beside(face, point, ADJACENT) <=
           CROSSING * measure_beside(face, point, NEARBY) + point->tests[point->zero_of].noise;
}

/* The frequency of the eigenvalue that crosses at @point; 0 if it is real, or goes through 0 itself
 * as when the parameter is a factor of all the rates. */
static double
find_frequency(SxFace *face, const SxCurvePoint *point)
{
    guint index = (guint)point->zero_of - 1;

    if (index >= face->n_present)
        return 0;

    double frequency =
        sx_face_frequency(face, sx_face_eigenvalues(face, point->unknowns, NULL)[index]);
    if (frequency == 0)
        return 0;

    g_autofree double *nearby = g_new(double, face->n_present + 1);
    for (guint i = 0; i <= face->n_present; i++)
        nearby[i] = point->unknowns[i] + NEARBY * point->tangent[i];

    double size_nearby = cabs(sx_face_eigenvalues(face, nearby, NULL)[index]);
    return frequency < VANISHING * size_nearby ? 0 : frequency;
}

/* The same with delays, where only the characteristic roots have true frequencies. A pair whose
 * cycle would have negative amounts gets none. */
static double
find_root_frequency(SxFace *face, const SxCurvePoint *point)
{
    double complex roots[SX_N_CHARACTERISTIC_ROOTS];

    if ((guint)point->zero_of < first_stability_test(face))
        return 0;
    sx_root_tests_run(face, point->unknowns, roots, NULL);

    double complex root = roots[point->zero_of - first_stability_test(face)];
    return sx_linearisation_moves_absent(face->linearisation, root)
               ? 0
               : sx_root_tests_get_frequency(face, root);
}

/* Whether the real multiplier of a map that crosses at @point is −1. */
static gboolean
flips(SxFace *face, const SxCurvePoint *point)
{
    guint index = (guint)point->zero_of - 1;

    if (!sx_system_get_model(face->family->system)->is_map)
        return FALSE;

    const double complex *eigenvalues = sx_face_eigenvalues(face, point->unknowns, NULL);
    return (index < face->n_present ? creal(eigenvalues[index])
                                    : face->rates[face->variables[index]]) < -1;
}

gboolean
sx_equilibrium_problem_is_branching(SxFace *face, const SxCurvePoint *point)
{
    return point->zero_of > FOLD_TEST && (guint)point->zero_of <= face->family->n &&
           ((guint)point->zero_of > face->n_present ||
            fabs(point->tangent[face->n_present]) > TURNING) &&
           find_frequency(face, point) == 0 && !flips(face, point) && really_crosses(face, point);
}

/* Whether all eigenvalues decay but the @critical ones that are nearest to the axis. */
static gboolean
others_decay(const SxFace *face, const SxCurvePoint *point, guint critical)
{
    for (guint k = first_stability_test(face); k < count_tests(face); k++) {
        guint nearer = 0;

        for (guint j = first_stability_test(face);
             point->tests[k].value > 0 && j < count_tests(face); j++)
            nearer += fabs(point->tests[j].value) < point->tests[k].value;
        if (nearer >= critical)
            return FALSE;
    }
    return TRUE;
}

/* Where a factor of a rate is 0, a variable stands still and equilibria fill a line. Stability may
 * change there, but no other branch leaves. */
static gboolean
has_vanishing_rate(SxFamily *family, const SxSolution *sample)
{
    if (family->sweeps->log || sx_sweep_gap(family->sweeps, sample->value, 0) > AT_ZERO)
        return FALSE;

    g_autoptr(SxSystem) system = sx_system_at_value(family->system, family->sweeps->parameter, 0);
    if (!system)
        return FALSE;

    g_autofree SxRange *box = g_new(SxRange, family->n);
    SxSearch search = {system, family->box, .reach = SX_REACH_BOX};
    sx_domain_surround(family->domain, &search, sample->coordinates, box);
    search.box = box;
    return sx_continua_pass_through(&search, sample->coordinates);
}

/* Whether the eigenvector of the oscillation that sets in at @point leaves the amounts' signs. */
static gboolean
moves_absent(SxFace *face, const SxCurvePoint *point)
{
    guint m = face->n_present, index = (guint)point->zero_of - 1;
    g_autofree double complex *vectors = g_new(double complex, (gsize)m *m + 1);
    g_autofree double complex *vector = g_new0(double complex, face->family->n);

    sx_face_eigenvalues(face, point->unknowns, vectors);
    if (index >= m)
        vector[face->variables[index]] = 1;
    for (guint k = 0; index < m && k < m; k++)
        vector[face->variables[k]] = vectors[index * m + k];
    return sx_family_moves_absent(face->family, face->state, vector);
}

static void
add_point(SxFace *face, const SxCurvePoint *zero, const SxBranch *branch)
{
    const SxSolution *sample = sx_branch_sample(branch, branch->samples->len - 1);
    gboolean upward = zero->tangent[face->n_present] > 0;
    SxBifurcation point = {
        .value = sx_sweep_unscale(face->family->sweeps, zero->unknowns[face->n_present]),
        .branch = branch,
        .solution = sample,
        .side = zero->rising == upward ? 1 : -1,
        .attracting = others_decay(face, zero, 1),
        .invader = -1,
    };

    if (zero->zero_of == FOLD_TEST) {
        point.type = SX_BIFURCATION_FOLD;
        point.side = zero->rising ? 1 : -1;
    } else if (sx_equilibrium_problem_is_branching(face, zero)) {
        if (has_vanishing_rate(face->family, sample))
            return;
        point.type = SX_BIFURCATION_BRANCH;
        if ((guint)zero->zero_of > face->n_present)
            point.invader = (int)face->variables[zero->zero_of - 1];
    } else if (sx_system_get_model(face->family->system)->is_map) {
        gboolean turns = find_frequency(face, zero) > 0;

        if (!(turns || flips(face, zero)) || !really_crosses(face, zero) ||
            moves_absent(face, zero))
            return;
        point.type = turns ? SX_BIFURCATION_TORUS : SX_BIFURCATION_PERIOD_DOUBLING;
        point.attracting = others_decay(face, zero, turns ? 2 : 1);
    } else {
        point.type = SX_BIFURCATION_HOPF;
        point.frequency = (face->linearisation ? find_root_frequency : find_frequency)(face, zero);
        if (point.frequency == 0 || !really_crosses(face, zero) ||
            (!face->linearisation && moves_absent(face, zero)))
            return;

        SxTestValue coefficient =
            (face->linearisation ? sx_root_tests_hopf_coefficient
                                 : sx_face_hopf_coefficient)(face, zero->unknowns, point.frequency);
        point.criticality = sx_hopf_criticality(coefficient);
        if (face->linearisation && point.criticality != SX_CRITICALITY_DEGENERATE)
            point.coefficient = coefficient.value;
        point.attracting = others_decay(face, zero, 2);
        if (point.criticality == SX_CRITICALITY_SUBCRITICAL)
            point.side = -point.side;
    }
    sx_family_add_point(face->family, point);
}

/* Where the curvature jumps, as at the knots of a table, the tangent is known too poorly to show
 * that an eigenvalue's zero is the fold beside it. */
static gboolean
repeats_fold(SxFace *face, SxCurvePoint *const *points, guint count, guint index)
{
    const SxCurvePoint *zero = points[index];

    if (zero->zero_of == FOLD_TEST || (guint)zero->zero_of > face->n_present ||
        !sx_equilibrium_problem_is_branching(face, zero))
        return FALSE;
    for (guint k = MAX(index, 1) - 1; k < MIN(index + 2, count); k++) {
        if (points[k]->zero_of == FOLD_TEST &&
            sx_arclength_distance(face->arclength, points[k]->unknowns, zero->unknowns) < SAME_FOLD)
            return TRUE;
    }
    return FALSE;
}

void
sx_equilibrium_problem_record(SxFace *face, const SxArclengthCurve *curve)
{
    SxCurvePoint **points = (SxCurvePoint **)curve->points->pdata;
    guint count = curve->points->len;
    g_autoptr(SxBranch) branch = sx_branch_new(FALSE);
    g_autoptr(GArray) kept = g_array_new(FALSE, FALSE, sizeof(guint));

    for (guint k = 0; k < count; k++) {
        if (k == 0 || sx_arclength_distance(face->arclength, points[k]->unknowns,
                                            points[k - 1]->unknowns) > SAME_SAMPLE)
            g_array_append_val(kept, k);
    }
    if (kept->len < 2)
        return;

    SxStability stability = SX_NEUTRAL;
    for (guint k = 0; k < kept->len; k++) {
        guint first = g_array_index(kept, guint, k);
        guint next = k + 1 < kept->len ? g_array_index(kept, guint, k + 1) : count;
        const double *state = sx_face_to_state(face, points[first]->unknowns);
        SxSolution *sample =
            sx_family_sample_equilibrium(face->family, state, state[face->family->n]);

        if (next < count)
            stability = find_segment_stability(face, points[next - 1], points[next]);
        sample->stability = stability;
        g_ptr_array_add(branch->samples, sample);
        for (guint j = first; j < next; j++) {
            if (points[j]->zero_of >= 0 && !repeats_fold(face, points, count, j))
                add_point(face, points[j], branch);
        }
    }
    branch->ends[0] = sx_face_name_end(face, curve, 0);
    branch->ends[1] = sx_face_name_end(face, curve, 1);
    sx_family_add_branch(face->family, branch);
}
