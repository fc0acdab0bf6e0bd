#include "base/setup.h"
#include "planes.h"

static void
assert_drifts(const char *text, const SxPhaseLineSegment *expected, guint count)
{
    g_autoptr(SxPortrait) portrait = portrait_for(text, NULL, SX_STAGE_QUICK, NULL);

    g_assert_cmpuint(portrait->phase_line->len, ==, count);
    for (guint i = 0; i < count; i++) {
        SxPhaseLineSegment segment = g_array_index(portrait->phase_line, SxPhaseLineSegment, i);

        g_assert_cmpint(segment.direction, ==, expected[i].direction);
        g_assert_cmpfloat_with_epsilon(segment.range.lo, expected[i].range.lo, 0.005);
        g_assert_cmpfloat_with_epsilon(segment.range.hi, expected[i].range.hi, 0.005);
    }
}

static void
test_stretches(void)
{
    assert_drifts("x' = x (x - 1) (2 - x)\nvar x in [0, 3]",
                  (SxPhaseLineSegment[]){{{0, 1}, -1}, {{1, 2}, 1}, {{2, 3}, -1}}, 3);
    assert_drifts("x' = (x - 1)^2\nvar x in [0, 3]",
                  (SxPhaseLineSegment[]){{{0, 1}, 1}, {{1, 3}, 1}}, 2);
    assert_drifts("x' = 1/(x - 1)\nvar x in [0, 3]",
                  (SxPhaseLineSegment[]){{{0, 1}, -1}, {{1, 3}, 1}}, 2);
    assert_drifts("x' = sqrt(x - 1)\nvar x in [0, 3]", (SxPhaseLineSegment[]){{{1, 3}, 1}}, 1);
    assert_drifts("x' = x (1 - x)\nview x in [0.1, 10] log",
                  (SxPhaseLineSegment[]){{{-1, 0}, 1}, {{0, 1}, -1}}, 2);
}

static void
test_none(void)
{
    static const char *const texts[] = {"x' = t - x", "x' = y\ny' = -x"};

    for (guint i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autoptr(SxPortrait) portrait = portrait_for(texts[i], NULL, SX_STAGE_QUICK, NULL);
        g_assert_null(portrait->phase_line);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/phase-line/stretches", test_stretches);
    g_test_add_func("/phase-line/none", test_none);
    return g_test_run();
}
