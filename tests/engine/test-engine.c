/* The engine at work on a model that is built in code, with no text, file or view:
 *
 *   x' = g x − y,  y' = g y + x,  g = μ − x² − y²
 *
 * Its origin has the eigenvalues μ ± i, and for μ > 0 a stable cycle of radius √μ round it. */
#include "analysis/bifurcations/diagram.h"
#include "analysis/cycles/cycles.h"
#include "base/setup.h"

static SxExpr *
leaf(SxArena *arena, SxExprKind kind, guint index)
{
    SxExpr *expr = sx_arena_new(arena, SxExpr, 1);

    *expr = (SxExpr){.kind = kind, .index = index};
    return expr;
}

static SxExpr *
apply(SxArena *arena, SxExpr *a, SxOp op, SxExpr *b)
{
    SxExpr *expr = leaf(arena, SX_EXPR_OP, 0);

    expr->op = op;
    expr->n_operands = 2;
    expr->operands = sx_arena_new(arena, SxExpr *, 2);
    expr->operands[0] = a;
    expr->operands[1] = b;
    return expr;
}

/* The system borrows from @arena. */
static SxSystem *
build_system(SxArena *arena, double mu)
{
    SxExpr *x = leaf(arena, SX_EXPR_VARIABLE, 0);
    SxExpr *y = leaf(arena, SX_EXPR_VARIABLE, 1);
    SxExpr *square = apply(arena, apply(arena, x, SX_OP_MULTIPLY, x), SX_OP_ADD,
                           apply(arena, y, SX_OP_MULTIPLY, y));
    SxExpr *g = apply(arena, leaf(arena, SX_EXPR_PARAMETER, 0), SX_OP_SUBTRACT, square);
    SxModel model = {
        .variables = sx_arena_new(arena, SxVariable, 2),
        .n_variables = 2,
        .parameters = sx_arena_new(arena, SxParameter, 1),
        .n_parameters = 1,
    };

    model.variables[0] = (SxVariable){
        "x", .rate = apply(arena, apply(arena, g, SX_OP_MULTIPLY, x), SX_OP_SUBTRACT, y)};
    model.variables[1] =
        (SxVariable){"y", .rate = apply(arena, apply(arena, g, SX_OP_MULTIPLY, y), SX_OP_ADD, x)};
    model.parameters[0] = (SxParameter){"mu", .value = mu, .range = {-1, 1}};

    g_autoptr(SxBinding) binding = sx_binding_new(&model, &(SxStudy){.time = 100}, NULL, NULL);
    return sx_system_new(binding, NULL);
}

static void
test_equilibrium_and_cycle(void)
{
    g_auto(SxArena) arena = {0};
    g_autoptr(SxSystem) built = build_system(&arena, -1);
    g_autoptr(SxSystem) system = sx_system_at_value(built, 0, 0.25);
    SxSearch search = {system, sx_system_get_box(system)};
    g_autoptr(GPtrArray) equilibria = sx_equilibria_find(&search, NULL);
    g_autoptr(GPtrArray) cycles = sx_cycles_find(&search, equilibria, NULL);

    g_assert_cmpuint(equilibria->len, ==, 1);
    g_assert_cmpuint(cycles->len, ==, 1);

    const SxEquilibrium *origin = equilibria->pdata[0];
    const SxCycle *cycle = cycles->pdata[0];
    g_assert_cmpfloat_with_epsilon(creal(origin->eigenvalues[0]), 0.25, 1e-12);
    g_assert_true(cycle->stable);
    g_assert_cmpfloat_with_epsilon(cycle->period, 2 * G_PI, 1e-7);
    g_assert_cmpfloat_with_epsilon(sx_orbit_get_summary(cycle->orbit)->variables[0].max, 0.5, 1e-7);
}

static void
test_hopf_point(void)
{
    g_auto(SxArena) arena = {0};
    g_autoptr(SxSystem) system = build_system(&arena, -0.5);
    g_autoptr(SxDiagram) diagram =
        sx_diagram_new(system, sx_sweep_of_slider(sx_system_get_model(system), 0), &(SxMonitor){0});

    g_assert_cmpuint(diagram->points->len, ==, 1);
    g_assert_cmpint(sx_diagram_point(diagram, 0)->type, ==, SX_BIFURCATION_HOPF);
    g_assert_cmpfloat_with_epsilon(sx_diagram_point(diagram, 0)->value, 0, 1e-9);
}

int
main(int argc, char **argv)
{
    sx_process_setup();
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/engine/equilibrium-and-cycle", test_equilibrium_and_cycle);
    g_test_add_func("/engine/hopf-point", test_hopf_point);
    return g_test_run();
}
