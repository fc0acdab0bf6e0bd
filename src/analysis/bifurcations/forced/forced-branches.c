/* Branches start at the solutions that are found at the present value and at values spread over the
 * range, and at their doublings. A subharmonic that is stable at none of those values is missed.
 *
 * Collocation follows most of them. The others are followed as periodic points of the stroboscopic
 * map, which takes many times as long. */
#include "analysis/bifurcations/forced/forced-branches.h"

#include "analysis/bifurcations/cycles/cycle-sample.h"
#include "analysis/bifurcations/forced/chart.h"
#include "analysis/cycles/forced-cycles.h"

#define N_SEARCHES 16
#define MORE_WORK 2
#define THOROUGH_EVERY 4
#define LONGEST_SEED 6      /* in periods of the forcing */
#define FALLBACK_SHARE 0.15 /* of the work; where collocation fails, the map mostly crawls too */
#define NEUTRAL 1e-4        /* from the unit circle */
#define SLACK 0.3           /* of the gap between two samples */

typedef struct {
    SxArena arena;
    SxFamily *family;
    const SxCycleSurvey *survey;
    GPtrArray *charts;
} Finder;

/* A mesh does not fit the places where the rates jump or bend, and has no turns of an angle. */
static gboolean
is_smooth(const SxFamily *family)
{
    guint n_switches = 0;
    const SxSwitch *switches = sx_system_get_switches(family->extended, &n_switches);

    for (guint k = 0; k < n_switches; k++) {
        if (switches[k].in_rates)
            return FALSE;
    }
    return sx_system_get_model(family->system)->n_resets == 0 &&
           !sx_system_get_turns(family->system);
}

/* The mesh adapts to the solution, so it would miss the course of an absent population's growth.
 * And neutral cycles are taken for those round a centre. */
static gboolean
suits_collocation(const SxFamily *family, const SxCycle *cycle, const SxSolution *sample)
{
    for (guint i = 0; i < family->n; i++) {
        if (sample->extents[i].min == 0 && sample->extents[i].max == 0)
            return FALSE;
    }
    return family->n <= SX_MAX_COLLOCATED && is_smooth(family) &&
           fabs(cabs(cycle->multipliers[0]) - 1) > NEUTRAL;
}

/* With at most that @share of all the work. */
static void
follow_by_map(Finder *self, const SxCycle *cycle, double value, guint turns, double share)
{
    SxFamily *family = self->family;
    g_autofree double *state = g_new(double, 2 * (gsize)family->n);
    double *logs = state + family->n;
    guint n_known = family->diagram->points->len;

    sx_orbit_state_at(cycle->orbit, 0, state, logs);

    SxChart *chart = sx_charts_enter(self->charts, &self->arena, family, state, logs);
    SxFamily *own = sx_stroboscopic_map_enter(chart->map);

    own->max_work = fmin(own->max_work, own->work + share * own->max_work);
    sx_periodic_branches_follow(chart->branches, state, value, turns);
    sx_stroboscopic_map_leave(chart->map);
    for (guint k = n_known; self->survey && k < family->diagram->points->len; k++)
        self->survey->visit(sx_diagram_point(family->diagram, k), NULL, self->survey->data);
}

static void
follow_cycle(Finder *self, const SxCycle *cycle, double value)
{
    SxFamily *family = self->family;
    guint turns = sx_family_count_periods(family, cycle, value);

    if (turns < 1 || turns > LONGEST_SEED ||
        !sx_domain_meets_orbit(family->domain, &(SxSearch){family->system, family->box},
                               sx_orbit_get_summary(cycle->orbit)))
        return;

    g_autofree SxSolution *sample = sx_cycle_sample_from_cycle(family, cycle, value);
    if (!suits_collocation(family, cycle, sample))
        follow_by_map(self, cycle, value, turns, 1);
    else if (!sx_family_has_solution(family, sample) &&
             !sx_cycle_branches_follow_forced(family, self->survey, cycle, sample))
        follow_by_map(self, cycle, value, turns, FALLBACK_SHARE);
}

/* Adds the states at the starts of the periods, at @share of the way from @a to @b. */
static void
add_known(SxArena *arena, guint n, const SxSolution *a, const SxSolution *b, double share,
          GArray *known)
{
    gsize stride = (gsize)a->n_nodes / a->n_forcing_periods * a->n_coordinates;

    for (gsize turn = 0; turn < a->n_forcing_periods; turn++) {
        double *state = sx_arena_new(arena, double, 2 * (gsize)n), *errors = state + n;
        SxKnownState entry = {state, errors, a->n_forcing_periods, a->stability == SX_STABLE,
                              turn == 0};

        for (gsize i = 0, at = turn * stride; i < n; i++, at++) {
            state[i] = (1 - share) * a->coordinates[at] + share * b->coordinates[at];
            errors[i] = SLACK * fabs(b->coordinates[at] - a->coordinates[at]);
        }
        g_array_append_val(known, entry);
    }
}

static GArray *
list_known(SxArena *arena, const SxFamily *family, double value)
{
    GArray *known = g_array_new(FALSE, FALSE, sizeof(SxKnownState));

    for (guint b = 0; b < family->diagram->branches->len; b++) {
        const SxBranch *branch = family->diagram->branches->pdata[b];

        for (guint k = 1; k < branch->samples->len; k++) {
            const SxSolution *from = sx_branch_sample(branch, k - 1),
                             *to = sx_branch_sample(branch, k);
            double share = (value - from->value) / (to->value - from->value);

            if (share >= 0 && share <= 1)
                add_known(arena, family->n, from, to, share, known);
        }
    }
    return known;
}

static void
search_at(Finder *self, double value, gboolean thorough)
{
    SxFamily *family = self->family;
    g_autoptr(SxSystem) system =
        sx_system_at_value(family->system, family->sweeps->parameter, value);

    if (!system || sx_system_is_autonomous(system))
        return;
    if (sx_system_get_model(system)->period == 0) {
        family->notes |= SX_DIAGRAM_NOTE_TIME_DEPENDENT;
        return;
    }

    g_auto(SxArena) arena = {0};
    g_autoptr(GArray) known = list_known(&arena, family, value);
    g_autoptr(GPtrArray) cycles = g_ptr_array_new_with_free_func((GDestroyNotify)sx_cycle_free);
    SxSearch search = {system, family->box, .cancellable = family->monitor.cancellable,
                       .threads = 1, .quick = !thorough};

    sx_forced_cycles_find_others(&search, known, LONGEST_SEED, cycles);
    for (guint k = 0; k < cycles->len && !sx_family_must_stop(family); k++)
        follow_cycle(self, cycles->pdata[k], value);
}

void
sx_forced_branches_survey(SxFamily *family, const SxCycleSurvey *survey)
{
    g_autoptr(GPtrArray) charts = g_ptr_array_new();
    Finder self = {.family = family, .survey = survey, .charts = charts};
    const SxSweep *sweep = family->sweeps;
    double present = sx_system_get_model(family->system)->parameters[sweep->parameter].value;

    family->max_work *= MORE_WORK;
    for (guint k = 0; k <= N_SEARCHES && !sx_family_must_stop(family); k++) {
        search_at(&self,
                  k > 0 ? sx_sweep_value(sweep, (k - G_PI / 7) / N_SEARCHES)
                        : CLAMP(present, sweep->range.lo, sweep->range.hi),
                  k % THOROUGH_EVERY == 0);
        sx_family_report(family, (k + 1.0) / (N_SEARCHES + 2));
    }
    sx_arena_clear(&self.arena);
}

void
sx_forced_branches_find(SxFamily *family)
{
    sx_forced_branches_survey(family, NULL);
}
