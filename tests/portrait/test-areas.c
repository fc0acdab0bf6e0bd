#include "base/setup.h"
#include "planes.h"

#define BOX "\nvar x in [-4, 4]\nvar y in [-3, 3]\n"

static const SxRegionShape *
region_of(const SxPortrait *portrait, guint index)
{
    return portrait->regions->pdata[index];
}

static void
test_regions_in_a_projection(void)
{
    g_autoptr(SxPortrait) portrait =
        portrait_for("x' = 1\ny' = 1\nz' = 1\nregion \"a\": 1 <= x <= 2\n"
                     "region \"b\": x + z < 1\nregion \"c\": x > -5\nview x, y, z" BOX,
                     NULL, SX_STAGE_QUICK, NULL);

    g_assert_cmpuint(region_of(portrait, 0)->outline->len, ==, 1);
    sx_assert_close(length_of(region_of(portrait, 0)->boundary, &portrait->plane), 2 * HEIGHT,
                    1e-3);
    g_assert_cmpuint(region_of(portrait, 1)->outline->len, ==, 0);
    g_assert_cmpuint(region_of(portrait, 2)->outline->len, ==, 1);
    g_assert_cmpuint(region_of(portrait, 2)->boundary->len, ==, 0);
}

static void
test_leaks(void)
{
    static const struct {
        const char *text;
        double length; /* in pixels, a hundred a unit */
    } cases[] = {
        {"x' = 1\ny' = 0\nregion \"r\": x^2 + y^2 <= 1" BOX, 100 * G_PI},
        {"x' = -y\ny' = x\nregion \"r\": x^2/3 + y^2/3 <= 1.1" BOX, 0},
        {"x' = -x\ny' = -y\nregion \"r\": 0 <= x <= 1 and 0 <= y <= 2" BOX, 0},
        {"x' = y - 0.5\ny' = 0\nregion \"r\": 0 <= x <= 1 and 0 <= y <= 2" BOX, 200},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(SxPortrait) portrait = portrait_for(cases[i].text, NULL, SX_STAGE_QUICK, NULL);

        g_test_message("case %u", i);
        g_assert_cmpfloat(
            fabs(length_of(region_of(portrait, 0)->leaks, &portrait->plane) - cases[i].length), <=,
            0.02 * cases[i].length);
    }
}

static void
test_invariance_is_listed(void)
{
#define SINK "x' = -x\ny' = -y\nregion \"in\": x^2 + y^2 < 1" BOX
    g_autoptr(SxPortrait) one = portrait_for(SINK, NULL, SX_STAGE_DEEP, NULL);
    g_autoptr(SxPortrait) waiting =
        portrait_for(SINK "region \"out\": x > 1", NULL, SX_STAGE_QUICK, one);
    g_autoptr(SxPortrait) two = sx_portrait_advance(waiting, SX_STAGE_DEEP, NULL);

    g_assert_null(waiting->invariance);
    g_assert_cmpint(((SxInvariance *)two->invariance->pdata[0])->verdict, ==, SX_INVARIANCE_HOLDS);
    g_assert_cmpint(((SxInvariance *)two->invariance->pdata[1])->verdict, ==, SX_INVARIANCE_LEAKS);
}

/* V' = 2 y² (1 - x²) touches zero on y = 0, and the divergence is 1 - x². */
static void
test_candidates(void)
{
    g_autoptr(SxPortrait) portrait =
        portrait_for("x' = y\ny' = (1 - x^2) y - x\nlyapunov x^2 + y^2\ndulac 1" BOX, NULL,
                     SX_STAGE_QUICK, NULL);
    const SxSigns *both[] = {portrait->lyapunov, portrait->dulac};

    for (guint i = 0; i < 2; i++) {
        g_assert_false(both[i]->vanishes);
        g_assert_true(encloses(both[i]->negative.outline, 1.01, 2));
        g_assert_false(encloses(both[i]->negative.outline, 0.99, 2));
        g_assert_true(encloses(both[i]->positive.outline, -0.99, -0.1));
        sx_assert_close(length_of(both[i]->negative.boundary, &portrait->plane), 2 * HEIGHT, 1e-2);
    }
}

static void
test_signs_beyond_the_view_do_not_count(void)
{
    g_autoptr(SxPortrait) portrait =
        portrait_for("x' = x (1 - x - y/2)\ny' = y (1 - y - x/2)\ndulac 1/(x y)\n"
                     "var x in [0, 2]\nvar y in [0, 2]",
                     NULL, SX_STAGE_QUICK, NULL);

    g_assert_true(encloses(portrait->dulac->negative.outline, 0.01, 0.01));
    g_assert_cmpuint(portrait->dulac->positive.outline->len, ==, 0);
}

static void
test_first_integral_vanishes(void)
{
    g_autoptr(SxPortrait) portrait =
        portrait_for("x' = x (1.1 - y)\ny' = y (x - 0.7)\nlyapunov x - 0.7 ln(x) + y - 1.1 ln(y)\n"
                     "dulac 1/(x y)\nvar x in [0, 3]\nvar y in [0, 3]",
                     NULL, SX_STAGE_QUICK, NULL);

    g_assert_true(portrait->lyapunov->vanishes);
    g_assert_true(portrait->dulac->vanishes);
    g_assert_cmpuint(portrait->lyapunov->negative.outline->len, ==, 0);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/areas/regions-in-a-projection", test_regions_in_a_projection);
    g_test_add_func("/areas/leaks", test_leaks);
    g_test_add_func("/areas/invariance-is-listed", test_invariance_is_listed);
    g_test_add_func("/areas/candidates", test_candidates);
    g_test_add_func("/areas/signs-beyond-the-view", test_signs_beyond_the_view_do_not_count);
    g_test_add_func("/areas/first-integral-vanishes", test_first_integral_vanishes);
    return g_test_run();
}
