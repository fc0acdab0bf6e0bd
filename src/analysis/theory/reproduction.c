/* The next-generation method: R₀ is the spectral radius of F V⁻¹ at the disease-free state.
 *
 * That state is the stable one with the largest R₀. Where such states form a continuum, as without
 * births, it is the one that the first orbit's start leads to once its infected are healthy again.
 * Sensitivities and thresholds follow that state as a parameter moves. Two thresholds closer than a
 * fortieth of the slider can be missed. */
#include "analysis/theory/reproduction.h"

#include "analysis/equilibria/equilibrium.h"
#include "analysis/theory/infection.h"
#include "analysis/theory/jacobian.h"
#include "model/algebra/simplify.h"
#include "model/graph/derivative.h"
#include "model/graph/node-evaluator.h"
#include "model/structure/groups.h"
#include "numerics/newton.h"
#include "numerics/root.h"

#include <glib/gi18n.h>

#define MAX_HEALTHY 256
#define FIRST_TIME_STEP 1e3 /* in units of the fastest time scale */
#define LONGEST_TIME_STEP 1e12
#define NEUTRAL 1e-9    /* a rate, as a share of the fastest */
#define NEGLIGIBLE 1e-9 /* of a variable's range */
#define SAME_VALUE 1e-6
#define DIFFERENCE 1e-5
#define SENSITIVITY_ROUNDING 1e-7
#define MAX_SLIDERS 100
#define SAMPLES_A_SLIDER 40

typedef struct {
    SxArena arena;
    SxSystem *system;
    const SxModel *model;
    SxSymbolic *symbolic;
    SxInfection infection;
    guint n_healthy;
    guint *healthy;
    const SxNode **equations; /* their rates, then their Jacobian */
    SxNodeEvaluator *healthy_values;
    SxNodeEvaluator *infected_values;

    double *parameters;
    double *state;
    double *scales; /* of the healthy variables */
    double *matrix;
    double *step;
    double time_step;
    double last_length;
    SxLu *lu;
} Epidemic;

static void
prepare_healthy(Epidemic *self)
{
    SxArena *arena = &self->arena;
    guint own = self->model->n_variables - self->model->n_delayed, h = 0;
    gboolean *infected = sx_arena_new(arena, gboolean, own);

    self->healthy = sx_arena_new(arena, guint, own);
    self->scales = sx_arena_new(arena, double, own);
    for (guint j = 0; j < self->infection.count; j++)
        infected[self->infection.infected[j]] = TRUE;
    for (guint i = 0; i < own; i++) {
        SxRange range = sx_system_get_box(self->system)[i];

        if (!infected[i]) {
            self->scales[h] = range.hi - range.lo;
            self->healthy[h++] = i;
        }
    }
    self->n_healthy = h;
    self->equations = sx_arena_new(arena, const SxNode *, (gsize)(h + 1) * h);
    for (guint i = 0; i < h; i++)
        self->equations[i] = self->symbolic->rates[self->healthy[i]];

    const SxNode **column = sx_arena_new(arena, const SxNode *, h);
    for (guint j = 0; j < h; j++) {
        sx_derivative_partial(self->symbolic->graph, self->equations, h,
                              sx_symbolic_variable(self->symbolic, self->healthy[j]), column);
        for (guint i = 0; i < h; i++)
            self->equations[h + i * h + j] = column[i];
    }
    self->healthy_values = sx_arena_own(
        arena, sx_node_evaluator_new(self->symbolic->graph, self->equations, (h + 1) * h),
        sx_node_evaluator_free);
    self->matrix = sx_arena_new(arena, double, (gsize)h *h);
    self->step = sx_arena_new(arena, double, h);
    self->lu = sx_arena_own(arena, sx_lu_new(MAX(h, 1)), sx_lu_free);
}

static Epidemic *
epidemic_new(SxSystem *system)
{
    Epidemic *self = g_new0(Epidemic, 1);
    const SxStudy *study = sx_system_get_study(system);
    SxArena *arena = &self->arena;
    gsize entries = (gsize)study->n_infected * study->n_infected;
    const SxNode **both = sx_arena_new(arena, const SxNode *, 2 * entries);

    self->system = system;
    self->model = sx_system_get_model(system);
    self->symbolic = sx_arena_own(arena, sx_symbolic_new(system), sx_symbolic_free);
    self->infection = sx_infection_split(self->symbolic, study->infected, study->n_infected, arena);
    self->parameters = sx_arena_own(arena, sx_model_copy_values(self->model), g_free);
    self->state = sx_arena_new(arena, double, self->model->n_variables);
    memcpy(both, self->infection.f, entries * sizeof *both);
    memcpy(both + entries, self->infection.v, entries * sizeof *both);
    self->infected_values =
        sx_arena_own(arena, sx_node_evaluator_new(self->symbolic->graph, both, 2 * (guint)entries),
                     sx_node_evaluator_free);
    prepare_healthy(self);
    return self;
}

static void
epidemic_free(Epidemic *self)
{
    sx_arena_clear(&self->arena);
    g_free(self);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Epidemic, epidemic_free)

static void
read_values(const SxNodeEvaluator *evaluator, const SxNode *const *nodes, guint count,
            double *values)
{
    for (guint k = 0; k < count; k++)
        values[k] = sx_node_evaluator_get(evaluator, nodes[k]) + 0.0;
}

/* Fills in the healthy variables' rates and Jacobian, and returns the fastest rate in that. */
static double
linearise(Epidemic *self)
{
    guint h = self->n_healthy;
    double fastest = 0;

    sx_node_evaluator_run(self->healthy_values, 0, self->state, self->parameters);
    read_values(self->healthy_values, self->equations, h, self->step);
    read_values(self->healthy_values, self->equations + h, h * h, self->matrix);
    for (guint k = 0; k < h * h; k++)
        fastest = fmax(fastest, fabs(self->matrix[k]) * self->scales[k % h] / self->scales[k / h]);
    return fastest;
}

/* A long step of the implicit Euler scheme. Unlike Newton's step, it keeps all conserved totals. */
static SxNewtonStep
find_step(const SxNewton *newton, gpointer data)
{
    Epidemic *self = data;
    guint h = self->n_healthy;
    double fastest = linearise(self), length = 0;

    for (guint k = 0; k < h * h; k++)
        self->matrix[k] =
            (k / h == k % h ? (fastest > 0 ? fastest : 1) / self->time_step : 0) - self->matrix[k];
    if (!sx_lu_factor(self->lu, self->matrix, self->scales))
        return (SxNewtonStep){NAN};
    sx_lu_solve(self->lu, self->step, self->step);
    for (guint i = 0; i < h; i++)
        length += fabs(self->step[i]) /
                  fmax(fabs(self->state[self->healthy[i]]), NEGLIGIBLE * self->scales[i]);
    if (length > self->last_length / 10)
        self->time_step = fmin(10 * self->time_step, LONGEST_TIME_STEP);
    self->last_length = length;
    return (SxNewtonStep){length, length};
}

static void
take_step(const SxNewton *newton, gpointer data)
{
    Epidemic *self = data;

    for (guint i = 0; i < self->n_healthy; i++)
        self->state[self->healthy[i]] += self->step[i];
}

/* Moves the state to one without the disease. Fails if it finds none that has a meaning. */
static gboolean
settle(Epidemic *self)
{
    static const SxNewtonOptions options = {100, 1e-13, 1e-9, 0, 1, 100};

    for (guint j = 0; j < self->infection.count; j++)
        self->state[self->infection.infected[j]] = 0;
    self->time_step = FIRST_TIME_STEP;
    self->last_length = INFINITY;
    if (self->n_healthy > 0 &&
        !sx_newton_solve(&options, &(SxNewtonProblem){find_step, take_step, self}))
        return FALSE;
    for (guint i = 0; i < self->n_healthy; i++) {
        double *value = &self->state[self->healthy[i]];

        if (fabs(*value) < NEGLIGIBLE * NEGLIGIBLE * self->scales[i])
            *value = 0;
        if (*value < 0 && sx_system_is_nonnegative(self->system, self->healthy[i]))
            return FALSE;
    }
    return TRUE;
}

/* Without the disease. */
static gboolean
is_stable(Epidemic *self)
{
    guint h = self->n_healthy;
    double fastest = linearise(self);
    g_autofree double complex *values = g_new(double complex, h + 1);

    if (h > 0 && !sx_eigen_solve(h, self->matrix, self->scales, values, NULL))
        return TRUE;
    for (guint k = 0; k < h; k++) {
        if (self->model->is_map ? cabs(1 + values[k]) > 1 + NEUTRAL
                                : creal(values[k]) > NEUTRAL * fastest)
            return FALSE;
    }
    return TRUE;
}

/* At the present state and parameters. Infinite unless the infected would all leave without new
 * infections. */
static double
evaluate(Epidemic *self)
{
    guint m = self->infection.count;
    g_autofree double *f = g_new(double, 3 * (gsize)m * m);
    g_autofree double complex *values = g_new(double complex, m);
    g_autoptr(SxLu) lu = sx_lu_new(m);
    double *v = f + (gsize)m * m, *transposed = v + (gsize)m * m;

    sx_node_evaluator_run(self->infected_values, 0, self->state, self->parameters);
    read_values(self->infected_values, self->infection.f, m * m, f);
    read_values(self->infected_values, self->infection.v, m * m, v);
    if (!sx_eigen_solve(m, v, NULL, values, NULL))
        return NAN;
    if (!(creal(values[m - 1]) > 0))
        return INFINITY;

    /* Row i of F V⁻¹ solves Vᵀx = row i of F. */
    for (guint k = 0; k < m * m; k++)
        transposed[k] = v[k % m * m + k / m];
    sx_lu_factor(lu, transposed, NULL);
    if (sx_lu_rank(lu) < m)
        return INFINITY;
    for (guint i = 0; i < m; i++)
        sx_lu_solve(lu, f + (gsize)i * m, f + (gsize)i * m);
    sx_eigen_solve(m, f, NULL, values, NULL);
    sx_eigen_sort_by_modulus(m, values);
    return cabs(*values);
}

/* Adds @weight times the first start of @study to the state, with its infected back in health. */
static void
add_start(Epidemic *self, const SxStudy *study, double weight)
{
    for (guint i = 0; study->n_starts > 0 && i < self->n_healthy; i++)
        self->state[self->healthy[i]] += weight * study->starts->state[self->healthy[i]];
    for (guint j = 0; study->n_starts > 0 && j < self->infection.count; j++) {
        if (self->infection.donors[j] >= 0)
            self->state[self->infection.donors[j]] +=
                weight * study->starts->state[self->infection.infected[j]];
    }
}

/* Settles from the present state, and keeps the outcome in @best if it is better. */
static void
try_state(Epidemic *self, SxReproduction *best)
{
    if (!settle(self))
        return;

    gboolean unstable = !is_stable(self);
    double value = evaluate(self);
    if (isnan(best->value) || unstable < best->unstable ||
        (unstable == best->unstable && value > best->value * (1 + SAME_VALUE))) {
        best->value = value;
        best->unstable = unstable;
        memcpy(best->state, self->state, self->model->n_variables * sizeof(double));
    }
}

static void
try_share_of_box(Epidemic *self, double share, SxReproduction *best)
{
    for (guint i = 0; i < self->model->n_variables; i++) {
        SxRange range = sx_system_get_box(self->system)[i];

        self->state[i] = range.lo + share * (range.hi - range.lo);
    }
    try_state(self, best);
}

static gboolean
is_disease_free(const Epidemic *self, const SxEquilibrium *equilibrium)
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
find_state(Epidemic *self, const GPtrArray *equilibria, SxReproduction *result)
{
    const SxStudy *study = sx_system_get_study(self->system);

    if (study->n_starts > 0) {
        add_start(self, study, 1);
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

/* R₀ at another @value of one parameter, from the state at the value before. NaN if there is none.
 */
static double
move_parameter(Epidemic *self, guint parameter, double value)
{
    SxBinding *binding = (SxBinding *)sx_system_get_binding(self->system);
    g_autoptr(SxBinding) before = sx_binding_with_values(binding, self->parameters);

    self->parameters[parameter] = value;

    g_autoptr(SxBinding) after = sx_binding_with_values(binding, self->parameters);
    if (before && after) {
        add_start(self, &before->study, -1);
        add_start(self, &after->study, 1);
    }
    return after && settle(self) ? evaluate(self) : NAN;
}

static void
return_to(Epidemic *self, const SxReproduction *present, guint parameter)
{
    memcpy(self->state, present->state, self->model->n_variables * sizeof(double));
    self->parameters[parameter] = self->model->parameters[parameter].value;
}

static double
find_sensitivity(Epidemic *self, const SxReproduction *present, guint parameter)
{
    double value = self->model->parameters[parameter].value, sides[2];

    for (guint side = 0; side < 2; side++) {
        return_to(self, present, parameter);
        sides[side] = move_parameter(self, parameter, value * (1 + (side ? 1 : -1) * DIFFERENCE));
    }
    return_to(self, present, parameter);

    double sensitivity = (sides[1] - sides[0]) / (2 * DIFFERENCE * present->value);
    return fabs(sensitivity) < SENSITIVITY_ROUNDING ? 0 : sensitivity;
}

static SxMatrix
describe_matrix(Epidemic *self, const SxNode *const *entries, SxArena *arena)
{
    guint m = self->infection.count;
    SxMatrix matrix = {m, m, sx_arena_new(arena, double, (gsize)m *m)};

    read_values(self->infected_values, entries, m * m, matrix.values);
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

static const char *
compute(Epidemic *epidemic, const GPtrArray *equilibria, SxReproduction *self)
{
    if (!epidemic->infection.has_infections)
        return _("no term of the infected variables looks like a new infection");
    if (!find_state(epidemic, equilibria, self))
        return _("it depends on how many are susceptible; add an orbit, whose start says so");
    if (isnan(self->value))
        return _("no steady state without the disease was found");
    if (isinf(self->value))
        return _("the infected never recover or die, so it is infinite");

    memcpy(epidemic->state, self->state, epidemic->model->n_variables * sizeof(double));
    evaluate(epidemic);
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

    g_autoptr(Epidemic) epidemic = epidemic_new(search->system);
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
    Epidemic *epidemic;
    guint parameter;
} Slider;

/* It has the sign of R₀ − 1, and stays finite. */
static double
measure_excess(double value, gpointer data)
{
    const Slider *self = data;

    return 1 - 2 / (1 + move_parameter(self->epidemic, self->parameter, value));
}

/* From the present value to the slider's @end, as long as the state stays as stable as it is. */
static void
scan(Epidemic *self, const SxReproduction *present, guint parameter, double end, GArray *found)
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
        if (isnan(next.value) || !(present->unstable || is_stable(self)))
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

    g_autoptr(Epidemic) epidemic = epidemic_new(self->system);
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
