#include "base/setup.h"
#include "model/tape/interval-evaluator.h"
#include "support/support.h"

static double
draw_end(GRand *random)
{
    static const double special[] = {0, 1, -1, 2, 3, -2, 0.5, G_PI, 1e-300, -1e300, 800, -800};

    if (g_rand_int_range(random, 0, 3) == 0)
        return special[g_rand_int_range(random, 0, G_N_ELEMENTS(special))];
    return g_rand_double_range(random, -1, 1) * pow(10, g_rand_int_range(random, -3, 3));
}

static SxInterval
draw_interval(GRand *random, double *member)
{
    double a = draw_end(random), b = g_rand_int_range(random, 0, 4) ? draw_end(random) : a;
    SxInterval interval = sx_interval(MIN(a, b), MAX(a, b));

    *member = g_rand_boolean(random) ? a : a + g_rand_double(random) * (b - a);
    *member = CLAMP(*member, interval.lo, interval.hi);
    return interval;
}

static void
test_every_operation_holds_its_values(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);

    for (SxOp op = 0; op < SX_N_OPS; op++) {
        guint bounded = 0;

        if (op == SX_OP_CALL || op == SX_OP_PAIR)
            continue;
        for (guint trial = 0; trial < 20000; trial++) {
            double x[3];
            SxInterval a = draw_interval(random, &x[0]), b = draw_interval(random, &x[1]);

            if (op >= SX_OP_POLYGAMMA) {
                x[0] = trial % 4;
                a = sx_interval(x[0], x[0]);
            }

            SxInterval result = sx_interval_apply(op, a, b, draw_interval(random, &x[2]));
            double value = sx_op_apply(op, x[0], x[1], x[2]);

            /* The doubles' own mod loses all its digits when the quotient is huge or tiny. */
            if (op == SX_OP_MOD && !(fabs(log10(fabs(x[0] / x[1]))) < 6))
                continue;
            if (isnan(value))
                g_assert_true(result.rough);
            else if (isfinite(value) && !(value >= result.lo && value <= result.hi))
                g_error("%s(%a, %a) is not in [%a, %a]", sx_op_name(op), x[0], x[1], result.lo,
                        result.hi);
            bounded += isfinite(result.hi - result.lo) != 0;
        }
        g_assert_cmpuint(bounded, >, 2000);
    }
}

static void
test_rounding_is_outward(void)
{
    SxInterval tenth = sx_interval(0.1, 0.1), three = sx_interval(3, 3);
    SxInterval sum = sx_interval_add(tenth, three), product = sx_interval_multiply(tenth, three);
    SxInterval quotient = sx_interval_divide(tenth, three);

    g_assert_true(sum.lo - 3 < 0.1 && sum.hi - 3 > 0.1);
    g_assert_true(fma(0.1, 3, -product.lo) > 0 && fma(0.1, 3, -product.hi) < 0);
    g_assert_true(fma(quotient.lo, 3, -0.1) < 0 && fma(quotient.hi, 3, -0.1) > 0);
    g_assert_cmpfloat(sx_interval_magnitude(sx_interval_subtract(three, three)), ==, 0);
}

static void
test_an_underflow_is_no_zero(void)
{
    g_autoptr(SxSystem) system = sx_test_system("x' = x^2 exp(-x) + exp(-x^2)");
    g_autoptr(SxIntervalEvaluator) rates = sx_interval_evaluator_new(system, SX_FORMULA_RATES);
    SxInterval box = sx_interval(1e3, 1e4);

    sx_interval_evaluator_run(rates, sx_interval(0, 0), &box);
    g_assert_false(sx_interval_holds_zero(sx_interval_evaluator_output(rates, 0)));
}

static void
test_contraction_closes_in_on_the_root(void)
{
    g_autoptr(SxSystem) system = sx_test_system("x' = a - x^2\ny' = x y - 1\nparam a = 4");
    g_autoptr(SxIntervalEvaluator) rates = sx_interval_evaluator_new(system, SX_FORMULA_RATES);
    SxInterval box[] = {sx_interval(0, 1e9), sx_interval(-1e9, 1e9)};
    const gboolean wanted[] = {TRUE, TRUE};

    for (guint round = 0; round < 2; round++) {
        sx_interval_evaluator_run(rates, sx_interval(0, 0), box);
        g_assert_true(sx_interval_evaluator_contract(rates, wanted, box));
    }
    g_assert_true(box[0].lo <= 2 && box[0].hi >= 2 && box[0].hi - box[0].lo < 1e-13);
    g_assert_true(box[1].lo <= 0.5 && box[1].hi >= 0.5 && box[1].hi - box[1].lo < 1e-13);

    box[1] = sx_interval(1, 2);
    sx_interval_evaluator_run(rates, sx_interval(0, 0), box);
    g_assert_false(sx_interval_evaluator_contract(rates, wanted, box));
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/interval/every-operation-holds-its-values",
                    test_every_operation_holds_its_values);
    g_test_add_func("/interval/rounding-is-outward", test_rounding_is_outward);
    g_test_add_func("/interval/an-underflow-is-no-zero", test_an_underflow_is_no_zero);
    g_test_add_func("/interval/contraction-closes-in-on-the-root",
                    test_contraction_closes_in_on_the_root);
    return g_test_run();
}
