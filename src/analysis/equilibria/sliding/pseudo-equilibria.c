/* Newton's method, with differences for derivatives, on the sliding field with the guard in place
 * of one of its components. A stretch at rest, as dry friction makes, is traced as one curve.
 * Beyond the plane it misses rest where two switches cross.
 *
 * In the plane it also seeks corners: points where two switches cross, or round which orbits wind,
 * as a relay makes them. The equations are then two guards, or a guard and its rate. By Filippov's
 * rule the point is at rest if the fields round it can cancel. Its stability is read off a few
 * orbits that start close by, so a drift that is too slow to see makes a center. */
#include "analysis/equilibria/sliding/pseudo-equilibria.h"

#include "analysis/equilibria/search/secant.h"
#include "analysis/equilibria/stability.h"
#include "integrate/events/switching.h"
#include "integrate/flow.h"
#include "model/tape/evaluator.h"
#include "numerics/newton.h"

#include <string.h>

#define N_STARTS 48
#define WORK 2000 /* starts × variables × switches */
#define MAX_FOUND 64
#define MAX_SWITCHES 8
#define N_CORNER_STARTS 6
#define N_DIRECTIONS 24
#define N_PROBES 8
#define PROBE_STEPS 300
#define ANGLE_ROUNDING 1e-5
#define NOTICEABLE_DRIFT 1e-3 /* of the distance */

/* In box widths. */
#define DIFFERENCE 1e-6
#define SETTLED 1e-12
#define SAME_PLACE 1e-7
#define SURROUNDINGS 1e-9
#define PROBE_RADIUS 1e-3
#define GONE 0.3

#define CANCELLED 1e-9 /* of the speed towards the switch */

typedef struct {
    const SxSearch *search;
    guint n;
    guint index; /* of the switch */
    SxSwitching *switching;
    SxLu *lu;
    double *widths;

    /* Of the last linearisation. */
    SxSides sides;
    guint pivot;      /* the variable that the guard depends on most */
    double *gradient; /* of the guard */
    double *values;   /* the sliding field, with the guard at the pivot */
    double *jacobian; /* of those */

    double *point;
    double *samples;
} SlidingField;

typedef struct {
    const SxSearch *search;
    SxSwitching *switching;
    guint first;
    guint second; /* the same as the first, for its rate */
} SwitchPair;

typedef struct {
    const SxSearch *search;
    const double *centre;
    guint steps[N_PROBES];
    double reaches[N_PROBES][2]; /* the greatest distance in either half of the steps */
    int drifts[N_PROBES];
} Probes;

static void
differentiate(SlidingField *self, const double *state, guint variable)
{
    guint n = self->n;
    double shift = DIFFERENCE * self->widths[variable], guards[2];
    memcpy(self->point, state, n * sizeof(double));
    for (guint k = 0; k < 2; k++) {
        self->point[variable] = state[variable] + (k ? shift : -shift);
        guards[k] =
            sx_switching_at(self->switching, self->index, 0, self->point, self->samples + k * n)
                .guard;
    }
    self->gradient[variable] = (guards[1] - guards[0]) / (2 * shift);
    for (guint i = 0; i < n; i++)
        self->jacobian[i * n + variable] = (self->samples[n + i] - self->samples[i]) / (2 * shift);
}

/* The rate at which orbits meet the switch, in box widths. */
static double
approach_speed(const SlidingField *self)
{
    return fabs((self->sides.rate_below - self->sides.rate_above) /
                (self->gradient[self->pivot] * self->widths[self->pivot]));
}

static gboolean
linearise(const double *state, double *values, double *jacobian, gpointer data)
{
    SlidingField *self = data;
    guint n = self->n;
    if (!(sx_search_excess(self->search, state) < 1))
        return FALSE;

    self->sides = sx_switching_at(self->switching, self->index, 0, state, self->values);
    self->pivot = 0;
    for (guint j = 0; j < n; j++) {
        differentiate(self, state, j);
        if (fabs(self->gradient[j]) * self->widths[j] >
            fabs(self->gradient[self->pivot]) * self->widths[self->pivot])
            self->pivot = j;
    }
    double noise = CANCELLED * approach_speed(self);
    for (guint i = 0; i < n; i++) {
        for (guint j = 0; j < n; j++) {
            if (fabs(self->jacobian[i * n + j]) * self->widths[j] < noise * self->widths[i])
                self->jacobian[i * n + j] = 0;
        }
    }
    self->values[self->pivot] = self->sides.guard;
    memcpy(self->jacobian + self->pivot * n, self->gradient, n * sizeof(double));
    memcpy(values, self->values, n * sizeof(double));
    memcpy(jacobian, self->jacobian, n * n * sizeof(double));
    return TRUE;
}

static gboolean
is_at_rest(const SlidingField *self, const double *state)
{
    for (guint i = 0; i < self->n; i++) {
        if (i != self->pivot &&
            !(fabs(self->values[i]) <= CANCELLED * approach_speed(self) * self->widths[i]))
            return FALSE;
    }
    /* Of two parallel equations one is ignored, and that may have been the guard's. */
    double distance = fabs(self->sides.guard / self->gradient[self->pivot]);
    return distance <= SAME_PLACE * self->widths[self->pivot] && self->sides.differ &&
           (sx_sides_attract(self->sides) || sx_sides_repel(self->sides)) &&
           sx_search_excess(self->search, state) <= SETTLED;
}

/* Moves @state to a pseudo-equilibrium, and leaves the linearisation there. */
static gboolean
converge(SlidingField *self, double *state)
{
    static const SxNewtonOptions options = {
        .max_iterations = 25,
        .tolerance = SETTLED,
        .max_step = 0.3,
        .max_stalls = INFINITY,
    };

    return sx_newton_solve_dense(&options, linearise, self, self->n, self->widths, self->lu,
                                 state) &&
           is_at_rest(self, state);
}

/* Along the switch the eigenvalues are those of the sliding field; across it orbits arrive or
 * leave in finite time, which makes an infinite one. */
static void
find_eigenvalues(const SlidingField *self, SxEquilibrium *equilibrium)
{
    guint n = self->n, m = n - 1, p = self->pivot;
    gboolean attracts = sx_sides_attract(self->sides);
    equilibrium->eigenvalues[attracts ? m : 0] = attracts ? -INFINITY : INFINITY;
    equilibrium->eigenvectors[(attracts ? m : 0) * n + p] = 1;
    if (m == 0)
        return;

    g_autofree double *matrix = g_new0(double, (gsize)m *m);
    g_autofree double complex *vectors = g_new0(double complex, (gsize)m *m);
    for (guint k = 0; k < m * m; k++) {
        guint i = k / m + (k / m >= p), j = k % m + (k % m >= p);
        matrix[k] = self->jacobian[i * n + j] -
                    self->jacobian[i * n + p] * self->gradient[j] / self->gradient[p];
    }
    sx_eigen_solve(m, matrix, NULL, equilibrium->eigenvalues + !attracts, vectors);
    for (guint k = 0; k < m; k++) {
        double complex *vector = equilibrium->eigenvectors + (k + !attracts) * n;
        for (guint j = 0; j < m; j++) {
            vector[j + (j >= p)] = vectors[k * m + j];
            vector[p] -= vectors[k * m + j] * self->gradient[j + (j >= p)] / self->gradient[p];
        }
        double length = hypot(1, cabs(vector[p]));
        for (guint i = 0; i < n; i++)
            vector[i] /= length;
    }
}

/* On a curve the Jacobian is singular, so Newton's method holds a variable of its own accord. */
static gboolean
correct(double *state, guint held, gpointer data)
{
    return converge(data, state);
}

static SxEquilibrium *
describe(SlidingField *self, const double *state)
{
    SxEquilibrium *equilibrium = sx_equilibrium_new(self->n, state);
    find_eigenvalues(self, equilibrium);
    equilibrium->type = creal(equilibrium->eigenvalues[0]) < 0 ? SX_EQUILIBRIUM_STABLE_PSEUDO
                                                               : SX_EQUILIBRIUM_UNSTABLE_PSEUDO;
    if (sx_lu_rank(self->lu) == self->n)
        return equilibrium;

    g_autofree double *direction = g_new0(double, self->n);
    direction[sx_lu_unknown(self->lu, self->n - 1)] = 1;

    g_autoptr(GArray) curve =
        sx_secant_trace(&(SxSecant){self->search, correct, self}, state, direction);
    if (curve->len > self->n) {
        equilibrium->type = SX_EQUILIBRIUM_NON_ISOLATED;
        equilibrium->curves = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
        g_ptr_array_add(equilibrium->curves, g_steal_pointer(&curve));
    }
    return equilibrium;
}

static gboolean
is_among(const SxSearch *search, const GPtrArray *found, const double *state)
{
    for (guint k = 0; k < found->len; k++) {
        const SxEquilibrium *known = found->pdata[k];
        if (sx_equilibrium_distance(known, search, state) <
            (known->curves ? SX_SECANT_MAX_STEP : SAME_PLACE))
            return TRUE;
    }
    return FALSE;
}

static void
search_switches(const SxSearch *search, guint n_jumping, GPtrArray *found)
{
    guint n = sx_search_dimension(search), n_switches = 0;
    const SxSwitch *switches = sx_system_get_switches(search->system, &n_switches);
    g_autoptr(SxSwitching) switching = sx_switching_new(search->system);
    g_autoptr(SxLu) lu = sx_lu_new(n);
    g_autofree double *storage = g_new0(double, (n + 7) * n);
    double *state = storage + 6 * n;
    SlidingField field = {search,
                          n,
                          0,
                          switching,
                          lu,
                          .widths = storage,
                          .gradient = storage + n,
                          .values = storage + 2 * n,
                          .point = storage + 3 * n,
                          .samples = storage + 4 * n,
                          .jacobian = storage + 7 * n};
    for (guint i = 0; i < n; i++)
        field.widths[i] = sx_search_width(search, i);

    guint n_starts = CLAMP(WORK / (n * n_jumping), 1, N_STARTS);
    for (guint k = 0; k < n_switches * n_starts && found->len < MAX_FOUND; k++) {
        field.index = k / n_starts;
        if (!switches[field.index].jumps || sx_search_is_cancelled(search))
            continue;
        (k % 3 == 2 ? sx_search_scatter_near_zero : sx_search_scatter)(search, k, state);
        if (converge(&field, state) && !is_among(search, found, state))
            g_ptr_array_add(found, describe(&field, state));
    }
}

static void
evaluate_pair(const SwitchPair *self, double x, double y, double values[2])
{
    SxSides sides = sx_switching_at(self->switching, self->first, 0, (double[]){x, y}, NULL);
    values[0] = sides.guard;
    values[1] = sides.rate_below;
    if (self->second != self->first)
        values[1] = sx_switching_at(self->switching, self->second, 0, (double[]){x, y}, NULL).guard;
}

static gboolean
linearise_pair(const double *state, double *values, double *jacobian, gpointer data)
{
    const SwitchPair *self = data;
    evaluate_pair(self, state[0], state[1], values);
    for (guint j = 0; j < 2; j++) {
        double shift = DIFFERENCE * sx_search_width(self->search, j), shifted[2];
        evaluate_pair(self, state[0] + (j == 0) * shift, state[1] + (j == 1) * shift, shifted);
        for (guint i = 0; i < 2; i++)
            jacobian[2 * i + j] = (shifted[i] - values[i]) / shift;
    }
    return TRUE;
}

static gboolean
converge_to_corner(const SwitchPair *self, double state[2])
{
    static const SxNewtonOptions options = {
        .max_iterations = 12, .tolerance = SETTLED, .max_stalls = INFINITY};
    double widths[] = {sx_search_width(self->search, 0), sx_search_width(self->search, 1)};
    g_autoptr(SxLu) lu = sx_lu_new(2);

    return sx_newton_solve_dense(&options, linearise_pair, (gpointer)self, 2, widths, lu, state) &&
           sx_lu_rank(lu) == 2 && sx_search_excess(self->search, state) <= SETTLED;
}

static void
place_on_circle(const SxSearch *search, const double *centre, double radius, double turns,
                double state[2])
{
    state[0] = centre[0] + radius * sx_search_width(search, 0) * cos(2 * G_PI * turns);
    state[1] = centre[1] + radius * sx_search_width(search, 1) * sin(2 * G_PI * turns);
}

/* The fields round @centre cannot cancel if all point to one side of some line. Nor do they count
 * if one tends to 0, as at an ordinary equilibrium that happens to lie there. */
static gboolean
fields_can_cancel(const SxSearch *search, const double *centre)
{
    g_autoptr(SxEvaluator) rates = sx_evaluator_new(search->system, SX_FORMULA_RATES, 1);
    double angles[N_DIRECTIONS];
    for (guint k = 0; k < N_DIRECTIONS; k++) {
        double state[2], near[2], far[2];
        place_on_circle(search, centre, 4 * SURROUNDINGS, (k + 0.4) / N_DIRECTIONS, state);
        sx_evaluator_at(rates, 0, state, far);
        place_on_circle(search, centre, SURROUNDINGS, (k + 0.4) / N_DIRECTIONS, state);
        sx_evaluator_at(rates, 0, state, near);
        if (!(sx_search_length(search, near) > sx_search_length(search, far) / 2))
            return FALSE;
        angles[k] =
            atan2(near[1] / sx_search_width(search, 1), near[0] / sx_search_width(search, 0));
    }
    for (guint k = 0; k < N_DIRECTIONS; k++) {
        double widest = 0;
        for (guint j = 0; j < N_DIRECTIONS; j++)
            widest = MAX(widest, fmod(angles[j] - angles[k] + 4 * G_PI, 2 * G_PI));
        if (widest < G_PI - ANGLE_ROUNDING)
            return FALSE;
    }
    return TRUE;
}

static gboolean
watch_probe(guint orbit, const SxStep *step, gpointer data)
{
    Probes *self = data;
    double *reach = &self->reaches[orbit][2 * self->steps[orbit]++ / PROBE_STEPS];
    double thetas[2 * SX_PIECE_TERMS] = {1}, state[2] = {0};
    guint count = 1 + sx_piece_turns(&step->pieces[0], thetas + 1);
    count += sx_piece_turns(&step->pieces[1], thetas + count);
    for (guint k = count; k-- > 0;) {
        sx_step_state(step, thetas[k], state, NULL);
        *reach = MAX(*reach, sx_search_distance(self->search, state, self->centre));
    }
    if (sx_search_is_near(self->search, state, self->centre, SAME_PLACE))
        self->drifts[orbit] = -1;
    else if (*reach > GONE)
        self->drifts[orbit] = 1;
    return self->drifts[orbit] == 0 && self->steps[orbit] < PROBE_STEPS;
}

static SxEquilibriumType
probe(const SxSearch *search, const double *centre)
{
    Probes probes = {search, centre};
    double starts[N_PROBES][2];
    SxLaunch launches[N_PROBES];
    for (guint k = 0; k < N_PROBES; k++) {
        place_on_circle(search, centre, PROBE_RADIUS, (k + 0.4) / N_PROBES, starts[k]);
        launches[k] = (SxLaunch){starts[k], 0, sx_stability_max_time(search, NULL)};
    }
    g_autoptr(SxFlow) flow = sx_flow_new(search->system, (SxFlowOptions){0});
    sx_flow_run(flow, launches, N_PROBES, &(SxObserver){watch_probe}, &probes, search->cancellable);

    guint n_arriving = 0;
    for (guint k = 0; k < N_PROBES; k++) {
        double gain = probes.reaches[k][1] / probes.reaches[k][0] - 1;
        if (probes.drifts[k] == 0 && probes.steps[k] < PROBE_STEPS)
            probes.drifts[k] = 1; /* it came to rest elsewhere */
        else if (probes.drifts[k] == 0)
            probes.drifts[k] = (gain > NOTICEABLE_DRIFT) - (gain < -NOTICEABLE_DRIFT);
        if (probes.drifts[k] > 0)
            return SX_EQUILIBRIUM_UNSTABLE_PSEUDO;
        n_arriving += probes.drifts[k] < 0;
    }
    return n_arriving == N_PROBES ? SX_EQUILIBRIUM_STABLE_PSEUDO : SX_EQUILIBRIUM_CENTER;
}

static void
search_pair(const SwitchPair *pair, GPtrArray *found)
{
    const SxSearch *search = pair->search;
    for (guint k = 0; k < N_CORNER_STARTS && !sx_search_is_cancelled(search); k++) {
        double state[2];
        sx_search_scatter(search, k, state);
        if (!converge_to_corner(pair, state) || is_among(search, found, state) ||
            !fields_can_cancel(search, state))
            continue;

        SxEquilibrium *corner = sx_equilibrium_new(2, state);
        corner->type = probe(search, state);
        corner->eigenvalues[0] = corner->eigenvalues[1] = NAN;
        g_ptr_array_add(found, corner);
    }
}

static void
search_corners(const SxSearch *search, GPtrArray *found)
{

    guint n_switches = 0, n_jumping = 0, jumping[MAX_SWITCHES];
    const SxSwitch *switches = sx_system_get_switches(search->system, &n_switches);
    for (guint k = 0; k < n_switches && n_jumping < MAX_SWITCHES; k++) {
        if (switches[k].in_rates && switches[k].jumps)
            jumping[n_jumping++] = k;
    }
    g_autoptr(SxSwitching) switching = sx_switching_new(search->system);
    for (guint first = 0; first < n_jumping; first++) {
        for (guint second = first; second < n_jumping; second++)
            search_pair(&(SwitchPair){search, switching, jumping[first], jumping[second]}, found);
    }
}

void
sx_pseudo_equilibria_add(const SxSearch *search, GPtrArray *equilibria)
{
    guint n_jumping = sx_search_n_jumps(search);
    if (n_jumping == 0)
        return;
    GPtrArray *found = g_ptr_array_new();
    search_switches(search, n_jumping, found);
    if (sx_search_dimension(search) == 2)
        search_corners(search, found);
    for (guint k = equilibria->len; k-- > 0;) {
        const SxEquilibrium *equilibrium = equilibria->pdata[k];
        if (is_among(search, found, equilibrium->state))
            g_ptr_array_remove_index(equilibria, k);
    }
    g_ptr_array_extend_and_steal(equilibria, found);
}
