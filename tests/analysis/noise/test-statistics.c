#include "numerics/statistics.h"
#include "support/support.h"

static void
test_moments(void)
{
    static const double values[] = {2, 4, 4, 4, 5, 5, 7, 9};
    SxMoments moments = {0};

    g_assert_true(isnan(sx_moments_mean(&moments).value));
    for (guint k = 0; k < G_N_ELEMENTS(values); k++)
        sx_moments_add(&moments, 1e9 + values[k]);
    sx_assert_close(sx_moments_mean(&moments).value, 1e9 + 5, 1e-15);
    sx_assert_close(sx_moments_mean(&moments).error, sqrt(32. / 7 / 8), 1e-6);
    sx_assert_close(sx_moments_variance(&moments).value, 32. / 7, 1e-6);
    sx_assert_close(sx_moments_variance(&moments).error,
                    sqrt((356. / 8 - pow(32. / 7, 2) * 5 / 7) / 8), 1e-6);
}

static void
test_controlled_mean(void)
{
    static const double controls[] = {1, 0, 2, 0, 3, 0, 6, 0};
    static const double values[] = {7, 9, 11, 17};
    SxEstimate plain = sx_controlled_mean(values, NULL, 4, 0);
    SxEstimate controlled = sx_controlled_mean(values, controls, 4, 2);

    sx_assert_close(plain.value, 11, 1e-14);
    sx_assert_close(plain.error, sqrt(56. / 3 / 4), 1e-14);
    sx_assert_close(controlled.value, 5, 1e-14);
    g_assert_cmpfloat(controlled.error, <, 1e-13);
}

/* Wilson's ends are where the share lies 1.96 of their own standard errors away. */
static void
test_share(void)
{
    SxShare share = sx_share_estimate(2, 10);
    SxShare none = sx_share_estimate(0, 100);

    sx_assert_close((0.2 - share.low) / sqrt(share.low * (1 - share.low) / 10), 1.959964, 1e-6);
    sx_assert_close((share.high - 0.2) / sqrt(share.high * (1 - share.high) / 10), 1.959964, 1e-6);
    g_assert_cmpfloat(none.low, ==, 0);
    sx_assert_close(none.high, 3.841459 / 103.841459, 1e-6);
    g_assert_true(isnan(sx_share_estimate(0, 0).value));
}

static void
test_quantiles(void)
{
    double values[] = {30, 10, 50, 20, 40};
    double found[3];

    sx_quantiles_find(values, 5, (double[]){0, 0.5, 0.875}, 3, found);
    g_assert_cmpfloat(found[0], ==, 10);
    g_assert_cmpfloat(found[1], ==, 30);
    g_assert_cmpfloat(found[2], ==, 45);
    sx_quantiles_find(values, 0, (double[]){0.5}, 1, found);
    g_assert_true(isnan(found[0]));
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/statistics/moments", test_moments);
    g_test_add_func("/statistics/controlled-mean", test_controlled_mean);
    g_test_add_func("/statistics/share", test_share);
    g_test_add_func("/statistics/quantiles", test_quantiles);
    return g_test_run();
}
