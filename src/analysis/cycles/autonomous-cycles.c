/* Orbits from scattered seeds run until their transients are over; one that then comes back near
 * itself is handed to the shooting method. That finds the attracting cycles, of the whole space and
 * of its faces, whose basins hold a seed. Others are found only where the drift round a focus
 * changes sign, as it does near a Hopf point. The cycles within a chaotic set are left alone. */
#include "analysis/cycles/autonomous-cycles.h"

#include "analysis/cycles/poincare.h"
#include "analysis/cycles/recurrence.h"
#include "analysis/cycles/reversals.h"
#include "analysis/cycles/seeds.h"
#include "analysis/equilibria/neutral/radial-drift.h"
#include "analysis/equilibria/stability.h"
#include "numerics/sort.h"

#include <math.h>

#define N_SCATTERED_SEEDS 12
#define MAX_OWN_SEEDS 4 /* from the study, and from hints */
#define MAX_FOCI 8
#define MAX_CANDIDATES 8
#define MAX_FAILURES 2
#define FIRST_RETURNS 6
#define TOLERANCE 1e-5
#define TRANSIENT_STEPS 1000
#define WATCHED_STEPS 700

/* A stiff orbit takes thousands of steps for a turn, so it is watched until it has oscillated a few
 * times. */
#define WATCHED_REVERSALS 6
#define MAX_STEPS 12000

/* In box widths. */
#define SEED_OFFSET 1e-2
#define SAME_POINT 1e-4
#define AT_REST 1e-4
#define LEAST_MOVE 3e-5
#define FAR_AWAY 1e3

#define SAME_ATTRACTOR 0.01 /* of its size */
#define WEAK_FOCUS 0.25     /* real over imaginary part */

typedef struct {
    SxRecurrence orbit;
    guint steps;
    SxSummary *late;        /* of the steps after the transient */
    SxReversals *reversals; /* of each variable, likewise */
} Seed;

typedef struct {
    SxReturnMap *map;
    const SxSearch *search;
    const GPtrArray *equilibria;
    guint n;
    GArray *seeds;

    GPtrArray *cycles;
} Finder;

static void
clear_seed(gpointer data)
{
    Seed *seed = data;
    g_free(seed->orbit.state);
    g_free(seed->late);
    g_free(seed->reversals);
}

/* Returns the state to fill in. */
static double *
add_seed(Finder *self)
{
    Seed seed = {.orbit = {g_new0(double, self->n)},
                 .late = sx_summary_new(self->n),
                 .reversals = g_new0(SxReversals, self->n)};
    g_array_append_val(self->seeds, seed);
    return seed.orbit.state;
}

static void
scatter_seeds(Finder *self, const GPtrArray *hints)
{
    g_autoptr(GArray) known = g_array_new(FALSE, FALSE, sizeof(double));

    sx_seeds_add_known(self->search, hints, MAX_OWN_SEEDS, known);
    for (guint k = 0; k < known->len; k += self->n)
        memcpy(add_seed(self), &g_array_index(known, double, k), self->n * sizeof(double));
    for (guint k = 0; k < N_SCATTERED_SEEDS; k++)
        sx_search_scatter(self->search, k, add_seed(self));
}

static void
seed_beside(Finder *self, const SxEquilibrium *focus, guint pair)
{
    if (creal(focus->eigenvalues[pair]) <= 0)
        return;
    double *state = add_seed(self);
    for (guint i = 0; i < self->n; i++)
        state[i] = creal(focus->eigenvectors[pair * self->n + i]);
    double offset = SEED_OFFSET / sx_search_length(self->search, state);
    for (guint i = 0; i < self->n; i++)
        state[i] = focus->state[i] + offset * state[i];
}

/* The last probe before the drift changes its sign, or NULL. */
static const SxDriftProbe *
find_sign_change(const SxDriftProbe *probes)
{
    for (guint k = 0; k + 1 < SX_N_DRIFT_PROBES; k++) {
        if (probes[k].drift != 0 && probes[k + 1].drift != probes[k].drift)
            return &probes[k];
    }
    return NULL;
}

static void
shoot_near_focus(Finder *self, const SxEquilibrium *focus, guint pair)
{
    if (fabs(creal(focus->eigenvalues[pair])) > WEAK_FOCUS * cimag(focus->eigenvalues[pair]))
        return;

    /* In the direction of time in which the other eigenvalues decay, if there is one. */
    guint growing = sx_equilibrium_n_growing(focus, 1);
    guint others = creal(focus->eigenvalues[pair]) > 0 ? growing - MIN(growing, 2) : growing;
    int direction = others + 2 == self->n ? -1 : 1;

    g_autofree SxDriftProbe *coarse =
        sx_radial_drift_measure(self->map, focus, pair, direction, SX_RADIAL_DRIFT_ALL_RADII);
    const SxDriftProbe *probe = find_sign_change(coarse);
    if (!probe)
        return;
    g_autofree SxDriftProbe *fine = sx_radial_drift_measure(
        self->map, focus, pair, direction, (SxRange){probe->radius, probe[1].radius});
    probe = find_sign_change(fine);
    SxCycle *cycle =
        probe ? sx_shooting_find_cycle(self->map, probe->section, probe->state, 1, direction)
              : NULL;
    if (cycle)
        g_ptr_array_add(self->cycles, cycle);
}

/* Calls @visit for the leading complex pair of the first few equilibria that have one. */
static void
visit_foci(Finder *self, void (*visit)(Finder *self, const SxEquilibrium *focus, guint pair))
{
    guint n_foci = 0;
    for (guint k = 0; k < self->equilibria->len && n_foci < MAX_FOCI; k++) {
        const SxEquilibrium *focus = self->equilibria->pdata[k];
        guint pair = 0;
        while (pair < self->n && !(cimag(focus->eigenvalues[pair]) > 0))
            pair++;
        if (pair < self->n && !focus->curves) {
            visit(self, focus, pair);
            n_foci++;
        }
    }
}

static gboolean
has_oscillated(const Finder *self, Seed *seed)
{
    guint most = 0;

    for (guint i = 0; i < self->n; i++) {
        guint own = sx_reversals_update(&seed->reversals[i], seed->orbit.state[i],
                                        LEAST_MOVE * sx_search_width(self->search, i));
        most = MAX(most, own);
    }
    return most >= WATCHED_REVERSALS;
}

static gboolean
is_in_deep_trough(const SxStep *step, const SxSummary *late)
{
    for (guint i = 0; i < step->dimension; i++) {
        if (sx_recurrence_has_deep_trough(&late->variables[i]) &&
            sx_piece_log(&step->pieces[i], 0.5) < SX_RECURRENCE_DEEP_TROUGH * G_LN10)
            return TRUE;
    }
    return FALSE;
}

static gboolean
watch_seed(guint orbit, const SxStep *step, gpointer data)
{
    Finder *self = data;
    Seed *seed = &g_array_index(self->seeds, Seed, orbit);
    /* A step may end just beyond a reset's threshold, where a new start would miss that reset. */
    sx_step_state(step, 0.5, seed->orbit.state, NULL);
    if (++seed->steps > TRANSIENT_STEPS)
        sx_summary_add_step(seed->late, step);

    seed->orbit.lost = !(sx_search_excess(self->search, seed->orbit.state) < FAR_AWAY);
    for (guint k = 0; k < self->equilibria->len && !seed->orbit.lost; k++) {
        const SxEquilibrium *equilibrium = self->equilibria->pdata[k];
        seed->orbit.lost =
            sx_search_is_near(self->search, seed->orbit.state, equilibrium->state, AT_REST) &&
            sx_equilibrium_attracts(equilibrium, 1);
    }

    /* The orbit goes on through a deep trough, where a restart would round a population to 0. */
    if (seed->steps < TRANSIENT_STEPS + MAX_STEPS && is_in_deep_trough(step, seed->late))
        return !seed->orbit.lost;

    gboolean oscillated = seed->steps > TRANSIENT_STEPS && has_oscillated(self, seed);
    return !seed->orbit.lost && seed->steps < (oscillated || self->n > SX_SHOOTING_MANY_VARIABLES
                                                   ? TRANSIENT_STEPS + WATCHED_STEPS
                                                   : MAX_STEPS);
}

static void
run_transients(Finder *self)
{
    static const SxObserver observer = {.step = watch_seed};
    double max_time = sx_stability_max_time(self->search, self->equilibria);
    g_autofree SxLaunch *launches = g_new(SxLaunch, self->seeds->len);
    for (guint k = 0; k < self->seeds->len; k++)
        launches[k] = (SxLaunch){g_array_index(self->seeds, Seed, k).orbit.state, 0, max_time};
    g_autoptr(SxFlow) flow = sx_flow_new(self->search->system, (SxFlowOptions){TOLERANCE});
    sx_flow_run(flow, launches, self->seeds->len, &observer, self, self->search->cancellable);
}

static gboolean
is_alike(const Finder *self, const SxSummary *ranges, const Seed *seed)
{
    return sx_cycle_compare(self->search, ranges, seed->late) < SAME_ATTRACTOR;
}

static gboolean
is_on_known_cycle(const Finder *self, const Seed *seed)
{
    for (guint k = 0; k < self->cycles->len; k++) {
        if (is_alike(self, sx_orbit_get_summary(((SxCycle *)self->cycles->pdata[k])->orbit), seed))
            return TRUE;
    }
    return FALSE;
}

/* Keeps a few seeds that are still in motion, each on a different attractor. */
static void
choose_candidates(Finder *self)
{
    for (guint k = 0; k < self->seeds->len;) {
        const Seed *seed = &g_array_index(self->seeds, Seed, k);
        gboolean kept = k < MAX_CANDIDATES && !seed->orbit.lost &&
                        seed->steps >= TRANSIENT_STEPS + WATCHED_STEPS &&
                        sx_cycle_measure(self->search, seed->late) >= AT_REST &&
                        !is_on_known_cycle(self, seed);
        for (guint j = 0; j < k && kept; j++)
            kept = !is_alike(self, g_array_index(self->seeds, Seed, j).late, seed);
        if (kept)
            k++;
        else
            g_array_remove_index(self->seeds, k);
    }
}

/* Follows the seeds that have not closed yet through @wanted more returns. */
static void
advance_seeds(Finder *self, guint wanted)
{
    g_autoptr(GPtrArray) moving = g_ptr_array_new();
    for (guint k = 0; k < self->seeds->len; k++) {
        SxRecurrence *orbit = &g_array_index(self->seeds, Seed, k).orbit;
        if (!orbit->lost && !(orbit->returns > 0 && orbit->gap < SX_RECURRENCE_CLOSED))
            g_ptr_array_add(moving, orbit);
    }
    sx_recurrence_advance(self->map, moving, wanted, 2);
}

static gboolean
guess_is_known(const Finder *self, const Seed *seed)
{
    g_autofree double *state = g_new(double, self->n);
    g_autoptr(SxCutter) cutter =
        sx_cutter_new(self->search->system,
                      (SxPoincareSection){seed->orbit.section.variable, seed->orbit.section.level});
    for (guint k = 0; k < self->cycles->len; k++) {
        const SxOrbit *orbit = ((SxCycle *)self->cycles->pdata[k])->orbit;
        g_autoptr(GArray) times = sx_poincare_cut(orbit, cutter);
        for (guint j = 0; j < times->len; j++) {
            sx_orbit_state_at(orbit, g_array_index(times, double, j), state, NULL);
            if (sx_search_is_near(self->search, state, seed->orbit.state, SAME_POINT))
                return TRUE;
        }
    }
    return is_on_known_cycle(self, seed);
}

static void
close_candidates(Finder *self)
{
    for (guint k = 0; k < self->seeds->len; k++) {
        Seed *seed = &g_array_index(self->seeds, Seed, k);
        seed->orbit.section = sx_recurrence_choose_section(self->search, seed->late);
        seed->orbit.sense = 1;
        seed->orbit.size = sx_cycle_measure(self->search, seed->late);
    }
    advance_seeds(self, FIRST_RETURNS);
    advance_seeds(self, SX_MAX_RETURNS);
    g_array_sort_with_data(self->seeds, SX_BY_MEMBER(Seed, orbit.gap));

    guint failures = 0;
    for (guint k = 0; k < self->seeds->len && failures < MAX_FAILURES; k++) {
        const Seed *seed = &g_array_index(self->seeds, Seed, k);
        gboolean too_expensive = self->n > SX_SHOOTING_MANY_VARIABLES && self->cycles->len > 0 &&
                                 seed->orbit.gap > SX_RECURRENCE_CLOSED;
        if (seed->orbit.returns == 0 || too_expensive || guess_is_known(self, seed))
            continue;
        SxCycle *cycle = sx_shooting_find_cycle(self->map, seed->orbit.section, seed->orbit.state,
                                                seed->orbit.returns, 1);
        if (cycle && (cycle->stable || seed->orbit.gap < SX_RECURRENCE_CLOSED)) {
            g_ptr_array_add(self->cycles, cycle);
        } else {
            g_clear_pointer(&cycle, sx_cycle_free);
            failures += self->n > SX_SHOOTING_MANY_VARIABLES ? MAX_FAILURES : 1;
        }
    }
}

void
sx_autonomous_cycles_find(SxReturnMap *map, const GPtrArray *equilibria, const GPtrArray *hints,
                          GPtrArray *cycles)
{
    const SxSearch *search = map->search;
    g_autoptr(GArray) seeds = g_array_new(FALSE, FALSE, sizeof(Seed));
    g_array_set_clear_func(seeds, clear_seed);
    Finder finder = {map, search, equilibria, sx_search_dimension(search), seeds, .cycles = cycles};
    scatter_seeds(&finder, hints);
    visit_foci(&finder, seed_beside);
    run_transients(&finder);
    choose_candidates(&finder);
    close_candidates(&finder);
    if (finder.n <= SX_SHOOTING_MANY_VARIABLES)
        visit_foci(&finder, shoot_near_focus);
}
