#include "base/setup.h"
#include "planes.h"

#define PREY                                                                                       \
    "x' = x (2 - x - y)\ny' = y (x - 1)\nvar x in [0, 3]\nvar y in [0, 3]\n"                       \
    "xi = 0.01 ln(x)\ntotal = x + y\nshare = x/total\nhump = x (3 - x)\ntwice = 2 x\n"

#define CHAIN                                                                                      \
    "x' = -x\ny' = x - y\nz' = y\nvar x in [0, 1]\nvar y in [0, 1]\nvar z in [0, 1]\n"             \
    "sum = x + y\n"

static SxProjection *
projection_for(const char *text)
{
    g_autoptr(SxSystem) system = sx_test_system(text);

    return projection_of(system);
}

static void
assert_velocity(const char *text, SxPoint point, SxPoint expected)
{
    g_autoptr(SxProjection) projection = projection_for(text);
    SxPoint velocity;

    sx_projection_velocities(projection, &point, 1, &velocity);
    sx_assert_close(velocity.x, expected.x, 1e-6);
    sx_assert_close(velocity.y, expected.y, 1e-6);
}

static void
test_velocities(void)
{
    assert_velocity(PREY, (SxPoint){2, 1}, (SxPoint){-2, 1});
    assert_velocity(PREY "view y, x", (SxPoint){1, 2}, (SxPoint){1, -2});
    assert_velocity(PREY "view total, share", (SxPoint){3, 2.0 / 3}, (SxPoint){-1, -4.0 / 9});
    assert_velocity(PREY "view total log, y", (SxPoint){log10(3), 1},
                    (SxPoint){-1 / (3 * G_LN10), 1});
    assert_velocity("x' = 1\ny' = 2\nview x in [1, 100] log, y", (SxPoint){1, 0},
                    (SxPoint){0.1 / G_LN10, 2});
    assert_velocity("x' = t - x", (SxPoint){5, 2}, (SxPoint){1, 3});
}

static void
test_below_the_smallest_double(void)
{
    g_autoptr(SxProjection) projection = projection_for(PREY "view xi, x log");
    SxPoint point = sx_projection_point(projection, 0, (double[]){0, 1}, (double[]){-2000, 0});

    sx_assert_close(point.x, -20, 1e-14);
    sx_assert_close(point.y, -2000 / G_LN10, 1e-14);
    assert_velocity(PREY "view xi in [-30, 0], y", (SxPoint){-20, 0.5}, (SxPoint){0.015, -0.5});
    assert_velocity(PREY "view x in [1e-900, 1] log, y", (SxPoint){-800, 0.5},
                    (SxPoint){1.5 / G_LN10, -0.5});
}

static void
test_completeness(void)
{
    static const struct {
        const char *text;
        gboolean complete;
    } cases[] = {
        {PREY, TRUE},
        {PREY "view xi, y", TRUE},
        {PREY "view total, share", TRUE},
        {PREY "view hump, y", FALSE},
        {PREY "view x, twice", FALSE},
        {PREY "view xi, twice", FALSE},
        {CHAIN, FALSE},
        {"x' = y\ny' = sin(t) - x", FALSE},
        {"x' = sin(t) - x", TRUE},
        {"x' = -x\nu = 2 x\nview x, u", FALSE},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(SxProjection) projection = projection_for(cases[i].text);
        SxPoint velocity;

        g_test_message("case %u", i);
        sx_projection_velocities(projection, &(SxPoint){0.01, 0.5}, 1, &velocity);
        g_assert_cmpint(sx_projection_is_complete(projection), ==, cases[i].complete);
        g_assert_true(sx_projection_has_field(projection) || isnan(velocity.x));
    }
}

static void
test_clicks(void)
{
    g_autoptr(SxProjection) logarithm = projection_for(PREY "view xi in [-30, 0], y");
    g_autoptr(SxProjection) mixed = projection_for(PREY "view total, share");
    double state[2] = {0, 0};

    g_assert_true(sx_projection_state(logarithm, (SxPoint){-3, 2}, state));
    sx_assert_close(log(state[0]), -300, 1e-7);
    g_assert_cmpfloat(state[1], ==, 2);

    g_assert_true(sx_projection_state(mixed, (SxPoint){4, 0.25}, state));
    sx_assert_close(state[0], 1, 1e-7);
    sx_assert_close(state[1], 3, 1e-7);

    g_assert_false(sx_projection_state(mixed, (SxPoint){4, 1.5}, state));
    g_assert_false(sx_projection_state(logarithm, (SxPoint){-20, 2}, state));
    sx_assert_close(state[0], 1, 1e-7);
}

static void
test_inverts_all_over_the_box(void)
{
    static const char *const views[] = {"xi, y", "total, share", "share, y", "x, total log",
                                        "xi, total"};

    for (guint v = 0; v < G_N_ELEMENTS(views); v++) {
        g_autofree char *text = g_strconcat(PREY "view ", views[v], NULL);
        g_autoptr(SxProjection) projection = projection_for(text);

        for (int i = 0; i < 15; i++) {
            for (int j = 0; j < 15; j++) {
                double state[2] = {0.01 + 0.03 * i * i, 0.01 + 0.03 * j * j};
                SxPoint point = sx_projection_point(projection, 0, state, NULL);
                double growth;

                g_test_message("%s at %g, %g", views[v], state[0], state[1]);
                sx_projection_evaluate(projection, SX_FORMULA_REDUCED_RATES, 0, &point, 1, &growth);
                g_assert_cmpfloat_with_epsilon(growth, 2 - state[0] - state[1], 1e-3);
            }
        }
    }
}

static void
test_clicks_keep_free_variables(void)
{
    g_autoptr(SxProjection) plain = projection_for(CHAIN "view z, x");
    g_autoptr(SxProjection) summed = projection_for(CHAIN "view sum, x");
    double state[3] = {0.1, 0.2, 0.3};

    g_assert_true(sx_projection_state(plain, (SxPoint){0.7, 0.4}, state));
    g_assert_cmpmem(state, sizeof state, ((double[]){0.4, 0.2, 0.7}), sizeof state);
    g_assert_true(sx_projection_state(summed, (SxPoint){0.9, 0.1}, state));
    sx_assert_close(state[1], 0.8, 1e-7);
    g_assert_cmpfloat(state[2], ==, 0.7);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/projection/velocities", test_velocities);
    g_test_add_func("/projection/below-the-smallest-double", test_below_the_smallest_double);
    g_test_add_func("/projection/completeness", test_completeness);
    g_test_add_func("/projection/clicks", test_clicks);
    g_test_add_func("/projection/inverts", test_inverts_all_over_the_box);
    g_test_add_func("/projection/clicks-keep-free-variables", test_clicks_keep_free_variables);
    return g_test_run();
}
