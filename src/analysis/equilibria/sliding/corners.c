/* Newton's method, with differences for derivatives, on two guards, or on a guard and its rate. By
 * Filippov's rule the point is at rest if the fields round it can cancel. Its stability is read off
 * a few orbits that start close by, so a drift that is too slow to see makes a center. */
#include "analysis/equilibria/sliding/corners.h"

#include "analysis/equilibria/stability.h"
#include "integrate/events/switching.h"
#include "integrate/flow.h"
#include "model/tape/evaluator.h"
#include "numerics/newton.h"

#define MAX_SWITCHES 8
#define N_STARTS 6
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

typedef struct {
    const SxSearch *search;
    SxSwitching *switching;
    guint first;
    guint second; /* the same as the first, for its rate */
} Pair;

typedef struct {
    const SxSearch *search;
    const double *centre;
    guint steps[N_PROBES];
    double reaches[N_PROBES][2]; /* the greatest distance in either half of the steps */
    int drifts[N_PROBES];
} Probes;

static void
evaluate(const Pair *self, double x, double y, double values[2])
{
    SxSides sides = sx_switching_at(self->switching, self->first, 0, (double[]){x, y}, NULL);
    values[0] = sides.guard;
    values[1] = sides.rate_below;
    if (self->second != self->first)
        values[1] = sx_switching_at(self->switching, self->second, 0, (double[]){x, y}, NULL).guard;
}

static gboolean
linearise(const double *state, double *values, double *jacobian, gpointer data)
{
    const Pair *self = data;
    evaluate(self, state[0], state[1], values);
    for (guint j = 0; j < 2; j++) {
        double shift = DIFFERENCE * sx_search_width(self->search, j), shifted[2];
        evaluate(self, state[0] + (j == 0) * shift, state[1] + (j == 1) * shift, shifted);
        for (guint i = 0; i < 2; i++)
            jacobian[2 * i + j] = (shifted[i] - values[i]) / shift;
    }
    return TRUE;
}

static gboolean
converge(const Pair *self, double state[2])
{
    static const SxNewtonOptions options = {
        .max_iterations = 12, .tolerance = SETTLED, .max_stalls = INFINITY};
    double widths[] = {sx_search_width(self->search, 0), sx_search_width(self->search, 1)};
    g_autoptr(SxLu) lu = sx_lu_new(2);

    return sx_newton_solve_dense(&options, linearise, (gpointer)self, 2, widths, lu, state) &&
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
search_pair(const Pair *pair, GPtrArray *found)
{
    const SxSearch *search = pair->search;
    for (guint k = 0; k < N_STARTS && !sx_search_is_cancelled(search); k++) {
        double state[2];
        sx_search_scatter(search, k, state);
        gboolean fresh = converge(pair, state);
        for (guint j = 0; j < found->len && fresh; j++)
            fresh = sx_equilibrium_distance(found->pdata[j], search, state) > SAME_PLACE;
        if (!fresh || !fields_can_cancel(search, state))
            continue;

        SxEquilibrium *corner = sx_equilibrium_new(2, state);
        corner->type = probe(search, state);
        corner->eigenvalues[0] = corner->eigenvalues[1] = NAN;
        g_ptr_array_add(found, corner);
    }
}

GPtrArray *
sx_corners_find(const SxSearch *search)
{
    GPtrArray *found = g_ptr_array_new();
    if (sx_search_dimension(search) != 2)
        return found;

    guint n_switches = 0, n_jumping = 0, jumping[MAX_SWITCHES];
    const SxSwitch *switches = sx_system_get_switches(search->system, &n_switches);
    for (guint k = 0; k < n_switches && n_jumping < MAX_SWITCHES; k++) {
        if (switches[k].in_rates && switches[k].jumps)
            jumping[n_jumping++] = k;
    }
    g_autoptr(SxSwitching) switching = sx_switching_new(search->system);
    for (guint first = 0; first < n_jumping; first++) {
        for (guint second = first; second < n_jumping; second++)
            search_pair(&(Pair){search, switching, jumping[first], jumping[second]}, found);
    }
    return found;
}
