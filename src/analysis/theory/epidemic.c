#include "analysis/theory/epidemic.h"

#include "model/graph/derivative.h"
#include "numerics/eigen.h"
#include "numerics/newton.h"

#define FIRST_TIME_STEP 1e3 /* in units of the fastest time scale */
#define LONGEST_TIME_STEP 1e12
#define NEUTRAL 1e-9    /* a rate, as a share of the fastest */
#define NEGLIGIBLE 1e-9 /* of a variable's range */

static void
prepare_healthy(SxEpidemic *self)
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

SxEpidemic *
sx_epidemic_new(SxSystem *system)
{
    SxEpidemic *self = g_new0(SxEpidemic, 1);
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

void
sx_epidemic_free(SxEpidemic *self)
{
    sx_arena_clear(&self->arena);
    g_free(self);
}

static void
read_values(const SxNodeEvaluator *evaluator, const SxNode *const *nodes, guint count,
            double *values)
{
    for (guint k = 0; k < count; k++)
        values[k] = sx_node_evaluator_get(evaluator, nodes[k]) + 0.0;
}

/* Fills in the healthy variables' rates and Jacobian, and returns the fastest rate in that. */
static double
linearise(SxEpidemic *self)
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
    SxEpidemic *self = data;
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
    SxEpidemic *self = data;

    for (guint i = 0; i < self->n_healthy; i++)
        self->state[self->healthy[i]] += self->step[i];
}

gboolean
sx_epidemic_settle(SxEpidemic *self)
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

gboolean
sx_epidemic_is_stable(SxEpidemic *self)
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

double
sx_epidemic_evaluate(SxEpidemic *self)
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

void
sx_epidemic_add_start(SxEpidemic *self, const SxStudy *study, double weight)
{
    for (guint i = 0; study->n_starts > 0 && i < self->n_healthy; i++)
        self->state[self->healthy[i]] += weight * study->starts->state[self->healthy[i]];
    for (guint j = 0; study->n_starts > 0 && j < self->infection.count; j++) {
        if (self->infection.donors[j] >= 0)
            self->state[self->infection.donors[j]] +=
                weight * study->starts->state[self->infection.infected[j]];
    }
}

double
sx_epidemic_move_parameter(SxEpidemic *self, guint parameter, double value)
{
    SxBinding *binding = (SxBinding *)sx_system_get_binding(self->system);
    g_autoptr(SxBinding) before = sx_binding_with_values(binding, self->parameters);

    self->parameters[parameter] = value;

    g_autoptr(SxBinding) after = sx_binding_with_values(binding, self->parameters);
    if (before && after) {
        sx_epidemic_add_start(self, &before->study, -1);
        sx_epidemic_add_start(self, &after->study, 1);
    }
    return after && sx_epidemic_settle(self) ? sx_epidemic_evaluate(self) : NAN;
}
