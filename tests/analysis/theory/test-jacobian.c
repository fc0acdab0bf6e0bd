#include "analysis/findings.h"
#include "analysis/theory/jacobian.h"
#include "model/evaluate.h"

static guint
count_leaves(const SxExpr *expr)
{
    guint count = expr->n_operands == 0;

    for (guint i = 0; i < expr->n_operands; i++)
        count += count_leaves(expr->operands[i]);
    return count;
}

/* Each formula gives the number, at a point that is not special. */
static void
check_formulas(SxSystem *system)
{
    const SxModel *model = sx_system_get_model(system);
    g_autofree double *state = g_new(double, model->n_variables);
    g_auto(SxArena) arena = {0};

    sx_search_scatter(&(SxSearch){system, sx_system_get_box(system)}, 3, state);

    g_autoptr(SxEquilibrium) point = sx_equilibrium_new(model->n_variables, state);
    SxMatrix matrix = sx_jacobian_find(system, point, TRUE, &arena);
    g_assert_true(matrix.formulas || matrix.rows > SX_MAX_SYMBOLIC_ROWS);
    for (guint k = 0; matrix.formulas && k < matrix.rows * matrix.columns; k++)
        g_assert_cmpfloat_with_epsilon(sx_expr_evaluate(matrix.formulas[k], model, state),
                                       matrix.values[k], 1e-9 * (1e-3 + fabs(matrix.values[k])));
}

static void
test_formulas(void)
{
    const char *models[] = {
        "rosenzweig-macarthur",
        "beddington-deangelis",
        "food-chain",
        "gompertz",
        "gilpin-ayala",
        "mackey-glass",
        "nicholson-bailey",
        "leslie-gower-patches",
        "birth-death",
        "pendulum",
        "v' = 0.1 (v + 40)/(1 - exp(-(v + 40)/10)) - v^3/3 + ln(1 + v^2)\nvar v in [-80, 20]",
        "x' = 1/(1 + 1/(1 + x y)) - (1 + x + y)^7\ny' = sqrt(x + 2) tanh(y)" QUADRANT(1),
    };

    for (guint k = 0; k < G_N_ELEMENTS(models); k++) {
        g_autoptr(SxSystem) system = load_model(models[k], NULL);

        check_formulas(system);
    }
}

/* r (1 − 2x/K) − a h y/(h + x)², and so on. */
static void
test_formulas_are_short(void)
{
    g_auto(Findings) found = find_equilibria(
        sx_test_system("x' = r x (1 - x/K) - a x y/(h + x)\ny' = y (c a x/(h + x) - d)\n"
                       "param r = 1, K = 3, a = 2, h = 1, c = 0.5, d = 0.5"));
    const SxEquilibrium *interior = found.equilibria->pdata[1];
    g_auto(SxArena) arena = {0};
    SxMatrix matrix = sx_jacobian_find(found.search.system, interior, TRUE, &arena);
    SxInvariants invariants =
        sx_jacobian_get_invariants(sx_system_get_model(found.search.system), interior);
    const guint leaves[] = {11, 4, 7, 6};
    const double values[] = {0, -1, 1. / 6, 0};

    for (guint k = 0; k < 4; k++) {
        g_assert_cmpuint(count_leaves(matrix.formulas[k]), ==, leaves[k]);
        g_assert_cmpfloat_with_epsilon(matrix.values[k], values[k],
                                       1e-12 * fabs(values[k]) + 1e-300);
    }
    g_assert_cmpfloat(invariants.trace, ==, 0);
    sx_assert_close(invariants.determinant, 1. / 6, 1e-12);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/jacobian/formulas", test_formulas);
    g_test_add_func("/jacobian/formulas-are-short", test_formulas_are_short);
    return g_test_run();
}
