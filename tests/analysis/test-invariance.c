#include "findings.h"

#include "analysis/theory/invariance.h"

typedef struct {
    const char *name;
    const char *model;
    SxInvarianceVerdict verdict;
} Case;

#define CIRCLING "x' = x(1 - x^2 - y^2) - y\ny' = y(1 - x^2 - y^2) + x" PLANE(2) "region \"R\": "

static const Case cases[] = {
    {"leslie-gower-refuge", "leslie-gower-refuge", SX_INVARIANCE_HOLDS},
    {"holling-tanner", "holling-tanner", SX_INVARIANCE_HOLDS},
    {"food-chain", "food-chain", SX_INVARIANCE_HOLDS},
    {"small-disc", CIRCLING "x^2 + y^2 <= 0.9^2", SX_INVARIANCE_LEAKS},
    {"nearly-the-cycle", CIRCLING "x^2 + y^2 <= 0.99999", SX_INVARIANCE_LEAKS},
    {"bounded-by-an-orbit", CIRCLING "x^2 + y^2 <= 1", SX_INVARIANCE_HOLDS},
    {"annulus", CIRCLING "0.99 <= x^2 + y^2 <= 1.01", SX_INVARIANCE_HOLDS},
    {"empty", CIRCLING "x^2 + y^2 < -1", SX_INVARIANCE_UNTESTED},
    {"the-box-itself", "x' = 1\ny' = -y" QUADRANT(1) "region \"R\": 0 <= x <= 1 and 0 <= y <= 1",
     SX_INVARIANCE_LEAKS},
    {"simplex",
     "x' = -2x y\ny' = 2x y - y" QUADRANT(1) "region \"R\": x >= 0 and y >= 0 and x + y <= 1",
     SX_INVARIANCE_HOLDS},
    {"leaks-in-season", "x' = sin(t) - x\nvar x in [-2, 2]\nregion \"R\": abs(x) <= 0.95",
     SX_INVARIANCE_LEAKS},
    {"holds-in-all-seasons", "x' = sin(t) - x\nvar x in [-2, 2]\nregion \"R\": abs(x) <= 1",
     SX_INVARIANCE_HOLDS},
    {"leaks-outside-the-box",
     "x' = y - 5 - x\ny' = -y" QUADRANT(2) "region \"R\": 0 <= y <= 10 and x <= 1",
     SX_INVARIANCE_LEAKS},
    {"leaks-very-far-out", "x' = 1e-9 y - x\ny' = -y" QUADRANT(2) "region \"R\": x <= 1",
     SX_INVARIANCE_LEAKS},
    {"holds-without-end", "x' = x(1 - x - y)\ny' = y(x - 0.5)\nregion \"R\": x <= 1",
     SX_INVARIANCE_HOLDS},
    {"thin-strip-holds", "x' = y - x\ny' = x - y" PLANE(1) "region \"R\": abs(x - y) <= 1e-5",
     SX_INVARIANCE_HOLDS},
    {"all-outside-the-box", CIRCLING "(x - 300)^2 + (y + 40)^2 <= 1", SX_INVARIANCE_LEAKS},
    {"far-larger-than-the-box", CIRCLING "x^2 + y^2 <= 1e12", SX_INVARIANCE_HOLDS},
    {"far-smaller-than-the-box", CIRCLING "x^2 + y^2 <= 1e-12", SX_INVARIANCE_LEAKS},
    {"own-negative-end", "x' = -x(1 + x)\nregion \"R\": -2 <= x <= 1", SX_INVARIANCE_LEAKS},
    {"raw-numbers",
     "S' = 100 - 1e-7 S I - 1e-5 S\nI' = 1e-7 S I - 0.2 I\nregion \"R\": S + I <= 1e7",
     SX_INVARIANCE_HOLDS},
    {"simplex-of-twelve",
     "index i, j in 1..12\nx[i]' = x[i](1.01 - sum(j, x[j]))\nvar x[i] in [0, 1]\n"
     "region \"R\": sum(j, x[j]) <= 1",
     SX_INVARIANCE_LEAKS},
    {"narrow-leak-beside-a-face",
     "x' = 1e-6 - (y - 0.3)^2\ny' = -y" PLANE(1) "region \"R\": x <= 0.5 and y >= 0",
     SX_INVARIANCE_LEAKS},
    {"sliding-edge", "x' = 0.5 - sign(x - 1)\ny' = -y" PLANE(2) "region \"R\": x <= 1",
     SX_INVARIANCE_HOLDS},
    {"reset-at-the-edge", "x' = y\ny' = -1\nwhen x < 0: y = -0.5y" PLANE(2) "region \"R\": x >= 0",
     SX_INVARIANCE_HOLDS},
    {"reset-throws-out", "x' = -x\ny' = -y\nwhen x < 0.1: x = 5" PLANE(2) "region \"R\": x <= 1",
     SX_INVARIANCE_LEAKS},
};

static GPtrArray *
test_model(const char *model)
{
    g_autoptr(SxSystem) system = load_model(model, NULL);
    return sx_invariance_test(&(SxSearch){system, sx_system_get_box(system)});
}

static void
test_case(gconstpointer data)
{
    const Case *test = data;
    g_autoptr(GPtrArray) results = test_model(test->model);
    g_assert_cmpuint(results->len, ==, 1);
    g_assert_cmpint(((const SxInvariance *)results->pdata[0])->verdict, ==, test->verdict);
}

static void
test_finds_narrow_leak(void)
{
    g_autoptr(GPtrArray) results =
        test_model("x' = 1e-6 - (y - 0.3)^2\ny' = 1" PLANE(1) "region \"R\": x <= 0.5");
    const SxInvariance *result = results->pdata[0];
    g_assert_cmpint(result->verdict, ==, SX_INVARIANCE_LEAKS);
    sx_assert_close(result->worst[0], 0.5, 1e-12);
    sx_assert_close(result->worst[1], 0.3, 1e-4);
    g_assert_cmpfloat(result->extent[1].lo, >=, 0.299);
    g_assert_cmpfloat(result->extent[1].hi, <=, 0.301);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    ADD_TABLE("/invariance/", cases, test_case)
    g_test_add_func("/invariance/finds-narrow-leak", test_finds_narrow_leak);
    return g_test_run();
}
