/* The next-generation method: R₀ is the spectral radius of F V⁻¹ at the disease-free state.
 *
 * That state is the stable one with the largest R₀. Where such states form a continuum, as without
 * births, it is the one that the first orbit's start leads to once its infected are healthy again.
 * Sensitivities and thresholds follow that state as a parameter moves. Two thresholds closer than a
 * fortieth of the slider can be missed. */
#include "analysis/theory/reproduction.h"

#include "analysis/equilibria/equilibrium.h"
#include "analysis/theory/epidemic.h"
#include "analysis/theory/jacobian.h"
#include "model/algebra/simplify.h"
#include "model/past.h"
#include "model/structure/groups.h"
#include "model/tape/evaluator.h"
#include "numerics/root.h"

#include <glib/gi18n.h>

#define MAX_HEALTHY 256
#define SAME_VALUE 1e-6
#define DIFFERENCE 1e-5
#define SENSITIVITY_ROUNDING 1e-7
#define MAX_SLIDERS 100
#define SAMPLES_A_SLIDER 40

/* Settles from the present state, and keeps the outcome in @best if it is better. */
static void
try_state(SxEpidemic *self, SxReproduction *best)
{
    if (!sx_epidemic_settle(self))
        return;

    gboolean unstable = !sx_epidemic_is_stable(self);
    double value = sx_epidemic_evaluate(self);
    if (isnan(best->value) || unstable < best->unstable ||
        (unstable == best->unstable && value > best->value * (1 + SAME_VALUE))) {
        best->value = value;
        best->unstable = unstable;
        memcpy(best->state, self->state, self->model->n_variables * sizeof(double));
    }
}

static void
try_share_of_box(SxEpidemic *self, double share, SxReproduction *best)
{
    for (guint i = 0; i < self->model->n_variables; i++) {
        SxRange range = sx_system_get_box(self->system)[i];

        self->state[i] = range.lo + share * (range.hi - range.lo);
    }
    try_state(self, best);
}

static gboolean
is_disease_free(const SxEpidemic *self, const SxEquilibrium *equilibrium)
{
    gboolean is_free = equilibrium->type != SX_EQUILIBRIUM_NON_ISOLATED;

    for (guint j = 0; j < self->infection.count; j++) {
        guint i = self->infection.infected[j];

        is_free &= fabs(equilibrium->state[i]) <=
                   SAME_VALUE * sx_range_magnitude(sx_system_get_box(self->system)[i]);
    }
    return is_free;
}

/* Returns FALSE if the value depends on a start that the study lacks. */
static gboolean
find_state(SxEpidemic *self, const GPtrArray *equilibria, SxReproduction *result)
{
    const SxStudy *study = sx_system_get_study(self->system);

    if (study->n_starts > 0) {
        sx_epidemic_add_start(self, study, 1);
        try_state(self, result);
    }
    for (guint k = 0; equilibria && k < equilibria->len; k++) {
        const SxEquilibrium *equilibrium = equilibria->pdata[k];

        memcpy(self->state, equilibrium->state, self->model->n_variables * sizeof(double));
        if (is_disease_free(self, equilibrium))
            try_state(self, result);
    }
    if (!isnan(result->value) && !result->unstable)
        return TRUE;
    try_share_of_box(self, 0.8, result);

    double first = result->value;
    try_share_of_box(self, 1, result);
    return study->n_starts > 0 || !(result->value > first);
}

static void
return_to(SxEpidemic *self, const SxReproduction *present, guint parameter)
{
    memcpy(self->state, present->state, self->model->n_variables * sizeof(double));
    self->parameters[parameter] = self->model->parameters[parameter].value;
}

static double
find_sensitivity(SxEpidemic *self, const SxReproduction *present, guint parameter)
{
    double value = self->model->parameters[parameter].value, sides[2];

    for (guint side = 0; side < 2; side++) {
        return_to(self, present, parameter);
        sides[side] =
            sx_epidemic_move_parameter(self, parameter, value * (1 + (side ? 1 : -1) * DIFFERENCE));
    }
    return_to(self, present, parameter);

    double sensitivity = (sides[1] - sides[0]) / (2 * DIFFERENCE * present->value);
    return fabs(sensitivity) < SENSITIVITY_ROUNDING ? 0 : sensitivity;
}

static SxMatrix
describe_matrix(SxEpidemic *self, const SxNode *const *entries, SxArena *arena)
{
    guint m = self->infection.count;
    SxMatrix matrix = {m, m, sx_arena_new(arena, double, (gsize)m *m)};

    for (guint k = 0; k < m * m; k++)
        matrix.values[k] = sx_node_evaluator_get(self->infected_values, entries[k]);
    if (m <= SX_MAX_SYMBOLIC_ROWS)
        matrix.formulas = sx_simplify(self->symbolic, entries, m * m, arena);
    return matrix;
}

static char *
check_model(SxSystem *system)
{
    const SxModel *model = sx_system_get_model(system);
    const SxStudy *study = sx_system_get_study(system);
    g_autofree gboolean *absent = g_new0(gboolean, model->n_variables);

    if (!sx_system_is_autonomous(system) || model->n_states > 0)
        return g_strdup(_("the rates change with time, so the invasion rate decides in its place"));
    if (model->n_variables - study->n_infected > MAX_HEALTHY)
        return g_strdup_printf(_("the limit is %d variables beside the infected"), MAX_HEALTHY);
    for (guint j = 0; j < study->n_infected; j++)
        absent[study->infected[j]] = TRUE;

    /* Delayed values are absent with their sources. */
    int leak = -1;
    for (guint i = model->n_variables - model->n_delayed; i < model->n_variables; i++)
        absent[i] = TRUE;
    for (gboolean again = TRUE; again;) {
        leak = sx_groups_find_leak(system, absent);
        again = leak >= 0 && model->variables[leak].source;
        if (again)
            absent[leak] = FALSE;
    }
    if (leak >= 0)
        return g_strdup_printf(_("%s does not stay at 0 while the infected are 0; name all the "
                                 "variables that carry the disease"),
                               model->variables[leak].name);
    return NULL;
}

/* Whether an infected variable loses by its own earlier value, as when infection lasts a fixed
 * time. Taking that value for the present one would give a wrong R₀. */
static gboolean
has_delayed_recovery(const SxEpidemic *epidemic, const double *disease_free)
{
    const SxModel *model = epidemic->model;
    gsize n = model->n_variables;
    g_autofree double *state = g_memdup2(disease_free, n * sizeof(double));
    g_autofree double *jacobian = g_new(double, n *n);
    g_autoptr(SxEvaluator) evaluator = sx_evaluator_new(epidemic->system, SX_FORMULA_JACOBIAN, 1);

    sx_state_make_past_constant(state, model);
    sx_evaluator_at(evaluator, 0, state, jacobian);
    for (guint j = 0; j < epidemic->infection.count; j++) {
        gsize i = epidemic->infection.infected[j];
        double change = 0;

        /* The row of a delayed value has the derivatives of its source. */
        for (gsize k = n - model->n_delayed; k < n; k++)
            change += jacobian[i * n + k] * jacobian[k * n + i];
        if (change < 0)
            return TRUE;
    }
    return FALSE;
}

static const char *
compute(SxEpidemic *epidemic, const GPtrArray *equilibria, SxReproduction *self)
{
    if (!epidemic->infection.has_infections)
        return _("no term of the infected variables looks like a new infection");
    if (!find_state(epidemic, equilibria, self))
        return _("it depends on how many are susceptible; add an orbit, whose start says so");
    if (isnan(self->value))
        return _("no steady state without the disease was found");
    if (sx_model_has_delays(epidemic->model) && has_delayed_recovery(epidemic, self->state))
        return _(
            "the next-generation matrix does not apply where the infected leave after a delay");
    if (isinf(self->value))
        return _("the infected never recover or die, so it is infinite");

    memcpy(epidemic->state, self->state, epidemic->model->n_variables * sizeof(double));
    sx_epidemic_evaluate(epidemic);
    self->f = describe_matrix(epidemic, epidemic->infection.f, &self->arena);
    self->v = describe_matrix(epidemic, epidemic->infection.v, &self->arena);
    return NULL;
}

SxReproduction *
sx_reproduction_find(const SxSearch *search, const GPtrArray *equilibria)
{
    const SxModel *model = sx_system_get_model(search->system);
    SxReproduction *self = g_new0(SxReproduction, 1);

    self->system = sx_system_ref(search->system);
    self->value = NAN;
    self->state = sx_arena_new(&self->arena, double, model->n_variables);
    self->sensitivities = sx_arena_new(&self->arena, double, model->n_parameters);
    self->problem = check_model(search->system);
    if (self->problem)
        return self;

    g_autoptr(SxEpidemic) epidemic = sx_epidemic_new(search->system);
    self->problem = g_strdup(compute(epidemic, equilibria, self));
    if (self->problem)
        self->value = NAN;
    for (guint p = 0; p < model->n_parameters && !self->problem && !sx_search_is_cancelled(search);
         p++)
        self->sensitivities[p] = find_sensitivity(epidemic, self, p);
    return self;
}

void
sx_reproduction_free(SxReproduction *self)
{
    sx_arena_clear(&self->arena);
    sx_system_unref(self->system);
    g_free(self->problem);
    g_free(self);
}

typedef struct {
    SxEpidemic *epidemic;
    guint parameter;
} Slider;

/* It has the sign of R₀ − 1, and stays finite. */
static double
measure_excess(double value, gpointer data)
{
    const Slider *self = data;

    return 1 - 2 / (1 + sx_epidemic_move_parameter(self->epidemic, self->parameter, value));
}

/* From the present value to the slider's @end, as long as the state stays as stable as it is. */
static void
scan(SxEpidemic *self, const SxReproduction *present, guint parameter, double end, GArray *found)
{
    const SxParameter *own = &self->model->parameters[parameter];
    Slider slider = {self, parameter};
    SxSample last = {own->value, 1 - 2 / (1 + present->value)};

    return_to(self, present, parameter);
    for (guint k = 1; k <= SAMPLES_A_SLIDER && end != own->value; k++) {
        double share = (double)k / SAMPLES_A_SLIDER;
        SxSample next = {own->log ? own->value * pow(end / own->value, share)
                                  : (1 - share) * own->value + share * end};

        next.value = measure_excess(next.at, &slider);
        if (isnan(next.value) || !(present->unstable || sx_epidemic_is_stable(self)))
            break;
        if ((last.value < 0) != (next.value < 0)) {
            SxEpidemicThreshold threshold = {parameter,
                                             sx_root_find(measure_excess, &slider, last, next),
                                             (last.value < 0) == (end > own->value)};

            /* A state that jumps is no threshold. */
            if (fabs(measure_excess(threshold.value, &slider)) < SAME_VALUE)
                g_array_append_val(found, threshold);
        }
        last = next;
    }
    return_to(self, present, parameter);
}

static int
compare_thresholds(gconstpointer first, gconstpointer second)
{
    const SxEpidemicThreshold *a = first, *b = second;

    if (a->parameter != b->parameter)
        return (int)a->parameter - (int)b->parameter;
    return (a->value > b->value) - (a->value < b->value);
}

GArray *
sx_reproduction_find_thresholds(const SxReproduction *self, GCancellable *cancellable)
{
    GArray *found = g_array_new(FALSE, FALSE, sizeof(SxEpidemicThreshold));

    if (self->problem)
        return found;

    g_autoptr(SxEpidemic) epidemic = sx_epidemic_new(self->system);
    const SxModel *model = epidemic->model;
    for (guint p = 0;
         p < MIN(model->n_parameters, MAX_SLIDERS) && !g_cancellable_is_cancelled(cancellable);
         p++) {
        scan(epidemic, self, p, model->parameters[p].range.lo, found);
        scan(epidemic, self, p, model->parameters[p].range.hi, found);
    }
    g_array_sort(found, compare_thresholds);
    return found;
}
