/* Fixed and periodic points of the stroboscopic map, by shooting. Attracting ones, subharmonics
 * included, come from orbits that have run for many periods: first from all over, some with
 * populations absent, and then from round the solutions that those have found. Others come from
 * shooting straight from the seeds, which finds some of those that have the forcing's own period.
 * It can miss an attractor whose basin holds none of some 150 seeds. */
#include "analysis/cycles/forced-cycles.h"

#include "analysis/cycles/recurrence.h"
#include "analysis/cycles/seeds.h"
#include "analysis/domain.h"
#include "model/forcing.h"
#include "numerics/sort.h"

#define MAX_KNOWN_SEEDS 8
#define N_SCATTERED 64
#define N_SURROUNDING 96
#define MAX_SURROUNDED 3
#define N_QUICK_SEEDS 12
#define N_QUICK_RUNS 4
#define N_DIRECT_SHOTS 8
#define MAX_FAILURES 4
#define MAX_REPEATS 3 /* shots that lead to known solutions, from seeds of one kind */
#define GAPS_TO_GO 5  /* a seed's distance from its cycle is at most this times its last gap */

/* In box widths. */
#define MERGED 1e-5
#define SAME_POINT 1e-4
#define FAR_AWAY 1e9 /* an outbreak dwarfs the cycle that follows it */

/* Periods between two checks of the seeds. */
static const guint transient_runs[] = {3, 6, 20, SX_MAX_RETURNS, SX_MAX_RETURNS, SX_MAX_RETURNS};

typedef enum {
    SHOT_FAILED,
    SHOT_KNOWN,
    SHOT_NEW
} Shot;

typedef struct {
    const SxSearch *search;
    SxSection section;
    guint n;
    gboolean quick;
    GPtrArray *cycles;
    const GArray *known; /* SxKnownState, or NULL */
    guint most_periods;
} Finder;

/* Each map has its own budget of steps, so that long transients do not use up that for shooting. */
static SxReturnMap *
new_map(const Finder *self)
{
    SxReturnMap *map = sx_return_map_new(self->search, NULL, 0);

    map->max_excess = FAR_AWAY;
    return map;
}

/* However near two states are, they differ if a population is absent from only one of them. */
static gboolean
coincide(const SxSearch *search, const double *a, const double *b, double radius)
{
    if (!sx_search_is_near(search, a, b, radius))
        return FALSE;
    for (guint i = 0; i < sx_search_dimension(search); i++) {
        if (sx_system_is_population(search->system, i) && (a[i] == 0) != (b[i] == 0))
            return FALSE;
    }
    return TRUE;
}

/* A seed drops out once it repeats closely, or has merged with another. */
static void
run_transients(const Finder *self, SxRecurrence *seeds, guint count)
{
    g_autoptr(SxReturnMap) map = new_map(self);
    g_autoptr(GPtrArray) moving = g_ptr_array_new();

    for (guint k = 0; k < count; k++)
        g_ptr_array_add(moving, &seeds[k]);
    for (guint run = 0; run < (self->quick ? N_QUICK_RUNS : G_N_ELEMENTS(transient_runs)); run++) {
        sx_recurrence_advance(map, moving, transient_runs[run], transient_runs[run]);
        for (guint k = 0; k < moving->len;) {
            SxRecurrence *seed = moving->pdata[k];
            gboolean merged = FALSE;

            for (guint j = 0; j < k && !merged && !seed->lost; j++)
                merged = coincide(self->search, seed->state,
                                  ((SxRecurrence *)moving->pdata[j])->state, MERGED);
            if (merged)
                seed->returns = 0;
            if (merged || seed->lost || (run > 0 && seed->gap <= MERGED))
                g_ptr_array_remove_index(moving, k);
            else
                k++;
        }
    }
}

static gboolean
is_near_known(const Finder *self, const SxKnownState *known, const double *state, double radius)
{
    for (guint i = 0; i < self->n; i++) {
        if (fabs(sx_search_difference(self->search, i, known->state[i], state[i])) >
                known->errors[i] +
                    (known->stable ? radius : SAME_POINT) * sx_search_width(self->search, i) ||
            (sx_system_is_population(self->search->system, i) &&
             (state[i] == 0) != (known->state[i] == 0)))
            return FALSE;
    }
    return TRUE;
}

/* Whether @state is within @radius of a known solution that repeats after @periods. */
static gboolean
is_known(const Finder *self, const double *state, guint periods, double radius)
{
    g_autofree double *point = g_new(double, self->n);

    for (guint k = 0; self->known && k < self->known->len; k++) {
        const SxKnownState *known = &g_array_index(self->known, SxKnownState, k);

        if (periods % known->periods == 0 && is_near_known(self, known, state, radius))
            return TRUE;
    }
    for (guint k = 0; k < self->cycles->len; k++) {
        const SxCycle *cycle = self->cycles->pdata[k];
        guint turns = (guint)round(cycle->period / self->section.period);

        for (guint turn = 0; turn < turns && periods % turns == 0; turn++) {
            sx_orbit_state_at(cycle->orbit, turn * self->section.period, point, NULL);
            if (coincide(self->search, state, point, cycle->stable ? radius : SAME_POINT))
                return TRUE;
        }
    }
    return FALSE;
}

/* A coarse shot comes first, since most lead to a solution that is known. */
static Shot
shoot_from(const Finder *self, SxReturnMap *map, const double *state, guint periods)
{
    g_autofree double *point = g_memdup2(state, self->n * sizeof(double));

    if (!sx_shooting_approach(map, self->section, point, periods))
        return SHOT_FAILED;
    if (is_known(self, point, periods, SAME_POINT))
        return SHOT_KNOWN;

    SxCycle *cycle = sx_shooting_find_cycle(map, self->section, point, periods, 1);
    if (!cycle)
        return SHOT_FAILED;
    periods = (guint)round(cycle->period / self->section.period);
    sx_orbit_state_at(cycle->orbit, 0, point, NULL);
    if ((!cycle->stable && periods > 1) || is_known(self, point, periods, SAME_POINT)) {
        sx_cycle_free(cycle);
        return SHOT_FAILED;
    }
    g_ptr_array_add(self->cycles, cycle);
    return SHOT_NEW;
}

static gboolean
has_absent(const Finder *self, const double *state)
{
    for (guint i = 0; i < self->n; i++) {
        if (state[i] == 0 && sx_system_is_population(self->search->system, i))
            return TRUE;
    }
    return FALSE;
}

/* Moves @states to where they have settled. */
static void
find_attractors(const Finder *self, GArray *states)
{
    g_return_if_fail(self->n > 0);

    guint count = states->len / self->n, failures = 0;
    guint repeats[2][SX_MAX_RETURNS + 1] = {{0}};
    g_autofree SxRecurrence *seeds = g_new0(SxRecurrence, count);
    g_autoptr(SxReturnMap) map = new_map(self);

    for (guint k = 0; k < count; k++)
        seeds[k] =
            (SxRecurrence){&g_array_index(states, double, k * self->n), self->section, .size = 1};
    run_transients(self, seeds, count);
    g_qsort_with_data(seeds, (int)count, sizeof *seeds, SX_BY_MEMBER(SxRecurrence, gap));

    for (const SxRecurrence *seed = seeds; seed < seeds + count && failures < MAX_FAILURES;
         seed++) {
        guint *own_repeats = &repeats[has_absent(self, seed->state)][seed->returns];

        /* Beside a doubling, a seed seems to have twice its period. */
        if (seed->returns == 0 || seed->returns / 2 > self->most_periods ||
            *own_repeats >= MAX_REPEATS ||
            is_known(self, seed->state, seed->returns, SAME_POINT + GAPS_TO_GO * seed->gap))
            continue;

        Shot shot = shoot_from(self, map, seed->state, seed->returns);
        failures += shot == SHOT_FAILED;
        *own_repeats += shot == SHOT_KNOWN;
        /* A subharmonic usually has its parent solution close by. */
        if (shot == SHOT_NEW && seed->returns > 1)
            shoot_from(self, map, seed->state, 1);
    }
}

static void
shoot_directly(const Finder *self, GArray *states)
{
    g_autoptr(SxReturnMap) map = new_map(self);

    for (guint k = 0; k < N_DIRECT_SHOTS && k * self->n < states->len; k++) {
        double *state = &g_array_index(states, double, k * self->n);

        if (!is_known(self, state, 1, SAME_POINT))
            shoot_from(self, map, state, 1);
    }
}

/* Subharmonics mostly circle a solution of the forcing's own period, at any distance. */
static void
search_round_solutions(const Finder *self)
{
    g_autoptr(GArray) seeds = g_array_new(FALSE, FALSE, sizeof(double));
    gsize n = self->n;
    g_autofree double *centres = g_new(double, MAX_SURROUNDED *n);
    guint count = 0;

    for (guint k = 0; self->known && k < self->known->len && count < MAX_SURROUNDED; k++) {
        const SxKnownState *known = &g_array_index(self->known, SxKnownState, k);

        if (known->is_first &&
            (known->stable || (known->periods == 1 && !has_absent(self, known->state))))
            memcpy(centres + n * count++, known->state, n * sizeof(double));
    }
    for (guint k = 0; k < self->cycles->len && count < MAX_SURROUNDED; k++) {
        const SxCycle *cycle = self->cycles->pdata[k];

        if (cycle->stable || cimag(cycle->multipliers[0]) != 0 || creal(cycle->multipliers[0]) < 0)
            sx_orbit_state_at(cycle->orbit, 0, centres + n * count++, NULL);
    }
    for (guint k = 0; k < count; k++)
        sx_seeds_surround(self->search, centres + n * k, N_SURROUNDING / count, seeds);
    find_attractors(self, seeds);
}

/* The same system, with its time counted from where a period begins. */
static SxSystem *
shift_clock(SxSystem *system)
{
    const SxModel *model = sx_system_get_model(system);
    double start = sx_forcing_get_start(model, model->period);
    SxArena *arena;

    if (start == 0)
        return sx_system_ref(system);

    g_autoptr(SxBinding) binding =
        sx_binding_copy((SxBinding *)sx_system_get_binding(system), &arena);
    binding->model.start_time += start;
    return sx_system_new_like(binding, system, NULL);
}

static void
find(const SxSearch *search, const GPtrArray *hints, const GArray *known, guint most_periods,
     GPtrArray *cycles)
{
    g_autofree SxRange *box = sx_seeds_find_box(search);
    g_autoptr(SxSystem) system = shift_clock(search->system);
    SxSearch own = *search;
    Finder self = {&own,
                   {.period = sx_system_get_model(own.system)->period},
                   sx_search_dimension(search),
                   .cycles = cycles,
                   known,
                   most_periods};
    g_autoptr(GArray) seeds = g_array_new(FALSE, FALSE, sizeof(double));

    own.system = system;
    own.box = box;
    self.quick = own.quick || self.n > SX_SHOOTING_MANY_VARIABLES;
    sx_seeds_add_known(&own, hints, MAX_KNOWN_SEEDS, seeds);
    sx_seeds_scatter(&own, self.quick ? N_QUICK_SEEDS : N_SCATTERED, seeds);
    sx_seeds_add_faces(&own, seeds);
    for (guint i = 0; i < self.n; i++) {
        if (!sx_domain_is_open(search, i) && !sx_range_equal(box[i], search->box[i])) {
            sx_seeds_scatter(search, N_QUICK_SEEDS, seeds);
            break;
        }
    }

    g_autoptr(GArray) unsettled = g_array_copy(seeds);
    find_attractors(&self, seeds);
    shoot_directly(&self, unsettled);
    if (self.quick)
        return;
    shoot_directly(&self, seeds);
    search_round_solutions(&self);
}

void
sx_forced_cycles_find(const SxSearch *search, const GPtrArray *hints, GPtrArray *cycles)
{
    find(search, hints, NULL, G_MAXUINT, cycles);
}

void
sx_forced_cycles_find_others(const SxSearch *search, const GArray *known, guint most_periods,
                             GPtrArray *cycles)
{
    find(search, NULL, known, most_periods, cycles);
}
