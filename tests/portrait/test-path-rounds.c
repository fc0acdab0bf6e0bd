#include "base/setup.h"
#include "planes.h"

/* Ornstein and Uhlenbeck's process: in the long run x and y are normal, with deviations ½ and ¼. */
#define NORMAL                                                                                     \
    "dx = -2 x dt + 1 dW1\ndy = -2 y dt + 0.5 dW2\nvar x in [-2, 2]\nvar y in [-1, 2]\n"           \
    "orbit x = 1\ntime 8\nmethod euler step 0.01\n"

static SxPortrait *
figure_for(const char *text)
{
    g_autoptr(SxSystem) system = sx_test_system(text);
    SxPlane plane = sx_plane_from_document(system, 600, 450);

    return sx_portrait_compute(system, &plane, 0, 0, NULL);
}

static void
test_bands(void)
{
    static const double scores[SX_BAND_LEVELS] = {-1.6449, -0.6745, 0, 0.6745, 1.6449};
    g_autoptr(SxPortrait) portrait = figure_for(NORMAL "show bands");
    const SxSnapshots *snapshots = portrait->spread->snapshots;
    const SxBand *band = sx_spread_find_band(portrait->spread, 0);

    g_assert_cmpuint(snapshots->n_paths, >=, 1900);
    g_assert_null(portrait->risk);
    for (guint frame = 0; frame < snapshots->n_frames; frame += 25) {
        double decay = exp(-2 * sx_snapshots_time(snapshots, frame));

        for (guint k = 0; k < SX_BAND_LEVELS; k++)
            g_assert_cmpfloat_with_epsilon(band->quantiles[frame][k],
                                           decay + scores[k] * sqrt(1 - decay * decay) / 2, 0.09);
    }
}

static void
test_cloud_serves_the_bands(void)
{
    g_autoptr(SxPortrait) cloud = portrait_for(NORMAL "show cloud", NULL, SX_STAGE_DEEP, NULL);
    g_autoptr(SxPortrait) bands = portrait_for(NORMAL "show bands", NULL, SX_STAGE_DEEP, cloud);
    g_autoptr(SxProjection) projection = projection_of(cloud->system);
    g_autoptr(GArray) points = sx_spread_place(cloud->spread, 0.25, projection, NULL);
    double mean = 0;

    for (guint i = 0; i < points->len; i++)
        mean += point_of(points, i).x / points->len;
    g_assert_cmpfloat_with_epsilon(mean, exp(-0.5), 0.03);
    g_assert_cmpuint(cloud->spread->n_bands, ==, 0);
    g_assert_cmpuint(bands->spread->n_bands, ==, 2);
    g_assert_true(bands->spread->snapshots == cloud->spread->snapshots);
}

static double
centre_of(SxRange range, guint index, guint count)
{
    return range.lo + (range.hi - range.lo) * (index + 0.5) / count;
}

static void
test_density(void)
{
    g_autoptr(SxPortrait) portrait = figure_for(NORMAL "show density");
    const SxDensity *density = portrait->density;

    g_assert_cmpfloat(density->progress, ==, 1);
    g_assert_cmpfloat(density->lost + density->outside, <, 1e-3);
    for (guint row = 0; row < density->rows; row++) {
        double across = exp(-8 * pow(centre_of(density->y, row, density->rows), 2));

        g_assert_cmpfloat_with_epsilon(density->marginals[1][row], across, 0.04);
        for (guint column = 0; column < density->columns; column++) {
            double along = exp(-2 * pow(centre_of(density->x, column, density->columns), 2));

            g_assert_cmpfloat_with_epsilon(density->marginals[0][column], along, 0.04);
            g_assert_cmpfloat_with_epsilon(density->cells[row * density->columns + column],
                                           along * across, 0.15);
        }
    }
}

/* Half of the paths stay within a cell, and the others spread round (1, 0). */
static void
test_spike_leaves_the_rest_visible(void)
{
    g_autoptr(SxPortrait) portrait = figure_for(
        "dx = (4 x - 4 x^3) dt + (if x > -0.3 then 0.3 else 0.001) dW1\n"
        "dy = -4 y dt + (if x > -0.3 then 0.5 else 0.001) dW2\nvar x in [-2, 2]\nvar y in [-1, 1]\n"
        "orbit x = 0\ntime 6\nmethod euler step 0.02\nshow density");
    const SxDensity *density = portrait->density;

    g_assert_cmpfloat(
        density->cells[density->rows / 2 * density->columns + density->columns * 3 / 4], >, 0.1);
}

/* The paths rest at 0 or at 1 for all but a hundredth of the time. */
static void
test_two_spikes_leave_the_way_visible(void)
{
    g_autoptr(SxPortrait) portrait = figure_for(
        "switch a -> b at 1\nswitch b -> a at 1\nx' = 500 ((if a then 0 else 1) - x)\ny' = -y\n"
        "view x in [-0.5, 1.5], y in [-1, 1]\norbit x = 0, y = 0\ntime 1\nshow density");
    const SxDensity *density = portrait->density;

    g_assert_cmpfloat(density->cells[density->rows / 2 * density->columns + density->columns / 2],
                      >, 0.01);
}

/* One individual that dies at the rate ½. */
static void
test_risk(void)
{
    g_autoptr(SxPortrait) portrait =
        portrait_for("jump at x/2: x -= 1\nvar x in [0, 2]\norbit x = 1\ntime 2\nshow density",
                     NULL, SX_STAGE_DEEP, NULL);
    const SxEnsemble *ensemble = portrait->risk->ensemble;
    SxShare share = sx_ensemble_get_extinct(ensemble, 0, SX_SURVIVAL_INTERVALS);

    g_assert_cmpuint(ensemble->paths, >, 9000);
    g_assert_cmpfloat_with_epsilon(share.value, 1 - exp(-1), 4 * share.error);
    g_assert_cmpfloat_with_epsilon(portrait->density->lost, 1 - 2 * (exp(-0.5) - exp(-1)), 0.02);
}

static void
test_problem(void)
{
    g_autoptr(SxPortrait) portrait =
        portrait_for("jump at 2.5 - x: x += 1\norbit x = 0\ntime 50\nshow cloud, density", NULL,
                     SX_STAGE_DEEP, NULL);

    g_assert_nonnull(portrait->risk->problem);
    g_assert_null(portrait->spread);
    g_assert_null(portrait->density);
}

static void
test_levy_areas(void)
{
#define CROSSED "dx = 1 dW1\norbit x = 0\ntime 1\nmethod milstein step 0.1\n"
    g_autoptr(SxPortrait) crossed = portrait_for(CROSSED "dy = x dW2", NULL, SX_STAGE_DEEP, NULL);
    g_autoptr(SxPortrait) apart = portrait_for(CROSSED "dy = y dW2", NULL, SX_STAGE_DEEP, NULL);

    g_assert_true(crossed->risk->lacks_levy_areas);
    g_assert_false(apart->risk->lacks_levy_areas);
}

static void
test_invasion(void)
{
#define GROWING "dx = x (r - x) dt + x dW\norbit x = 1\ntime 1\nparam r = "
    g_autoptr(SxPortrait) portrait = portrait_for(GROWING "0.3", NULL, SX_STAGE_DEEP, NULL);
    g_autoptr(SxPortrait) moved = portrait_for(GROWING "0.8", NULL, SX_STAGE_SLOW, portrait);

    g_assert_cmpfloat_with_epsilon(g_array_index(portrait->invasions, SxInvasion, 0).rate, -0.2,
                                   0.02);
    g_assert_false(portrait->stale_lists);
    g_assert_true(moved->stale_lists);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/path-rounds/bands", test_bands);
    g_test_add_func("/path-rounds/cloud-serves-the-bands", test_cloud_serves_the_bands);
    g_test_add_func("/path-rounds/density", test_density);
    g_test_add_func("/path-rounds/spike", test_spike_leaves_the_rest_visible);
    g_test_add_func("/path-rounds/risk", test_risk);
    g_test_add_func("/path-rounds/problem", test_problem);
    g_test_add_func("/path-rounds/invasion", test_invasion);
    g_test_add_func("/path-rounds/levy-areas", test_levy_areas);
    g_test_add_func("/path-rounds/two-spikes", test_two_spikes_leave_the_way_visible);
    return g_test_run();
}
