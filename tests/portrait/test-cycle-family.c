#include "base/setup.h"
#include "planes.h"

#define HOPF(a, b)                                                                                 \
    "param a = " #a " in [-1, 1]\nparam b = " #b "\nshow family\n"                                 \
    "x' = x (a - x^2 - y^2) - b y\ny' = y (a - x^2 - y^2) + b x\n"                                 \
    "var x in [-2, 2]\nvar y in [-2, 2]\n"

static void
test_members_are_spaced_by_shape(void)
{
    g_autoptr(SxPortrait) portrait = portrait_for(HOPF(0.5, 1), NULL, SX_STAGE_DEEP, NULL);
    const GPtrArray *family = portrait->family;

    g_assert_cmpuint(family->len, >=, 8);
    for (guint i = 0; i < family->len; i++) {
        const SxFamilyMember *member = family->pdata[i];
        double radius = sqrt(member->solution->value);

        assert_passes(member->curves, &portrait->plane, 0.6 * radius, -0.8 * radius);
        g_assert_cmpfloat_with_epsilon(radius, (i + 0.5) / family->len, 0.1);
    }
}

static void
test_outlasts_its_own_slider(void)
{
    g_autoptr(SxPortrait) first = portrait_for(HOPF(0.5, 1), NULL, SX_STAGE_DEEP, NULL);
    g_autoptr(SxPortrait) along = portrait_for(HOPF(0.7, 1), NULL, SX_STAGE_SLOW, first);
    g_autoptr(SxPortrait) across = portrait_for(HOPF(0.5, 2), NULL, SX_STAGE_SLOW, first);
    g_autoptr(SxPortrait) deep = sx_portrait_advance(along, SX_STAGE_DEEP, NULL);

    g_assert_true(sx_layer_set_is_empty(along->stale));
    g_assert_true(deep->diagram == first->diagram);
    g_assert_true(along->diagram == first->diagram);
    g_assert_true(sx_layer_set_equal(across->stale, (SxLayerSet){.has[SX_LAYER_FAMILY] = TRUE}));
}

static void
test_no_parameter(void)
{
    g_autoptr(SxPortrait) portrait =
        portrait_for("x' = y\ny' = -x\nshow family", NULL, SX_STAGE_DEEP, NULL);

    g_assert_null(portrait->diagram);
    g_assert_cmpuint(portrait->family->len, ==, 0);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/cycle-family/members-are-spaced-by-shape", test_members_are_spaced_by_shape);
    g_test_add_func("/cycle-family/outlasts-its-own-slider", test_outlasts_its_own_slider);
    g_test_add_func("/cycle-family/no-parameter", test_no_parameter);
    return g_test_run();
}
