#include "figure/export.h"
#include "figure/layers/cloud.h"
#include "figure/plots/series.h"
#include "figures.h"
#include "support/support.h"

#include <string.h>

/* Two Ornstein–Uhlenbeck processes round (1, 2), each with a deviation of 0.1. */
#define DIFFUSION                                                                                  \
    "dx = 2 (1 - x) dt + 0.2 dW1\ndy = 2 (2 - y) dt + 0.2 dW2\nvar x in [0, 3]\n"                  \
    "var y in [0, 3]\norbit x = 1, y = 2\ntime 4\nhide arrows, nullclines, equilibria\n"

/* One individual, which outlives t with the probability exp(−t). */
#define DEATH "jump at n: n -= 1\nvar n in [0, 2]\norbit n = 1\ntime 2\n"

static void
test_paths_and_twins(void)
{
    g_autoptr(SxPortrait) portrait = portrait_of(DIFFUSION "orbit x = 2.5, y = 0.5\n");
    SxFigure figure = figure_of(SX_PLOT_PHASE, portrait);

    g_assert_true(says(&figure, "|sample paths|without noise|"));
    figure.plot = SX_PLOT_TIME;
    g_assert_true(says(&figure, "|without noise|"));
}

static void
test_density(void)
{
    g_autoptr(SxPortrait) portrait = portrait_of(DIFFUSION "show density\nhide orbits, twins\n");
    SxFigure figure = figure_of(SX_PLOT_PHASE, portrait);
    SxColor paper = figure.theme->paper;

    g_assert_false(shows_color(&figure, (SxPoint){1, 2}, paper));
    g_assert_true(shows_color(&figure, (SxPoint){2, 1}, paper));

    /* The marginals, outside the frame. */
    g_assert_false(shows_color(&figure, (SxPoint){1, 3.1}, paper));
    g_assert_true(shows_color(&figure, (SxPoint){2, 3.1}, paper));
    g_assert_false(shows_color(&figure, (SxPoint){3.08, 2}, paper));
    g_assert_true(shows_color(&figure, (SxPoint){3.08, 1}, paper));
}

static void
test_cloud(void)
{
    g_autoptr(SxPortrait) portrait = portrait_of(DIFFUSION "show cloud\nmoment 3\n");
    SxFigure figure = figure_of(SX_PLOT_PHASE, portrait);

    g_assert_true(says(&figure, "|paths at t = 3|"));
    g_assert_true(has_layer(&figure, "cloud"));
    figure.cloud_moves = TRUE;
    g_assert_false(has_layer(&figure, "cloud"));
}

static void
test_bands(void)
{
    g_autoptr(SxPortrait) portrait = portrait_of(DIFFUSION "show bands\nhide twins\n");
    SxFigure figure = figure_of(SX_PLOT_TIME, portrait);

    g_assert_true(says(&figure, "|median|"));
    g_assert_false(shows_color(&figure, (SxPoint){3, 1.03}, figure.theme->paper));
    g_assert_true(shows_color(&figure, (SxPoint){3, 1.5}, figure.theme->paper));
}

static void
test_bands_leave_out_the_transient(void)
{
    g_autoptr(SxPortrait) portrait =
        portrait_of("dx = -x dt + 0.1 dW\norbit x = 100\ntime 20\ntransient 10\nshow bands\n");
    SxFigure figure = figure_of(SX_PLOT_TIME, portrait);

    g_assert_cmpfloat(sx_series_choose(&figure).scales[0].range.hi, <, 1);
}

static void
test_cloud_leaves_out_the_transient(void)
{
    g_autoptr(SxPortrait) portrait = portrait_of(
        "dx = -x dt + 0.1 dW\norbit x = 100\ntime 20\ntransient 15\nmoment 1\nshow cloud\n");

    g_assert_cmpfloat(sx_cloud_still_time(portrait), ==, 15);
    g_assert_cmpfloat(fabs(*sx_snapshots_state(portrait->spread->snapshots, 0, 0)), <, 1);
}

static void
test_environments(void)
{
    g_autoptr(SxPortrait) portrait =
        portrait_of("x' = (if wet then 2 else 1) - x\ny' = (if wet then 1 else 2) - 2y\n"
                    "switch wet -> dry at 1\nswitch dry -> wet at 1\nvar x in [0, 3]\n"
                    "var y in [0, 3]\norbit x = 0.5, y = 2\ntime 20\n");
    SxFigure figure = figure_of(SX_PLOT_PHASE, portrait);

    g_assert_true(says(&figure, "|wet|dry|") && says(&figure, "|field while wet|"));
    g_assert_true(shows_color(&figure, (SxPoint){2, 0.5}, figure.theme->states[0]));
    g_assert_true(shows_color(&figure, (SxPoint){1, 1}, figure.theme->states[1]));
    figure.plot = SX_PLOT_TIME;
    g_assert_true(has_layer(&figure, "environment"));
}

static void
test_survival(void)
{
    g_autoptr(SxSystem) system = sx_test_system(DEATH);
    SxExport export = {SX_FORMAT_SVG, SX_PLOT_SURVIVAL, 600, 400};
    g_autofree char *svg = text_of(sx_export_render(&export, system, NULL, NULL));
    g_autofree char *texts = svg_texts(svg);
    g_autofree char *table = text_of(sx_export_tabulate(&export, system, NULL, NULL));

    g_assert_true(g_regex_match_simple("\\|n: 1[2-5]%\\|", texts, 0, 0));
    g_assert_true(g_str_has_prefix(table, "t,n,n_low,n_high\n0,1,"));
    g_assert_cmpfloat_with_epsilon(g_ascii_strtod(strstr(table, "\n1,") + 3, NULL), exp(-1), 0.03);
}

/* The paths end where x first passes 1, as half of them have by t = 2.2. */
static void
test_lost_paths(void)
{
    g_autoptr(SxPortrait) portrait =
        portrait_of("dx = dW\ny' = sqrt(1 - x)\nextinct y below -1\norbit x = 0\ntime 2.2\n"
                    "show bands, cloud, survival\n");
    const SxBand *band = sx_spread_find_band(portrait->spread, 0);
    const SxPlot plots[] = {SX_PLOT_PHASE, SX_PLOT_TIME, SX_PLOT_SURVIVAL};

    g_assert_false(isnan(band->quantiles[10][2]));
    g_assert_true(isnan(band->quantiles[100][2]));
    g_assert_cmpfloat_with_epsilon(sx_snapshots_get_lost(portrait->spread->snapshots, 2.2), 0.5,
                                   0.05);
    for (guint k = 0; k < G_N_ELEMENTS(plots); k++) {
        SxFigure figure = figure_of(plots[k], portrait);

        g_assert_true(says(&figure, "|paths ended: "));
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/noise/paths-and-twins", test_paths_and_twins);
    g_test_add_func("/noise/density", test_density);
    g_test_add_func("/noise/cloud", test_cloud);
    g_test_add_func("/noise/bands", test_bands);
    g_test_add_func("/noise/bands-leave-out-the-transient", test_bands_leave_out_the_transient);
    g_test_add_func("/noise/cloud-leaves-out-the-transient", test_cloud_leaves_out_the_transient);
    g_test_add_func("/noise/environments", test_environments);
    g_test_add_func("/noise/survival", test_survival);
    g_test_add_func("/noise/lost-paths", test_lost_paths);
    return g_test_run();
}
