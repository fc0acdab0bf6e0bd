#include "base/lanes.h"
#include "base/setup.h"
#include "model/tape/evaluator.h"
#include "support/support.h"

#include <float.h>

static const double awkward[] = {0, 1, -1, 0.5, -2.5, 3, 1e-300, -1e300, INFINITY, NAN, 0.99};

static char *
write_application(SxOp op)
{
    const char *name = sx_op_name(op);

    if (op == SX_OP_IF)
        return g_strdup("if x then y else 7");
    if (sx_op_is_function(op))
        return g_strdup_printf(sx_op_arity(op) == 1 ? "%s(x)" : "%s(x, y)", name);
    return g_strdup_printf(sx_op_arity(op) == 1 ? "%s x" : "x %s y", name);
}

static void
assert_same(double value, double expected)
{
    if (isnan(expected))
        g_assert_true(isnan(value));
    else if (value != expected)
        sx_assert_close(value, expected, 2 * DBL_EPSILON);
}

static void
check_op(SxOp op)
{
    g_autofree char *application = write_application(op);
    g_autofree char *text = g_strdup_printf("x' = (%s)\ny' = 0", application);
    g_autoptr(SxSystem) system = sx_test_system(text);
    guint n = G_N_ELEMENTS(awkward);
    g_autoptr(SxEvaluator) evaluator = sx_evaluator_new(system, SX_FORMULA_RATES, n * n);

    for (guint lane = 0; lane < n * n; lane++) {
        sx_evaluator_variable(evaluator, 0)[lane] = awkward[lane / n];
        sx_evaluator_variable(evaluator, 1)[lane] = awkward[lane % n];
    }
    sx_evaluator_run(evaluator, n * n);
    for (guint lane = 0; lane < n * n; lane++)
        assert_same(sx_evaluator_output(evaluator, 0)[lane],
                    sx_op_apply(op, awkward[lane / n], awkward[lane % n], 7));
}

static void
test_every_op(gconstpointer unused)
{
    for (SxOp op = 0; op < SX_N_OPS; op++) {
        if (op != SX_OP_CALL && op != SX_OP_PAIR)
            check_op(op);
    }
}

static void
test_fused_pairs(void)
{
    static const double x = 0.1, y = 0.7, z = 0.07;

    for (guint k = 0; k < 16; k++) {
        const char *inner = sx_op_name(k % 4);
        const char *outer = sx_op_name(k / 4);
        g_autofree char *text = g_strdup_printf("x' = (x %s y) %s z\ny' = x %s (z %s y)\nz' = 0",
                                                inner, outer, outer, inner);
        g_autoptr(SxSystem) system = sx_test_system(text);
        g_autoptr(SxEvaluator) evaluator = sx_evaluator_new(system, SX_FORMULA_RATES, 1);
        double rates[3];

        sx_evaluator_at(evaluator, 0, (double[]){x, y, z}, rates);
        g_assert_cmpfloat(rates[0], ==, sx_op_apply(k / 4, sx_op_apply(k % 4, x, y, 0), z, 0));
        g_assert_cmpfloat(rates[1], ==, sx_op_apply(k / 4, x, sx_op_apply(k % 4, z, y, 0), 0));
    }
}

static void
append_expression(GString *text, GRand *random, guint depth)
{
    static const char *const leaves[] = {"x", "y", "a", "0.3", "t"};
    static const char *const forms[] = {
        "(# + #)",  "(# - #)",   "(# * #)",   "(# / #)", "(# * # + #)",     "(-#)",
        "abs(#)",   "sqrt(#)",   "(# < #)",   "(# > #)", "(# <= #)",        "(# >= #)",
        "(# == #)", "min(#, #)", "max(#, #)", "sin(#)",  "sqrt(max(0, #))", "(if # then # else #)"};
    guint choices = depth > 3 ? 5 : G_N_ELEMENTS(forms);

    if (depth == 0) {
        g_string_append(text, leaves[g_rand_int(random) % G_N_ELEMENTS(leaves)]);
        return;
    }
    for (const char *c = forms[g_rand_int(random) % choices]; *c; c++) {
        if (*c == '#')
            append_expression(text, random, depth - 1);
        else
            g_string_append_c(text, *c);
    }
}

/* A Jacobian shares many values, and so needs more registers than the processor has. */
static void
check_machine_code(SxSystem *system, SxFormula formula, guint lanes)
{
    g_autoptr(SxEvaluator) plain = sx_evaluator_new(system, formula, lanes);
    g_autoptr(SxEvaluator) compiled = sx_evaluator_new(system, formula, lanes);
    SxEvaluator *both[] = {plain, compiled};
    guint n = G_N_ELEMENTS(awkward);

    sx_evaluator_compile(compiled);
    for (guint k = 0; k < G_N_ELEMENTS(both); k++) {
        for (guint lane = 0; lane < lanes; lane++) {
            sx_evaluator_variable(both[k], 0)[lane] = awkward[(lane / n + 3) % n];
            sx_evaluator_variable(both[k], 1)[lane] = awkward[(lane + 4) % n];
            sx_evaluator_time(both[k])[lane] = 0.1 * lane;
        }
        sx_evaluator_run(both[k], lanes);
    }
    for (guint k = 0; k < lanes * sx_evaluator_n_outputs(plain); k++) {
        double value = sx_evaluator_output(compiled, k / lanes)[k % lanes];
        double expected = sx_evaluator_output(plain, k / lanes)[k % lanes];

        g_assert_true(isnan(expected) ? isnan(value)
                                      : value == expected && !signbit(value) == !signbit(expected));
    }
}

static void
test_machine_code(gconstpointer unused)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(SxSystem) simple = sx_test_system("x' = x y + 1\ny' = x/y - 2");
    g_autoptr(SxEvaluator) evaluator = sx_evaluator_new(simple, SX_FORMULA_RATES, 1);

    g_assert_cmpint(sx_evaluator_compile(evaluator), ==,
                    sx_vectors_choose() != SX_VECTORS_PORTABLE);
    for (guint k = 0; k < 150; k++) {
        g_autoptr(GString) text = g_string_new("param a = 0.7\nx' = ");

        append_expression(text, random, 1 + k % 5);
        g_string_append(text, "\ny' = ");
        append_expression(text, random, 1 + k % 5);

        g_autoptr(SxSystem) system = sx_test_system(text->str);
        check_machine_code(system, SX_FORMULA_RATES, 121);
        check_machine_code(system, SX_FORMULA_JACOBIAN, 1 + k % 20);
    }
}

static void
test_logarithm(void)
{
    g_autoptr(SxSystem) system = sx_test_system("x' = ln(x)");
    g_autoptr(SxEvaluator) evaluator = sx_evaluator_new(system, SX_FORMULA_RATES, 1);
    g_autoptr(GRand) random = g_rand_new_with_seed(2);

    for (guint k = 0; k < 100000; k++) {
        double x = exp(g_rand_double_range(random, -744, 709.7) / (k % 2 ? 1 : 700));
        double ln = 0;

        sx_evaluator_at(evaluator, 0, &x, &ln);
        sx_assert_close(ln, log(x), 3 * DBL_EPSILON);
    }
}

static void
test_exponential(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);

    for (guint k = 0; k < 100000; k++) {
        double x = g_rand_double_range(random, -708, 709) / (k % 2 ? 1 : 700);
        sx_assert_close(sx_lane_exp(x), exp(x), 2 * DBL_EPSILON);
        sx_assert_close(sx_lane_exp_within(x), exp(x), 2 * DBL_EPSILON);
    }
    g_assert_cmpfloat(sx_lane_exp(-745), ==, exp(-745));
    g_assert_cmpfloat(sx_lane_exp(-INFINITY), ==, 0);
    g_assert_cmpfloat(sx_lane_exp(710), ==, INFINITY);
}

static void
test_outputs_that_share_registers(void)
{
    g_autoptr(SxSystem) system = sx_test_system("q = a a x\nx' = y\ny' = a + 1\nz' = q\n"
                                                "w' = q (q + t)\nparam a = 3");
    g_autoptr(SxEvaluator) evaluator = sx_evaluator_new(system, SX_FORMULA_RATES, 1);
    double rates[4];

    for (guint run = 0; run < 2; run++) {
        sx_evaluator_at(evaluator, 1, (double[]){2, 5, 0, 0}, rates);
        g_assert_cmpmem(rates, sizeof rates, ((double[]){5, 4, 18, 342}), sizeof rates);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    sx_test_add_for_vectors("/evaluator/every-op", NULL, test_every_op);
    g_test_add_func("/evaluator/fused-pairs", test_fused_pairs);
    sx_test_add_for_vectors("/evaluator/machine-code", NULL, test_machine_code);
    g_test_add_func("/evaluator/logarithm", test_logarithm);
    g_test_add_func("/evaluator/exponential", test_exponential);
    g_test_add_func("/evaluator/shared-registers", test_outputs_that_share_registers);
    return g_test_run();
}
