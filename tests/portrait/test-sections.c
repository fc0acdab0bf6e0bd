#include "base/setup.h"
#include "planes.h"

/* x = cos t and z = −sin t, while y decays. */
#define HELIX "x' = z\ny' = -y/10\nz' = -x\norbit x = 1, y = 1\ntime 20\nshow section\n"

/* The periodic solution is (cos t + sin t)/2. */
#define FORCED "x' = cos(t) - x\nperiod 2 pi\nvar x in [-2, 2]\norbit x = 1.5\ntime 20\n"

static const SxSectionHits *
hits_of(const SxSectionMap *section, guint index)
{
    return section->hits->pdata[index];
}

static void
test_cut(void)
{
    g_autoptr(SxPortrait) suggested = portrait_for(HELIX, NULL, SX_STAGE_DEEP, NULL);
    g_autoptr(SxPortrait) chosen =
        portrait_for(HELIX "section z = 0.5 falling", NULL, SX_STAGE_DEEP, suggested);
    const GArray *points = hits_of(chosen->section, 0)->points;

    g_assert_cmpuint(suggested->section->cut.coordinate, ==, 2);
    sx_assert_close(point_of(hits_of(suggested->section, 0)->points, 0).x, -1, 1e-6);
    g_assert_cmpuint(points->len, ==, 3);
    for (guint i = 0; i < points->len; i++) {
        sx_assert_close(point_of(points, i).x, sqrt(0.75), 1e-6);
        sx_assert_close(point_of(points, i).y, exp(-(11.0 / 6 + 2 * i) * G_PI / 10), 1e-6);
    }
    g_assert_null(chosen->strobe);
}

static void
test_strobe(void)
{
    g_autoptr(SxPortrait) portrait = portrait_for(FORCED, NULL, SX_STAGE_DEEP, NULL);
    const SxSectionHits *orbit = hits_of(portrait->strobe, 0);
    const SxSectionHits *periodic = hits_of(portrait->strobe, 1);

    g_assert_cmpuint(orbit->points->len, ==, 4);
    sx_assert_close(point_of(orbit->points, 1).y, 0.5 + exp(-2 * G_PI), 1e-6);
    g_assert_cmpint(periodic->trajectory, ==, -1);
    g_assert_true(periodic->stable);
    g_assert_cmpuint(periodic->points->len, ==, 1);
    sx_assert_close(point_of(periodic->points, 0).y, 0.5, 1e-6);
    for (int t = 0; t <= 20; t++)
        assert_passes(portrait->cycle_curves->pdata[0], &portrait->plane, t, (cos(t) + sin(t)) / 2);
}

static void
test_exponents(void)
{
    g_autoptr(SxPortrait) portrait =
        portrait_for("x' = -x\ny' = -2 y\nz' = -3 z\norbit x = 1\norbit y = 1\ntime 50", NULL,
                     SX_STAGE_DEEP, NULL);
    g_autoptr(SxPortrait) figure =
        sx_portrait_compute(portrait->system, &portrait->plane, 0, 0, NULL);

    g_assert_cmpuint(portrait->exponents->len, ==, 2);
    for (guint i = 0; i < 3; i++)
        sx_assert_close(((const SxLyapunov *)portrait->exponents->pdata[0])->rates[i], -1.0 - i,
                        0.02);
    g_assert_null(figure->exponents);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/sections/cut", test_cut);
    g_test_add_func("/sections/strobe", test_strobe);
    g_test_add_func("/sections/exponents", test_exponents);
    return g_test_run();
}
