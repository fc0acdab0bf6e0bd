#include "base/setup.h"
#include "planes.h"

/* The basins meet on the line x = y/3. */
#define BISTABLE                                                                                   \
    "u = x - y/3\nx' = u - u^3 - y/3\ny' = -y\nvar x in [-2, 4]\nvar y in [-3, 3]\nshow basins\n"

static const SxBasin *
basin_of(const SxPortrait *portrait, guint index)
{
    return portrait->basins->basins->pdata[index];
}

static void
test_two_basins(void)
{
    g_autoptr(SxPortrait) portrait = portrait_for(BISTABLE, NULL, SX_STAGE_DEEP, NULL);
    const SxBasin *left = basin_of(portrait, 0);

    g_assert_cmpuint(portrait->basins->basins->len, ==, 2);
    sx_assert_close(left->attractor->state[0], -1, 1e-6);
    sx_assert_close(left->share, 1.0 / 3, 3e-3);
    for (int i = -29; i <= 29; i++) {
        g_assert_true(encloses(left->shape.outline, i / 30.0 - 0.015, i / 10.0));
        g_assert_true(encloses(basin_of(portrait, 1)->shape.outline, i / 30.0 + 0.015, i / 10.0));
    }
}

static void
test_rounds(void)
{
    g_autoptr(SxPortrait) slow = portrait_for(BISTABLE, NULL, SX_STAGE_SLOW, NULL);
    g_autoptr(SxPortrait) coarse = sx_portrait_refine(slow, SX_STAGE_DEEP, NULL);
    g_autoptr(SxPortrait) finer = sx_portrait_refine(coarse, SX_STAGE_DEEP, NULL);
    g_autoptr(SxPortrait) clicked =
        portrait_for(BISTABLE "orbit x = 1", NULL, SX_STAGE_SLOW, coarse);
    g_autoptr(SxPortrait) merged = sx_portrait_merge(clicked, finer);
    g_autoptr(SxPortrait) again = sx_portrait_merge(merged, coarse);

    g_assert_null(slow->basins);
    g_assert_false(sx_portrait_has_stage(finer, SX_STAGE_DEEP));
    g_assert_cmpfloat(coarse->basins->progress, <, finer->basins->progress);
    g_assert_true(again->basins == finer->basins);
    g_assert_true(sx_layer_set_is_empty(again->stale));
}

/* x falls by y/2 at most, to first order in its slow recovery. */
static void
test_persistence(void)
{
    g_autoptr(SxPortrait) portrait =
        portrait_for("x' = -y/2 + (2 - x)/1000\ny' = 1e-3 - y\nextinct x below 0.5\n"
                     "var x in [0, 2]\nvar y in [0, 2]\nshow persistence",
                     NULL, SX_STAGE_DEEP, NULL);
    const SxBasinMap *map = portrait->basins;

    sx_assert_close(map->persistent_share, 0.5, 0.02);
    g_assert_true(encloses(map->persistence.outline, 1.03, 1));
    g_assert_false(encloses(map->persistence.outline, 0.97, 1));
}

static void
test_slice(void)
{
#define SLICED                                                                                     \
    "u = x - z\nx' = u - u^3 - z\ny' = -y\nz' = -z\nshow basins\n"                                 \
    "var x in [-2, 2]\nvar y in [-2, 2]\nvar z in [-2, 2]\n"
    g_autoptr(SxPortrait) middle = portrait_for(SLICED, NULL, SX_STAGE_DEEP, NULL);
    g_autoptr(SxPortrait) high = portrait_for(SLICED "orbit z = 1", NULL, SX_STAGE_DEEP, middle);

    sx_assert_close(basin_of(middle, 0)->share, 0.5, 5e-3);
    sx_assert_close(basin_of(high, 0)->share, 0.75, 5e-3);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/basins/two-basins", test_two_basins);
    g_test_add_func("/basins/rounds", test_rounds);
    g_test_add_func("/basins/persistence", test_persistence);
    g_test_add_func("/basins/slice", test_slice);
    return g_test_run();
}
