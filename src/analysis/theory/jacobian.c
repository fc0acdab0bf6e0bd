#include "analysis/theory/jacobian.h"

#include "model/algebra/simplify.h"
#include "model/graph/derivative.h"
#include "model/graph/shorthand.h"
#include "model/tape/evaluator.h"

#define MAX_SYMBOLIC_COLUMNS 16

/* An entry is 0 if moving the state by this share of itself changes it by more than its size. */
#define STATE_ROUNDING 1e-13

#define TRACE_ROUNDING 1e-13

static const SxExpr **
find_formulas(SxSystem *system, SxMatrix matrix, SxArena *arena)
{
    g_autoptr(SxSymbolic) symbolic = sx_symbolic_new(system);
    SxGraph *graph = symbolic->graph;
    const SxNode *entries[SX_MAX_SYMBOLIC_ROWS * MAX_SYMBOLIC_COLUMNS];

    for (guint i = 0; i < matrix.rows; i++) {
        for (guint j = 0; j < matrix.columns; j++) {
            const SxNode *entry = NULL;

            sx_derivative_partial(graph, symbolic->rates + i, 1, sx_symbolic_variable(symbolic, j),
                                  &entry);
            entries[i * matrix.columns + j] = ADD(entry, NUMBER(symbolic->model->is_map && i == j));
        }
    }
    return sx_simplify(symbolic, entries, matrix.rows * matrix.columns, arena);
}

SxMatrix
sx_jacobian_find(SxSystem *system, const SxEquilibrium *equilibrium, gboolean with_formulas,
                 SxArena *arena)
{
    const SxModel *model = sx_system_get_model(system);
    guint n = equilibrium->dimension;
    SxMatrix self = {n - (sx_model_has_delays(model) ? model->n_delayed : 0), n};

    if (equilibrium->type >= SX_EQUILIBRIUM_STABLE_PSEUDO)
        return (SxMatrix){0};

    g_autoptr(SxEvaluator) evaluator = sx_evaluator_new(system, SX_FORMULA_JACOBIAN, 1);
    g_autofree double *moved = g_new(double, (gsize)n *n), *nearby = g_new(double, n);

    for (guint i = 0; i < n; i++)
        nearby[i] = equilibrium->state[i] * (1 + STATE_ROUNDING * cos(i * i));
    self.values = sx_arena_new(arena, double, (gsize)n *n);
    sx_evaluator_at(evaluator, 0, equilibrium->state, self.values);
    sx_evaluator_at(evaluator, 0, nearby, moved);
    for (guint k = 0; k < n * n; k++) {
        double change = fabs(moved[k] - self.values[k]);

        self.values[k] += model->is_map && k % (n + 1) == 0;
        if (fabs(self.values[k]) < change)
            self.values[k] = 0;
    }
    if (with_formulas && self.rows <= SX_MAX_SYMBOLIC_ROWS && n <= MAX_SYMBOLIC_COLUMNS)
        self.formulas = find_formulas(system, self, arena);
    return self;
}

SxInvariants
sx_jacobian_get_invariants(const SxModel *model, const SxEquilibrium *equilibrium)
{
    double complex sum = 0, product = 1;
    double size = 0;

    if (sx_model_has_delays(model) || equilibrium->type >= SX_EQUILIBRIUM_STABLE_PSEUDO)
        return (SxInvariants){NAN, NAN};
    for (guint k = 0; k < equilibrium->n_eigenvalues; k++) {
        sum += equilibrium->eigenvalues[k];
        product *= equilibrium->eigenvalues[k];
        size += cabs(equilibrium->eigenvalues[k]);
    }
    return (SxInvariants){fabs(creal(sum)) < TRACE_ROUNDING * size ? 0 : creal(sum),
                          creal(product) + 0.0};
}
