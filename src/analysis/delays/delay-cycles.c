/* Orbits are followed until they settle: from the study's starts, from beside each unstable
 * equilibrium and from a few constant pasts in the box. An unstable cycle is missed, and so is a
 * stable one whose basin holds none of those. */
#include "analysis/delays/delay-cycles.h"

#include "analysis/delays/recorded-past.h"
#include "model/past.h"
#include "model/structure/totals.h"

#include <string.h>

#define MOST_STARTS 4
#define MOST_EQUILIBRIA 4
#define MOST_HINTS 4
#define N_SCATTERED 3

#define BESIDE 0.05    /* of a variable's size */
#define ASYMMETRY 1e-3 /* likewise */
#define RARE 1e-4      /* box widths */

#define TURN_TOLERANCE 1e-10
#define STRETCH 1.05
#define SAME_CYCLE 1e-3
#define QUICK_SAME_CYCLE 2e-2

SxCycle *
sx_delay_cycles_record(const SxSearch *search, const SxSettling *settling)
{
    g_auto(SxArena) arena = {0};
    SxLaunch launch = sx_recorded_past_launch(
        (SxRecordedPast){settling->orbit, settling->time, settling->period, 1, settling->absent},
        &arena);
    g_autoptr(SxFlow) flow = sx_flow_new(search->system, (SxFlowOptions){TURN_TOLERANCE});

    launch.duration = settling->period;

    g_autoptr(GPtrArray) turns = sx_orbit_record(flow, &launch, 1, NULL, NULL, search->cancellable);
    if (sx_orbit_get_summary(turns->pdata[0])->end != SX_END_TIME)
        return NULL;
    return sx_cycle_new(turns->pdata[0], NULL, 0);
}

static SxLaunch
launch_after_cycle(SxArena *arena, const SxCycle *cycle, double stretch)
{
    return sx_recorded_past_launch(
        (SxRecordedPast){cycle->orbit, cycle->period, cycle->period, stretch}, arena);
}

static SxCycle *
settle(const SxSearch *search, const SxLaunch *launch)
{
    g_autoptr(GPtrArray) settlings = sx_settling_run(search, NULL, launch, 1);
    const SxSettling *settling = settlings->pdata[0];

    return settling->kind == SX_SETTLING_PERIODIC ? sx_delay_cycles_record(search, settling) : NULL;
}

static gboolean
is_same(const SxSearch *search, const SxCycle *a, const SxCycle *b)
{
    return sx_cycle_compare(search, sx_orbit_get_summary(a->orbit),
                            sx_orbit_get_summary(b->orbit)) <
           (search->quick ? QUICK_SAME_CYCLE : SAME_CYCLE);
}

/* Round a centre every orbit is periodic. A cycle is one that a changed past leads back to. Such a
 * past could have other conserved totals, so a model that has any is not tested. */
static gboolean
is_isolated(const SxSearch *search, const SxCycle *cycle)
{
    if (!sx_system_is_autonomous(search->system) || sx_system_get_totals(search->system))
        return TRUE;

    g_auto(SxArena) arena = {0};
    SxLaunch launch = launch_after_cycle(&arena, cycle, STRETCH);
    SxCycle *again = settle(search, &launch);
    gboolean returns = again && is_same(search, cycle, again);

    g_clear_pointer(&again, sx_cycle_free);
    return returns;
}

/* The past is constant. No population is absent and no two variables are quite alike, so that the
 * orbit is not held in a set that others would leave. */
static void
add_constant_past(SxArena *arena, const SxSearch *search, GArray *launches, const double *near)
{
    const SxTotals *totals = sx_system_get_totals(search->system);
    guint n = sx_search_dimension(search);
    double *state = sx_arena_new(arena, double, n);

    for (guint i = 0; i < n; i++) {
        double share = 1 + sx_search_sequence(launches->len, i);

        state[i] = near[i] != 0 ? near[i] * (1 + ASYMMETRY * share)
                                : RARE * share * sx_search_width(search, i);
    }
    sx_state_make_past_constant(state, sx_system_get_model(search->system));
    if (sx_totals_are_held(totals))
        sx_totals_complete(totals, state);
    for (guint i = 0; i < n; i++) {
        if (!isfinite(state[i]) || (state[i] < 0 && sx_system_is_nonnegative(search->system, i)))
            return;
    }
    g_array_append_val(launches, (SxLaunch){state});
}

static void
add_beside(SxArena *arena, const SxSearch *search, GArray *launches,
           const SxEquilibrium *equilibrium)
{
    guint n = sx_search_dimension(search);
    g_autofree double *state = g_new(double, n);
    double length = 0;

    for (guint i = 0; i < n; i++) {
        double x = fabs(equilibrium->state[i]);

        length = fmax(length, fabs(creal(equilibrium->eigenvectors[i])) /
                                  (x > 0 ? x : sx_search_width(search, i)));
    }
    for (int side = 1; side >= (cimag(equilibrium->eigenvalues[0]) == 0 ? -1 : 1); side -= 2) {
        for (guint i = 0; i < n; i++)
            state[i] = equilibrium->state[i] +
                       side * BESIDE * creal(equilibrium->eigenvectors[i]) / length;
        add_constant_past(arena, search, launches, state);
    }
}

static GArray *
list_launches(SxArena *arena, const SxSearch *search, const GPtrArray *equilibria,
              const GPtrArray *hints)
{
    const SxStudy *study = sx_system_get_study(search->system);
    GArray *launches = g_array_new(FALSE, FALSE, sizeof(SxLaunch));
    guint n = sx_search_dimension(search);
    g_autofree double *state = g_new(double, n);

    /* A hint may have other totals. */
    for (guint k = 0;
         hints && !sx_system_get_totals(search->system) && k < MIN(hints->len, MOST_HINTS); k++) {
        const SxCycle *hint = hints->pdata[k];

        if (sx_orbit_get_summary(hint->orbit)->dimension == n)
            g_array_append_vals(launches, (SxLaunch[]){launch_after_cycle(arena, hint, 1)}, 1);
    }
    for (guint k = 0; k < MIN(study->n_starts, MOST_STARTS); k++)
        add_constant_past(arena, search, launches, study->starts[k].state);
    for (guint k = 0, count = 0; equilibria && k < equilibria->len && count < MOST_EQUILIBRIA;
         k++) {
        const SxEquilibrium *equilibrium = equilibria->pdata[k];

        if (sx_equilibrium_n_growing(equilibrium, 1) > 0) {
            add_beside(arena, search, launches, equilibrium);
            count++;
        }
    }
    for (guint k = 0; k < N_SCATTERED; k++) {
        sx_search_scatter(search, k, state);
        add_constant_past(arena, search, launches, state);
    }
    return launches;
}

void
sx_delay_cycles_find(const SxSearch *search, const GPtrArray *equilibria, const GPtrArray *hints,
                     GPtrArray *cycles)
{
    if (!sx_system_is_autonomous(search->system) &&
        sx_system_get_model(search->system)->period == 0)
        return;

    g_auto(SxArena) arena = {0};
    g_autoptr(GArray) launches = list_launches(&arena, search, equilibria, hints);
    g_autoptr(GPtrArray) settlings =
        sx_settling_run(search, equilibria, (SxLaunch *)launches->data, launches->len);

    for (guint k = 0; k < settlings->len; k++) {
        const SxSettling *settling = settlings->pdata[k];
        SxCycle *cycle = settling->kind == SX_SETTLING_PERIODIC
                             ? sx_delay_cycles_record(search, settling)
                             : NULL;
        gboolean is_new = cycle != NULL;

        for (guint j = 0; is_new && j < cycles->len; j++)
            is_new = !is_same(search, cycles->pdata[j], cycle);
        if (is_new && is_isolated(search, cycle))
            g_ptr_array_add(cycles, cycle);
        else
            g_clear_pointer(&cycle, sx_cycle_free);
    }
}

SxCycle *
sx_delay_cycles_follow(const SxSearch *search, const SxCycle *past)
{
    g_auto(SxArena) arena = {0};
    g_autoptr(GArray) launches = g_array_new(FALSE, FALSE, sizeof(SxLaunch));

    /* The cycle of another system may have other totals. */
    if (sx_totals_are_held(sx_system_get_totals(search->system))) {
        double *state = sx_arena_new(&arena, double, sx_search_dimension(search));

        sx_orbit_state_at(past->orbit, 0, state, NULL);
        add_constant_past(&arena, search, launches, state);
        if (launches->len == 0 && sx_system_get_study(search->system)->n_starts > 0)
            add_constant_past(&arena, search, launches,
                              sx_system_get_study(search->system)->starts->state);
    } else {
        g_array_append_vals(launches, (SxLaunch[]){launch_after_cycle(&arena, past, 1)}, 1);
    }
    return launches->len > 0 ? settle(search, (SxLaunch *)launches->data) : NULL;
}
