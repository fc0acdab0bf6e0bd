#include "analysis/delays/linearisation.h"

#include "analysis/bifurcations/equilibria/hopf.h"
#include "base/arena.h"
#include "model/structure/totals.h"
#include "model/tape/evaluator.h"
#include "numerics/characteristic-roots.h"

#include <string.h>

#define ABSENT 1e-9 /* box widths */
#define STRAY_COMPONENT 1e-6
/* Roots are moved along until some coefficient has changed by this share. None may move by more
 * than this share of its distance from the others. */
#define SIMILAR 0.15
#define SHORT_MOVE 0.3

#define ROOT_NOISE 1e-10 /* of its own size */
#define ZERO_NOISE 1e-13 /* of the largest derivative of a rate */

struct SxLinearisation {
    SxArena arena;
    SxSystem *system;
    const SxRange *box;
    guint n_totals;
    guint n_inputs;
    SxEvaluator *jacobian;
    SxEvaluator *delays;
    double *outputs;
    double *state;
    double *units;
    double complex *vectors;
    SxLinearDelayEquation equation; /* in those units */

    /* From the last whole search, whose roots are then moved along while the equation stays near.
     */
    double *searched; /* the Jacobian and the delays */
    double complex roots[SX_N_CHARACTERISTIC_ROOTS];
    guint n_roots;
};

SxLinearisation *
sx_linearisation_new(SxSystem *system, const SxRange *box, guint n_totals)
{
    SxLinearisation *self = g_new0(SxLinearisation, 1);
    SxArena *arena = &self->arena;
    const SxModel *model = sx_system_get_model(system);
    guint n = model->n_variables, inputs = sx_system_get_dimension(system);

    self->system = sx_arena_own(arena, sx_system_ref(system), sx_system_unref);
    self->box = box;
    self->n_totals = n_totals;
    self->n_inputs = inputs;
    self->jacobian = sx_arena_own(arena, sx_evaluator_new(system, SX_FORMULA_DELAY_JACOBIAN, 1),
                                  sx_evaluator_free);
    self->delays =
        sx_arena_own(arena, sx_evaluator_new(system, SX_FORMULA_DELAYS, 1), sx_evaluator_free);
    self->outputs = sx_arena_new(arena, double, (gsize)inputs *inputs);
    self->state = sx_arena_new(arena, double, inputs);
    self->units = sx_arena_new(arena, double, n);
    self->vectors = sx_arena_new(arena, double complex, SX_N_CHARACTERISTIC_ROOTS *n);
    self->searched = sx_arena_new(arena, double, (gsize)n *n + model->n_delayed);
    self->equation =
        (SxLinearDelayEquation){n, n - model->n_delayed, sx_arena_new(arena, double, (gsize)n *n),
                                sx_arena_new(arena, double, model->n_delayed)};
    return self;
}

void
sx_linearisation_free(SxLinearisation *self)
{
    sx_arena_clear(&self->arena);
    g_free(self);
}

/* At the state that is @scaled in the units, with the parameters' values last set. */
static gboolean
evaluate_jacobian(const double *scaled, double *jacobian, gpointer data)
{
    SxLinearisation *self = data;
    guint n = self->equation.n;
    g_autofree double *state = g_memdup2(self->state, self->n_inputs * sizeof(double));
    double sum = 0;

    for (guint i = 0; scaled && i < n; i++)
        state[i] = scaled[i] * self->units[i];
    sx_evaluator_at(self->jacobian, 0, state, self->outputs);
    for (guint i = 0; i < n; i++) {
        for (guint j = 0; j < n; j++)
            sum += jacobian[i * n + j] =
                self->outputs[i * self->n_inputs + j] * self->units[j] / self->units[i];
    }
    return isfinite(sum);
}

void
sx_linearisation_set(SxLinearisation *self, const double *state)
{
    guint n = self->equation.n, m = n - self->equation.n_own;

    memcpy(self->state, state, self->n_inputs * sizeof *state);
    for (guint i = 0; i < n; i++) {
        double width = self->box[i].hi - self->box[i].lo;

        /* A population's own size is its scale, but another variable may be 0 by chance. */
        self->units[i] = sx_system_is_nonnegative(self->system, i) && state[i] > ABSENT * width
                             ? state[i]
                             : fmax(fabs(state[i]), width);
    }
    sx_evaluator_at(self->delays, 0, state, self->outputs);
    memcpy(self->equation.delays, self->outputs + m, m * sizeof(double));
    evaluate_jacobian(NULL, self->equation.jacobian, self);
}

static gboolean
has_meaning(const SxLinearisation *self)
{
    const SxLinearDelayEquation *equation = &self->equation;
    double sum = 0;

    for (guint k = 0; k < equation->n * equation->n; k++)
        sum += equation->jacobian[k];
    for (guint k = 0; k < equation->n - equation->n_own; k++)
        sum += equation->delays[k] >= 0 ? equation->delays[k] : NAN;
    return isfinite(sum);
}

static gboolean
is_similar(const SxLinearisation *self)
{
    const SxLinearDelayEquation *equation = &self->equation;
    guint entries = equation->n * equation->n;

    for (guint k = 0; k < entries + equation->n - equation->n_own; k++) {
        double now = k < entries ? equation->jacobian[k] : equation->delays[k - entries];

        if (!(fabs(now - self->searched[k]) <= SIMILAR * fabs(now)))
            return FALSE;
    }
    return TRUE;
}

static int
compare_roots(gconstpointer a, gconstpointer b, gpointer data)
{
    double complex p = *(const double complex *)a, q = *(const double complex *)b;

    return creal(p) != creal(q) ? (creal(p) < creal(q)) - (creal(p) > creal(q))
                                : (cimag(p) < cimag(q)) - (cimag(p) > cimag(q));
}

/* Newton's method from the last roots costs far less than a whole search. */
static gboolean
move_roots(SxLinearisation *self)
{
    double complex moved[SX_N_CHARACTERISTIC_ROOTS];

    for (guint k = 0; k < self->n_roots; k++) {
        double complex root = self->roots[k];
        double room = self->n_totals > 0 ? cabs(root) : INFINITY;

        for (guint j = 0; j < self->n_roots; j++)
            room = j != k ? fmin(room, cabs(self->roots[j] - root)) : room;
        moved[k] = k > 0 && cimag(root) < 0 && root == conj(self->roots[k - 1])
                       ? conj(moved[k - 1])
                       : sx_linearisation_refine_root(self, root);
        if (!(cabs(moved[k] - root) < SHORT_MOVE * room))
            return FALSE;
    }
    memcpy(self->roots, moved, self->n_roots * sizeof *moved);
    g_qsort_with_data(self->roots, (int)self->n_roots, sizeof *moved, compare_roots, NULL);
    return self->n_roots > 0;
}

static void
search_roots(SxLinearisation *self, double *work)
{
    const SxLinearDelayEquation *equation = &self->equation;
    guint entries = equation->n * equation->n;

    self->n_roots = 0;
    if (has_meaning(self))
        self->n_roots = sx_characteristic_roots_find(
            equation, self->n_totals, SX_N_CHARACTERISTIC_ROOTS, self->roots, self->vectors, work);
    memcpy(self->searched, equation->jacobian, entries * sizeof(double));
    memcpy(self->searched + entries, equation->delays,
           (equation->n - equation->n_own) * sizeof(double));
}

guint
sx_linearisation_find_roots(SxLinearisation *self, double complex *roots, double *work)
{
    if (!is_similar(self) || !move_roots(self))
        search_roots(self, work);
    for (guint k = 0; k < SX_N_CHARACTERISTIC_ROOTS; k++)
        roots[k] = k < self->n_roots ? self->roots[k] : self->n_roots > 0 ? -INFINITY : NAN;
    return self->n_roots;
}

double complex
sx_linearisation_refine_root(SxLinearisation *self, double complex guess)
{
    return sx_characteristic_roots_refine(&self->equation, &guess, self->vectors) ? guess : NAN;
}

gboolean
sx_linearisation_moves_absent(SxLinearisation *self, double complex root)
{
    sx_linearisation_refine_root(self, root);
    for (guint i = 0; i < self->equation.n_own; i++) {
        if (sx_system_is_nonnegative(self->system, i) && self->state[i] < ABSENT * self->units[i] &&
            cabs(self->vectors[i]) > STRAY_COMPONENT)
            return TRUE;
    }
    return FALSE;
}

static double
find_largest_derivative(const SxLinearisation *self)
{
    double largest = 0;

    for (guint k = 0; k < self->equation.n_own * self->equation.n; k++)
        largest = fmax(largest, fabs(self->equation.jacobian[k]));
    return largest;
}

double
sx_linearisation_get_slow_rate(const SxLinearisation *self)
{
    double rate = find_largest_derivative(self);

    for (guint k = 0; k < self->equation.n - self->equation.n_own; k++)
        rate = fmin(rate, 1 / self->equation.delays[k]);
    return rate;
}

SxTestValue
sx_linearisation_test_root(const SxLinearisation *self, double complex root)
{
    if (isinf(creal(root)))
        return (SxTestValue){-G_MAXFLOAT, 0};
    return (SxTestValue){creal(root),
                         ROOT_NOISE * cabs(root) + ZERO_NOISE * find_largest_derivative(self)};
}

SxTestValue
sx_linearisation_hopf_coefficient(SxLinearisation *self, double frequency)
{
    const SxLinearDelayEquation *equation = &self->equation;
    g_autofree double *scaled = g_new(double, equation->n);

    for (guint k = 0; k < equation->n - equation->n_own; k++) {
        if (isnan(sx_system_get_delays(self->system)[k]))
            return (SxTestValue){NAN, INFINITY};
    }
    for (guint i = 0; i < equation->n; i++)
        scaled[i] = self->state[i] / self->units[i];
    return sx_hopf_coefficient_with_delays(equation, scaled, frequency, self->units,
                                           evaluate_jacobian, self);
}

/* Some roots always decay, so the names follow the rightmost root. A real one that grows makes a
 * saddle, unless as many grow as the model has equations. */
static SxEquilibriumType
name_type(SxLinearisation *self, const SxEquilibrium *equilibrium)
{
    double complex root = equilibrium->eigenvalues[0];
    SxTestValue test = sx_linearisation_test_root(self, root);
    guint n_equations = self->equation.n_own - self->n_totals;

    if (cimag(root) != 0 && !(fabs(test.value) > test.noise))
        test = sx_linearisation_hopf_coefficient(self, cimag(root));
    if (!(fabs(test.value) > test.noise))
        return cimag(root) != 0 ? SX_EQUILIBRIUM_CENTER : SX_EQUILIBRIUM_DEGENERATE;
    if (cimag(root) != 0)
        return test.value > 0 ? SX_EQUILIBRIUM_UNSTABLE_FOCUS : SX_EQUILIBRIUM_STABLE_FOCUS;
    if (test.value < 0)
        return SX_EQUILIBRIUM_STABLE_NODE;
    return sx_equilibrium_n_growing(equilibrium, 1) < n_equations ? SX_EQUILIBRIUM_SADDLE
                                                                  : SX_EQUILIBRIUM_UNSTABLE_NODE;
}

static void
classify(SxLinearisation *self, SxEquilibrium *equilibrium)
{
    guint n = equilibrium->dimension;
    gboolean slides = equilibrium->type == SX_EQUILIBRIUM_STABLE_PSEUDO ||
                      equilibrium->type == SX_EQUILIBRIUM_UNSTABLE_PSEUDO;

    sx_linearisation_set(self, equilibrium->state);
    search_roots(self, NULL);

    const double complex *roots = self->roots;
    guint count = slides ? 0 : self->n_roots;
    if (count > 1 && cimag(roots[count - 1]) > 0)
        count--;
    sx_equilibrium_resize(equilibrium, MAX(count, 1));
    equilibrium->eigenvalues[0] = NAN;
    for (guint k = 0; k < count; k++) {
        SxTestValue test = sx_linearisation_test_root(self, roots[k]);

        equilibrium->eigenvalues[k] = cabs(roots[k]) > test.noise ? roots[k] : 0;
        for (guint i = 0; i < n; i++)
            equilibrium->eigenvectors[k * n + i] = self->vectors[k * n + i] * self->units[i];
        sx_eigen_normalise(n, equilibrium->eigenvectors + k * n);
    }

    /* A root at 0 does not depend on the delays, so the search has judged that already. */
    if (equilibrium->type > SX_EQUILIBRIUM_DEGENERATE)
        equilibrium->type = count > 0 ? name_type(self, equilibrium) : SX_EQUILIBRIUM_DEGENERATE;
}

void
sx_linearisation_classify_all(const SxSearch *search, GPtrArray *equilibria)
{
    const SxTotals *totals = sx_system_get_totals(search->system);
    g_autoptr(SxLinearisation) self = sx_linearisation_new(
        search->system, search->box, sx_totals_are_held(totals) ? sx_totals_count(totals) : 0);

    for (guint k = 0; k < equilibria->len && !sx_search_is_cancelled(search); k++)
        classify(self, equilibria->pdata[k]);
}
