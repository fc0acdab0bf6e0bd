/* Hopf points, and the doublings and Neimark–Sacker points of maps, have normal-form coefficients.
 * Other points of cycles are named by the branch that leaves them, so one whose branch was not
 * followed stays unnamed, as does a torus point of a flow. */
#include "analysis/bifurcations/naming.h"

#include "analysis/bifurcations/equilibria/hopf.h"
#include "analysis/maps/smooth-map.h"

#define MAX_DIMENSION 200
#define RARE 1e-9 /* box widths */

/* Of the range. */
#define SAME_VALUE 1e-5
#define CLEAR_MOVE 1e-6

#define SAME_CYCLE 1e-2 /* box widths */

/* The Jacobian of the rates, or of an iterate less the identity, in fixed units. */
typedef struct {
    guint n;
    SxEvaluator *rates;
    SxSmoothMap *map;
    guint period;
    double *units;
    double *point; /* with the parameter's value */
    double *outputs;
} Linearised;

static gboolean
evaluate_jacobian(const double *scaled, double *jacobian, gpointer data)
{
    Linearised *self = data;
    guint n = self->n;
    const double *rows = self->map ? self->map->derivative : self->outputs;
    double sum = 0;

    for (guint i = 0; i < n; i++)
        self->point[i] = scaled[i] * self->units[i];
    if (!self->map)
        sx_evaluator_at(self->rates, 0, self->point, self->outputs);
    else if (!sx_smooth_map_iterate(self->map, self->point, self->period))
        return FALSE;
    for (guint i = 0; i < n; i++) {
        for (guint j = 0; j < n; j++)
            sum += jacobian[i * n + j] =
                rows[i * (n + 1) + j] * self->units[j] / self->units[i] - (self->map && i == j);
    }
    return isfinite(sum);
}

/* The multiplier of the map's last iteration that lies nearest to the unit circle, above the real
 * axis. */
static double complex
find_critical_multiplier(SxSmoothMap *map)
{
    double complex best = INFINITY;

    sx_smooth_map_find_multipliers(map);
    for (guint k = 0; k < map->n; k++) {
        if (cimag(map->multipliers[k]) > 0 &&
            fabs(cabs(map->multipliers[k]) - 1) < fabs(cabs(best) - 1))
            best = map->multipliers[k];
    }
    return best;
}

static SxTestValue
find_coefficient(SxFamily *family, const SxBifurcation *point)
{
    guint n = family->n;
    const double *state = sx_bifurcation_get_state(point);
    g_auto(SxArena) arena = {0};
    double *scaled = sx_arena_new(&arena, double, n);
    Linearised self = {n, .period = point->solution->n_nodes,
                       .units = sx_arena_new(&arena, double, n),
                       .point = sx_arena_new(&arena, double, n + 1),
                       .outputs = sx_arena_new(&arena, double, (gsize)(n + 1) * (n + 1))};

    for (guint i = 0; i < n; i++) {
        gboolean own_size =
            sx_system_is_nonnegative(family->system, i) && state[i] > RARE * family->widths[i];

        self.units[i] = own_size ? state[i] : family->widths[i];
        self.point[i] = state[i];
        scaled[i] = state[i] / self.units[i];
    }
    self.point[n] = point->value;
    if (point->type == SX_BIFURCATION_HOPF) {
        self.rates = sx_arena_own(
            &arena, sx_evaluator_new(family->extended, SX_FORMULA_JACOBIAN, 1), sx_evaluator_free);
        return sx_hopf_coefficient_in_units(n, scaled, point->frequency, self.units,
                                            evaluate_jacobian, &self);
    }

    self.map = sx_smooth_map_of_system(&arena, family->extended);
    if (!sx_smooth_map_iterate(self.map, self.point, self.period))
        return (SxTestValue){NAN, INFINITY};
    return sx_hopf_coefficient_of_map(
        n, scaled, point->type == SX_BIFURCATION_TORUS ? find_critical_multiplier(self.map) : -1,
        self.units, evaluate_jacobian, &self);
}

static gboolean
starts_at(const SxFamily *family, const SxBranch *branch, guint side, const SxBifurcation *point)
{
    const SxSolution *end = sx_branch_end_sample(branch, side);
    gboolean doubles = point->type == SX_BIFURCATION_PERIOD_DOUBLING;

    return branch->ends[side] == (doubles ? SX_BRANCH_END_PERIOD_DOUBLING : SX_BRANCH_END_BRANCH) &&
           fabs(end->period / point->solution->period - (doubles ? 2 : 1)) < SAME_CYCLE &&
           sx_sweep_gap(family->sweeps, end->value, point->value) < SAME_VALUE &&
           sx_family_distance(family, end, point->solution) < SAME_CYCLE;
}

/* Writes whether a new branch leaves @point downward, and whether one does upward. */
static void
find_departures(const SxFamily *family, const SxBifurcation *point, gboolean ways[2])
{
    for (guint end = 0; end < 2 * family->diagram->branches->len; end++) {
        const SxBranch *branch = family->diagram->branches->pdata[end / 2];
        guint last = branch->samples->len - 1;
        double from = sx_branch_end_sample(branch, end % 2)->value;

        for (guint k = 1; k <= last && starts_at(family, branch, end % 2, point); k++) {
            double value = sx_branch_sample(branch, end % 2 ? last - k : k)->value;

            if (sx_sweep_gap(family->sweeps, value, from) > CLEAR_MOVE) {
                ways[value > from] = TRUE;
                break;
            }
        }
    }
}

static void
name_by_branches(const SxFamily *family, SxBifurcation *point)
{
    gboolean ways[2] = {FALSE, FALSE};

    find_departures(family, point, ways);
    if (point->type == SX_BIFURCATION_BRANCH && (point->invader >= 0 || (ways[0] && ways[1]))) {
        point->branching = SX_BRANCHING_TRANSCRITICAL;
    } else if (ways[0] != ways[1]) {
        if (point->type == SX_BIFURCATION_BRANCH)
            point->branching = SX_BRANCHING_PITCHFORK;
        point->criticality =
            ways[point->side > 0] ? SX_CRITICALITY_SUPERCRITICAL : SX_CRITICALITY_SUBCRITICAL;
    }
}

static void
name_by_coefficient(SxFamily *family, SxBifurcation *point)
{
    SxTestValue coefficient = find_coefficient(family, point);

    if (point->type != SX_BIFURCATION_HOPF)
        point->criticality = sx_hopf_criticality(coefficient);
    if (point->type != SX_BIFURCATION_PERIOD_DOUBLING &&
        point->criticality != SX_CRITICALITY_DEGENERATE &&
        point->criticality == sx_hopf_criticality((SxTestValue){coefficient.value, 0}))
        point->coefficient = coefficient.value;
}

void
sx_naming_run(SxFamily *family)
{
    gboolean is_map = sx_system_get_model(family->system)->is_map;

    for (guint k = 0; k < family->diagram->points->len; k++) {
        SxBifurcation *point = &g_array_index(family->diagram->points, SxBifurcation, k);
        gboolean doubles = point->type == SX_BIFURCATION_PERIOD_DOUBLING;
        gboolean has_formula =
            point->type == SX_BIFURCATION_HOPF
                ? point->coefficient == 0 && point->criticality != SX_CRITICALITY_DEGENERATE
                : is_map && (doubles || point->type == SX_BIFURCATION_TORUS);

        /* The points of equilibria are named in the first stage of a diagram. */
        if (!point->branch->of_cycles != !family->diagram->has_cycles)
            continue;
        if (has_formula && family->n <= MAX_DIMENSION)
            name_by_coefficient(family, point);
        else if (point->branch->of_cycles && (doubles || point->type == SX_BIFURCATION_BRANCH))
            name_by_branches(family, point);
    }
}
