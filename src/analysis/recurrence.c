/* Orbits from scattered seeds run until their transients are over; one that then comes back near
 * itself is handed to the shooting method. That finds the attracting cycles, of the whole space and
 * of its faces, whose basins hold a seed. Others are found only where the drift round a focus
 * changes sign, as it does near a Hopf point. The cycles within a chaotic set are left alone. */
#include "analysis/recurrence.h"

#include "analysis/shooting.h"
#include "analysis/stability.h"
#include "analysis/swirl.h"

#include <math.h>

#define N_SCATTERED_SEEDS 12
#define MAX_OWN_SEEDS 4 /* from the document, and from hints */
#define MAX_FOCI 8
#define MAX_SHOTS 8
#define TOLERANCE 1e-6
#define TRANSIENT_STEPS 1500
#define WATCHED_STEPS 1000

/* In box widths. */
#define SEED_OFFSET 1e-2
#define AT_REST 1e-4
#define FAR_AWAY 1e3

#define SAME_ATTRACTOR 0.01 /* of its size */
#define WEAK_FOCUS 0.25     /* real over imaginary part */

typedef struct {
    double *state; /* where it starts, then where it has got to */
    guint steps;
    gboolean lost;
    SxSummary *late; /* of the steps after the transient */
} Seed;

typedef struct {
    SxReturnMap *map;
    const SxSearch *search;
    const GPtrArray *equilibria;
    guint n;
    GArray *seeds;
    guint n_shots;
    GPtrArray *cycles;
} Survey;

static void
clear_seed(gpointer data)
{
    Seed *seed = data;
    g_free(seed->state);
    g_free(seed->late);
}

/* Returns the state to fill in. */
static double *
add_seed(Survey *self)
{
    Seed seed = {.state = g_new0(double, self->n), .late = sx_summary_new(self->n)};
    g_array_append_val(self->seeds, seed);
    return seed.state;
}

static void
scatter_seeds(Survey *self, const GPtrArray *hints)
{
    const SxDocument *document = sx_system_get_document(self->search->system);
    for (guint k = 0; hints && k < MIN(hints->len, MAX_OWN_SEEDS); k++) {
        const SxCycle *hint = hints->pdata[k];
        if (sx_orbit_get_summary(hint->orbit)->dimension == self->n)
            sx_orbit_state_at(hint->orbit, 0, add_seed(self), NULL);
    }
    for (guint k = 0; k < MIN(document->n_starts, MAX_OWN_SEEDS); k++) {
        double *state = add_seed(self);
        for (guint i = 0; i < self->n; i++)
            state[i] = document->starts[k].state[i];
    }
    for (guint k = 0; k < N_SCATTERED_SEEDS; k++)
        sx_search_scatter(self->search, k, add_seed(self));
}

static void
seed_beside(Survey *self, const SxEquilibrium *focus, guint pair)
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

/* The last ring that drifts as the innermost do, if one follows it. */
static const SxRing *
find_turning_ring(const GArray *rings)
{
    for (guint k = 0; k + 1 < rings->len; k++) {
        const SxRing *ring = &g_array_index(rings, SxRing, k);
        if (ring->drift != 0 && ring[1].drift != ring->drift)
            return ring;
    }
    return NULL;
}

static void
shoot_near_focus(Survey *self, const SxEquilibrium *focus, guint pair)
{
    if (fabs(creal(focus->eigenvalues[pair])) > WEAK_FOCUS * cimag(focus->eigenvalues[pair]))
        return;

    /* In the direction of time in which the other eigenvalues decay, if there is one. */
    guint growing = sx_stability_n_growing(focus, 1);
    guint others = creal(focus->eigenvalues[pair]) > 0 ? growing - MIN(growing, 2) : growing;
    int direction = others + 2 == self->n ? -1 : 1;

    g_autoptr(GArray) coarse =
        sx_swirl_survey(self->map, focus, pair, direction, SX_SWIRL_ALL_RADII);
    const SxRing *ring = find_turning_ring(coarse);
    if (!ring)
        return;
    g_autoptr(GArray) fine =
        sx_swirl_survey(self->map, focus, pair, direction, (SxRange){ring->radius, ring[1].radius});
    ring = find_turning_ring(fine);
    SxCycle *cycle =
        ring ? sx_shooting_find_cycle(self->map, ring->section, ring->state, 1, direction) : NULL;
    if (cycle)
        g_ptr_array_add(self->cycles, cycle);
}

/* Calls @visit for the leading complex pair of the first few equilibria that have one. */
static void
visit_foci(Survey *self, void (*visit)(Survey *self, const SxEquilibrium *focus, guint pair))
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
watch_seed(guint orbit, const SxStep *step, gpointer data)
{
    Survey *self = data;
    Seed *seed = &g_array_index(self->seeds, Seed, orbit);
    sx_step_state(step, 1, seed->state, NULL);
    if (++seed->steps > TRANSIENT_STEPS)
        sx_summary_add_step(seed->late, step);

    seed->lost = !(sx_search_excess(self->search, seed->state) < FAR_AWAY);
    for (guint k = 0; k < self->equilibria->len && !seed->lost; k++) {
        const SxEquilibrium *equilibrium = self->equilibria->pdata[k];
        seed->lost = sx_search_is_near(self->search, seed->state, equilibrium->state, AT_REST) &&
                     sx_stability_attracts(equilibrium, 1);
    }
    return !seed->lost && seed->steps < TRANSIENT_STEPS + WATCHED_STEPS;
}

static void
run_transients(Survey *self)
{
    static const SxObserver observer = {.step = watch_seed};
    double patience = sx_stability_patience(self->search, self->equilibria);
    g_autofree SxLaunch *launches = g_new(SxLaunch, self->seeds->len);
    for (guint k = 0; k < self->seeds->len; k++)
        launches[k] = (SxLaunch){g_array_index(self->seeds, Seed, k).state, 0, patience};
    g_autoptr(SxFlow) flow = sx_flow_new(self->search->system, (SxFlowOptions){TOLERANCE});
    sx_flow_run(flow, launches, self->seeds->len, &observer, self, self->search->cancellable);
}

static gboolean
is_promising(const Survey *self, const Seed *seed)
{
    if (seed->lost || seed->steps < TRANSIENT_STEPS + WATCHED_STEPS ||
        sx_cycle_measure(self->search, seed->late) < AT_REST)
        return FALSE;
    for (guint k = 0; k < self->cycles->len; k++) {
        const SxCycle *cycle = self->cycles->pdata[k];
        if (sx_cycle_compare(self->search, sx_orbit_get_summary(cycle->orbit), seed->late) <
            SAME_ATTRACTOR)
            return FALSE;
    }
    return TRUE;
}

/* Through the middle of the variable that swings most. */
static SxSection
choose_section(const Survey *self, const SxSummary *late)
{
    SxSection section = {0};
    double widest = 0;
    for (guint i = 0; i < self->n; i++) {
        const SxVariableSummary *variable = &late->variables[i];
        double swing = (variable->max - variable->min) / sx_search_width(self->search, i);
        if (swing > widest) {
            widest = swing;
            section = (SxSection){i, (variable->min + variable->max) / 2};
        }
    }
    return section;
}

static void
follow_up(Survey *self, const Seed *seed)
{
    SxPassage passage = {choose_section(self, seed->late), seed->state, .direction = 1, .sense = 1,
                         .wanted = SX_MAX_RETURNS};
    sx_return_map_run(self->map, &passage, 1, SX_ACCURACY_ROUGH);
    if (passage.count == 0 && !passage.sink) {
        passage.sense = -1; /* it may rise only by resets */
        sx_return_map_run(self->map, &passage, 1, SX_ACCURACY_ROUGH);
    }
    if (passage.count < 2 || passage.sink)
        return;
    self->n_shots++;
    double gap, size = sx_cycle_measure(self->search, seed->late);
    g_autofree double *guess = g_new0(double, self->n);
    guint returns = sx_shooting_suggest(self->map, &passage, size, guess, &gap);
    if (returns == 0)
        return;
    SxCycle *cycle = sx_shooting_find_cycle(self->map, passage.section, guess, returns, 1);
    if (cycle && (cycle->stable || gap < SX_SHOOTING_CLOSED))
        g_ptr_array_add(self->cycles, cycle);
    else if (cycle)
        sx_cycle_free(cycle);
}

void
sx_recurrence_find_cycles(SxReturnMap *map, const GPtrArray *equilibria, const GPtrArray *hints,
                          GPtrArray *cycles)
{
    const SxSearch *search = sx_return_map_get_search(map);
    g_autoptr(GArray) seeds = g_array_new(FALSE, FALSE, sizeof(Seed));
    g_array_set_clear_func(seeds, clear_seed);
    Survey survey = {map, search, equilibria, sx_search_dimension(search), seeds, .cycles = cycles};
    scatter_seeds(&survey, hints);
    visit_foci(&survey, seed_beside);
    run_transients(&survey);
    for (guint k = 0; k < seeds->len && survey.n_shots < MAX_SHOTS; k++) {
        const Seed *seed = &g_array_index(seeds, Seed, k);
        if (is_promising(&survey, seed))
            follow_up(&survey, seed);
    }
    visit_foci(&survey, shoot_near_focus);
}
