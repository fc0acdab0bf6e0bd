#include "planes.h"
#include "solve/setup.h"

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
                     "region \"b\": x + z < 1\nregion \"c\": x > -5" BOX,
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

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_solve_setup();
    g_test_add_func("/areas/regions-in-a-projection", test_regions_in_a_projection);
    g_test_add_func("/areas/leaks", test_leaks);
    return g_test_run();
}
