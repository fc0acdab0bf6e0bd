#include "analysis/equilibria/search/equations.h"

#include "model/pattern.h"

#include <math.h>

#define MIN_LANES 8
#define MAX_JACOBIAN_VALUES 65536

SxEquations *
sx_equations_new(const SxSearch *search, gboolean reduced)
{
    SxEquations *self = g_new0(SxEquations, 1);
    guint n = sx_search_dimension(search);
    self->search = search;
    self->n = n;
    self->n_lanes = CLAMP(MAX_JACOBIAN_VALUES / (n * n), MIN_LANES, SX_LANES);
    self->rates = sx_evaluator_new(
        search->system, reduced ? SX_FORMULA_REDUCED_RATES : SX_FORMULA_RATES, self->n_lanes);
    self->jacobian = sx_evaluator_new(
        search->system, reduced ? SX_FORMULA_REDUCED_JACOBIAN : SX_FORMULA_JACOBIAN, self->n_lanes);

    self->domain = sx_domain_new(search);
    self->units = g_new(double, n);
    self->inputs = g_new(double *, 2 * n);
    self->slopes = *sx_system_get_pattern(search->system);
    self->slopes.values = g_new0(double, self->slopes.starts[n]);
    self->outputs = g_new(const double *, n + self->slopes.starts[n]);
    for (guint i = 0; i < n; i++) {
        self->units[i] = sx_search_width(search, i);
        self->inputs[i] = sx_evaluator_variable(self->rates, i);
        self->inputs[n + i] = sx_evaluator_variable(self->jacobian, i);
        self->outputs[i] = sx_evaluator_output(self->rates, i);
        for (int k = self->slopes.starts[i]; k < self->slopes.starts[i + 1]; k++)
            self->outputs[n + k] =
                sx_evaluator_output(self->jacobian, self->slopes.rows[k] * n + i);
    }
    return self;
}

void
sx_equations_free(SxEquations *self)
{
    sx_evaluator_free(self->rates);
    sx_evaluator_free(self->jacobian);
    g_free(self->domain);
    g_free(self->units);
    g_free(self->inputs);
    g_free(self->slopes.values);
    g_free(self->outputs);
    g_free(self);
}

void
sx_equations_set_units_at(SxEquations *self, const double *state)
{
    for (guint i = 0; i < self->n; i++)
        self->units[i] = sx_domain_unit(&self->domain[i], state[i]);
}

void
sx_equations_set_state(SxEquations *self, guint lane, const double *state)
{
    for (guint i = 0; i < self->n; i++)
        self->inputs[i][lane] = self->inputs[self->n + i][lane] = state[i];
}

gboolean
sx_equations_get_rates(const SxEquations *self, guint lane, const guint8 *roles, double *rates)
{
    gboolean finite = TRUE;
    for (guint i = 0; i < self->n; i++) {
        rates[i] = roles && roles[i] == SX_ROLE_ON_FACE ? 0 : self->outputs[i][lane];
        finite &= isfinite(rates[i]) != 0;
    }
    return finite;
}

gboolean
sx_equations_get_slopes(SxEquations *self, guint lane, const guint8 *roles)
{
    SxSparseMatrix slopes = self->slopes;
    gboolean finite = TRUE;
    for (guint j = 0; j < self->n; j++) {
        for (int k = slopes.starts[j]; k < slopes.starts[j + 1]; k++) {
            gboolean left_out =
                roles && (roles[slopes.rows[k]] == SX_ROLE_ON_FACE || roles[j] != SX_ROLE_FREE);
            slopes.values[k] = left_out ? 0 : self->outputs[self->n + k][lane];
            finite &= isfinite(slopes.values[k]) != 0;
        }
    }
    return finite;
}

gboolean
sx_equations_rates_at(SxEquations *self, const double *state, const guint8 *roles, double *rates)
{
    sx_equations_set_state(self, 0, state);
    sx_evaluator_run(self->rates, 1);
    return sx_equations_get_rates(self, 0, roles, rates);
}

gboolean
sx_equations_slopes_at(SxEquations *self, const double *state, const guint8 *roles)
{
    sx_equations_set_state(self, 0, state);
    sx_evaluator_run(self->jacobian, 1);
    return sx_equations_get_slopes(self, 0, roles);
}

gboolean
sx_equations_jacobian_at(SxEquations *self, const double *state, const guint8 *roles,
                         double *jacobian)
{
    gboolean finite = sx_equations_slopes_at(self, state, roles);
    sx_sparse_matrix_expand(self->n, &self->slopes, jacobian);
    return finite;
}
