#include "analysis/bifurcations/delays/root-tests.h"

#include "model/structure/totals.h"

#include <string.h>

#define FREQUENCY_SPAN 6 /* the e-folds in which its unknown changes by 1 */
#define LOST_FREQUENCY 1e-3
#define DIFFERENCE 1e-6
#define REAL_PAIR 1e4       /* a double root that rounding has split, in units of a root's noise */
#define REFINEMENT_WORK 200 /* times n³ */

/* The variables that conserved totals give are the first quantities of a reduced system. */
static void
linearise(SxFace *face, const double *unknowns)
{
    const SxFamily *family = face->family;
    const SxTotals *totals = sx_system_get_held_totals(family->system);
    const double *state = sx_face_to_state(face, unknowns);

    if (!totals) {
        sx_linearisation_set(face->linearisation, state);
        return;
    }

    guint kept = family->n, n = kept + sx_totals_count(totals);
    g_autofree double *whole = g_new(double, n + family->n_sweeps + family->n_coordinates);
    double *quantities = whole + n + family->n_sweeps;

    sx_evaluator_at(family->quantities, 0, state, quantities);
    for (guint k = 0; k < n; k++)
        whole[sx_totals_get_order(totals)[k]] = k < kept ? state[k] : quantities[k - kept];
    memcpy(whole + n, state + kept, family->n_sweeps * sizeof *state);
    sx_linearisation_set(face->linearisation, whole);
}

void
sx_root_tests_run(SxFace *face, const double *unknowns, double complex *roots, SxTestValue *tests)
{
    SxFamily *family = face->family;

    linearise(face, unknowns);
    for (guint k = 0; k < SX_N_CHARACTERISTIC_ROOTS; k++)
        roots[k] = NAN;
    if (sx_family_must_stop(family) ||
        sx_linearisation_find_roots(face->linearisation, roots, &family->work) == 0)
        family->notes |= SX_DIAGRAM_NOTE_NO_ROOTS;
    for (guint k = 0; tests && k < SX_N_CHARACTERISTIC_ROOTS; k++)
        tests[k] = sx_linearisation_test_root(face->linearisation, roots[k]);
}

/* Removes the one of @count @roots that is nearest to @value, and returns it. Far down the list it
 * may be missing, and the last is then removed. */
static double complex
remove_nearest(double complex *roots, guint count, double complex value)
{
    guint nearest = count - 1;

    for (guint k = 0; k < count && !(creal(roots[count - 1]) > 0); k++) {
        if (cabs(roots[k] - value) < cabs(roots[nearest] - value))
            nearest = k;
    }

    double complex removed = roots[nearest];
    memmove(roots + nearest, roots + nearest + 1, (count - 1 - nearest) * sizeof *roots);
    return removed;
}

void
sx_root_tests_run_others(SxFace *face, const double *unknowns, double frequency,
                         double complex *roots, SxTestValue *tests)
{
    double complex all[SX_N_CHARACTERISTIC_ROOTS];
    guint count = SX_N_CHARACTERISTIC_ROOTS;

    sx_root_tests_run(face, unknowns, all, NULL);

    double complex critical = remove_nearest(all, count--, CMPLX(0, frequency));
    if (frequency > 0)
        remove_nearest(all, count--, CMPLX(0, -frequency));
    for (guint k = 0; k < SX_N_CHARACTERISTIC_ROOTS - 2; k++) {
        /* Near a double zero each of the two is ill-conditioned, but their sum is not. */
        roots[k] = frequency == 0 && all[k] == conj(critical) ? all[k] + critical : all[k];
        if (tests)
            tests[k] = sx_linearisation_test_root(face->linearisation, roots[k]);
    }
}

double
sx_root_tests_get_frequency(const SxFace *face, double complex root)
{
    double noise = sx_linearisation_test_root(face->linearisation, 0).noise;

    return fabs(cimag(root)) > REAL_PAIR * noise ? fabs(cimag(root)) : 0;
}

SxTestValue
sx_root_tests_hopf_coefficient(SxFace *face, const double *unknowns, double frequency)
{
    linearise(face, unknowns);
    return sx_linearisation_hopf_coefficient(face->linearisation, frequency);
}

double
sx_root_tests_scale_frequency(double frequency)
{
    return log(frequency) / FREQUENCY_SPAN;
}

double
sx_root_tests_read_frequency(const SxFace *face, const double *unknowns)
{
    return exp(FREQUENCY_SPAN * unknowns[face->n_unknowns - 1]);
}

gboolean
sx_root_tests_has_lost_frequency(SxFace *face, const double *unknowns)
{
    linearise(face, unknowns);
    return sx_root_tests_read_frequency(face, unknowns) <
           LOST_FREQUENCY * sx_linearisation_get_slow_rate(face->linearisation);
}

static double complex
find_root(SxFace *face, const double *unknowns, double complex guess)
{
    linearise(face, unknowns);
    face->family->work += REFINEMENT_WORK * pow(face->family->n + 4, 3);
    return sx_linearisation_refine_root(face->linearisation, guess);
}

gboolean
sx_root_tests_write_hopf(SxFace *face, const double *unknowns, double *residuals, double *jacobian)
{
    guint size = face->n_unknowns, last = size - 1;
    double frequency = sx_root_tests_read_frequency(face, unknowns);
    double complex root = find_root(face, unknowns, CMPLX(0, frequency)), sum = root;
    g_autofree double *beside = g_memdup2(unknowns, size * sizeof *unknowns);

    residuals[0] = creal(root) / frequency;
    residuals[1] = cimag(root) / frequency - 1;
    for (guint j = 0; j < last; j++) {
        /* Towards the middle of the bounds, beyond which a delay may be negative. */
        double step = unknowns[j] + DIFFERENCE < face->bounds[j].hi ? DIFFERENCE : -DIFFERENCE;

        beside[j] += step;

        double complex slope = (find_root(face, beside, root) - root) / (step * frequency);
        beside[j] = unknowns[j];
        jacobian[j] = creal(slope);
        jacobian[size + j] = cimag(slope);
        sum += slope;
    }
    jacobian[last] = -FREQUENCY_SPAN * residuals[0];
    jacobian[size + last] = -FREQUENCY_SPAN * (residuals[1] + 1);
    return isfinite(cabs(sum));
}
