#include "base/setup.h"
#include "planes.h"

#define CHAIN                                                                                      \
    "x' = z - x\ny' = x - 2 y\nz' = y\nvar x in [0, 1]\nvar y in [0, 1]\nvar z in [0, 1]\n"        \
    "xi = ln(x)\nsum = x + z\n"

#define FORCED "x' = t - x\ny' = -y\nvar x in [0, 4]\nvar y in [-1, 1]\n"

static const GPtrArray *
nullcline_of(const SxPortrait *portrait, guint index)
{
    return ((const SxNullcline *)portrait->nullclines->pdata[index])->curves;
}

static void
test_hidden_variable(void)
{
    g_autoptr(SxPortrait) middle = portrait_for(CHAIN, NULL, SX_STAGE_QUICK, NULL);
    g_autoptr(SxPortrait) low = portrait_for(CHAIN "orbit z = 0.25", NULL, SX_STAGE_QUICK, middle);
    g_autoptr(SxPortrait) moved =
        portrait_for(CHAIN "orbit x = 1, z = 0.25", NULL, SX_STAGE_QUICK, low);

    g_assert_cmpuint(low->slice->n_held, ==, 1);
    g_assert_cmpuint(low->slice->held[0].variable, ==, 2);
    g_assert_cmpfloat(low->slice->held[0].value, ==, 0.25);
    g_assert_true(isnan(low->slice->time));
    g_assert_cmpuint(low->nullclines->len, ==, 2);
    g_assert_cmpuint(low->arrows->len, >, 100);
    assert_passes(nullcline_of(middle, 0), &middle->plane, 0.5, 0.7);
    assert_passes(nullcline_of(low, 0), &low->plane, 0.25, 0.7);
    g_assert_true(moved->nullclines == low->nullclines);
}

static void
test_quantity_axis(void)
{
    g_autoptr(SxPortrait) portrait = portrait_for(
        CHAIN "view xi in [-3, 0], y\norbit z = 1\nslice z = 0.25", NULL, SX_STAGE_QUICK, NULL);

    g_assert_cmpuint(portrait->slice->n_held, ==, 1);
    assert_passes(nullcline_of(portrait, 0), &portrait->plane, log(0.25), 0.7);
}

static void
test_no_meaning(void)
{
    static const char *const texts[] = {CHAIN "view sum, y", CHAIN "view x, y, z"};

    for (guint i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autoptr(SxPortrait) sliced = portrait_for(CHAIN, NULL, SX_STAGE_QUICK, NULL);
        g_autoptr(SxPortrait) portrait = portrait_for(texts[i], NULL, SX_STAGE_QUICK, sliced);

        g_assert_null(portrait->slice);
        g_assert_cmpuint(portrait->arrows->len + portrait->nullclines->len, ==, 0);
    }
}

static void
test_moment(void)
{
    g_autoptr(SxPortrait) early = portrait_for(FORCED "moment 1", NULL, SX_STAGE_SLOW, NULL);
    g_autoptr(SxPortrait) late = portrait_for(FORCED "moment 3", NULL, SX_STAGE_SLOW, early);

    g_assert_cmpfloat(late->slice->time, ==, 3);
    g_assert_cmpuint(late->slice->n_held, ==, 0);
    assert_passes(nullcline_of(early, 0), &early->plane, 1, 0.5);
    assert_passes(nullcline_of(late, 0), &late->plane, 3, 0.5);
    g_assert_cmpuint(late->equilibria->len, ==, 0);
    g_assert_true(late->cycles == early->cycles);
}

static void
test_forcing_switched_off(void)
{
#define UNFORCED "x' = 1 + a cos(t) - x\ny' = -y\nparam a = 0\nvar x in [0, 4]\nvar y in [-1, 1]\n"
    static const char *const texts[] = {UNFORCED, UNFORCED "z' = -z"};

    for (guint i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autoptr(SxPortrait) portrait = portrait_for(texts[i], NULL, SX_STAGE_QUICK, NULL);

        g_assert_cmpuint(portrait->arrows->len, >, 100);
        assert_passes(nullcline_of(portrait, 0), &portrait->plane, 1, 0.5);
    }
}

static void
test_click_on_sums(void)
{
    g_autoptr(SxSystem) system =
        sx_test_system("a' = -a\nb' = -b\nc' = -c\nu' = -u\nv' = -v\nx = a + b + c\ny = u + v\n"
                       "var a in [0, 1]\nvar b in [0, 9]\nvar c in [0, 1]\nvar u in [0, 1]\n"
                       "var v in [0, 1]\nview x, y");
    g_autoptr(SxProjection) projection = projection_of(system);
    double state[] = {0.1, 0.3, 0, 0.9, 0.1};
    double expected[] = {0.5, 1.5, 0, 0.45, 0.05};

    g_assert_nonnull(sx_projection_describe_click(projection));
    g_assert_true(sx_projection_state(projection, (SxPoint){2, 0.5}, state));
    for (guint v = 0; v < G_N_ELEMENTS(state); v++)
        g_assert_cmpfloat_with_epsilon(state[v], expected[v], 1e-6);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/slice/hidden-variable", test_hidden_variable);
    g_test_add_func("/slice/quantity-axis", test_quantity_axis);
    g_test_add_func("/slice/no-meaning", test_no_meaning);
    g_test_add_func("/slice/moment", test_moment);
    g_test_add_func("/slice/click-on-sums", test_click_on_sums);
    g_test_add_func("/slice/forcing-switched-off", test_forcing_switched_off);
    return g_test_run();
}
