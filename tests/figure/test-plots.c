#include "figure/export.h"
#include "figure/layers/loci.h"
#include "figure/plots/diagram-view.h"
#include "figure/plots/space.h"
#include "figures.h"
#include "support/support.h"

#include <string.h>

#define FOLD "x' = a - x^2\nvar x in [-2, 2]\nparam a = 1 in [-1, 1]\nparam b = 2\n"
#define CUSP "x' = a + b x - x^3\nvar x in [-3, 3]\nparam a = 0 in [-1, 1], b = 0 in [-1, 2]\n"

static char *
exported_texts(SxPlot plot, const char *text)
{
    g_autoptr(SxSystem) system = sx_test_system(text);
    SxExport export = {SX_FORMAT_SVG, plot, 800, 600, .grid = 16};
    g_autofree char *svg = text_of(sx_export_render(&export, system, NULL, NULL));

    return svg_texts(svg);
}

static char *
exported_table(SxPlot plot, const char *text)
{
    g_autoptr(SxSystem) system = sx_test_system(text);

    return text_of(sx_export_tabulate(&(SxExport){.plot = plot, .grid = 4}, system, NULL, NULL));
}

static void
test_diagram(void)
{
    g_autoptr(SxPortrait) portrait = portrait_of(FOLD);
    const SxModel *model = sx_system_get_model(portrait->system);
    g_autoptr(SxDiagram) diagram =
        sx_diagram_new(portrait->system, sx_sweep_of_slider(model, 0), NULL);
    SxFigure figure = figure_of(SX_PLOT_BIFURCATION, portrait);
    SxPlane plane;

    figure.results.diagram = diagram;
    figure.captioned = TRUE;
    g_assert_true(says(&figure, "|b = 2|"));
    g_assert_false(says(&figure, "a = 1"));
    g_assert_true(says(&figure, "|stable equilibria|unstable equilibria|"));
    g_assert_true(has_layer(&figure, "points"));
    g_assert_true(shows_color(&figure, (SxPoint){0, 0}, figure.theme->alert));

    g_free(svg_of(&figure, &plane));
    SxBranchPlace place = sx_diagram_view_pick(&plane, diagram, -1, (SxPoint){0.25, -0.5});
    g_autofree SxSolution *picked =
        sx_branch_interpolate(diagram->branches->pdata[place.branch], place.position);
    g_assert_cmpfloat(place.distance, <, 1);
    g_assert_cmpfloat_with_epsilon(picked->coordinates[0], -0.5, 0.01);
}

static void
test_early_ends_are_named(void)
{
    static const char spring[] = "x' = y\ny' = -x\norbit x = 1\n";
    g_autofree char *endless = g_strconcat(spring, "time 1e12", NULL);
    g_autofree char *whole = exported_texts(SX_PLOT_TIME, spring);
    g_autofree char *plane = exported_texts(SX_PLOT_PHASE, endless);
    g_autofree char *blown = exported_texts(SX_PLOT_TIME, "x' = x^2\norbit x = 0.25");

    g_assert_null(strstr(whole, "an orbit"));
    g_assert_nonnull(strstr(plane, "an orbit runs out of steps"));
    g_assert_nonnull(strstr(blown, "an orbit escapes to infinity (t = 4)"));
}

/* The yield h (1 − h) is greatest at h = 1/2. */
static void
test_peak(void)
{
    g_autofree char *texts =
        exported_texts(SX_PLOT_BIFURCATION, "x' = x (1 - x) - Y\nY = h x\nvar x in [0, 1]\n"
                                            "param h = 0.1 in [0, 1.3]\ndiagram h, Y\n");

    g_assert_nonnull(strstr(texts, "|maximum 0.25 at h = 0.5|"));
}

static void
test_empty_diagram_says_why(void)
{
    g_autofree char *texts = exported_texts(SX_PLOT_BIFURCATION, "x' = a\nparam a = 1 in [1, 2]\n");

    g_assert_nonnull(strstr(texts, "No equilibrium"));
}

static void
test_regime_map(void)
{
    g_autofree char *texts = exported_texts(SX_PLOT_REGIMES, CUSP);

    /* Each letter stands in the legend and on the map. */
    g_assert_true(g_regex_match_simple("\\|A\\|.*\\|B\\|.*\\|A\\|B\\|", texts, 0, 0));
    g_assert_null(strstr(texts, "|C|"));
    g_assert_nonnull(strstr(texts, "|fold|"));
    g_assert_true(g_regex_match_simple("\\|[Cc]usp", texts, 0, 0));
}

/* The folds lie where 27 a² = 4 b³, and meet at the origin. */
static void
test_picking_loci(void)
{
    g_autoptr(SxSystem) system = sx_test_system(CUSP);
    g_auto(SxParameterResults) results =
        sx_export_get_results(&(SxExport){.plot = SX_PLOT_REGIMES, .grid = 8}, system, NULL);
    SxPlane plane = {{0, FALSE, {-1, 1}}, {1, FALSE, {-1, 2}}, 400, 300};

    sx_parameter_results_add_loci(&results, NULL);
    g_assert_cmpstr(sx_loci_pick(results.loci, &plane, (SxPoint){0, 0.01}, 5).name, ==, "Cusp");
    g_assert_cmpstr(sx_loci_pick(results.loci, &plane, (SxPoint){0.25, 0.75}, 5).name, ==, "fold");
    g_assert_null(sx_loci_pick(results.loci, &plane, (SxPoint){0, 1}, 5).name);
}

static void
test_tables(void)
{
    g_autofree char *orbits = exported_table(SX_PLOT_TIME, FOLD "orbit x = 0.5\n");
    g_autofree char *diagram = exported_table(SX_PLOT_BIFURCATION, FOLD);
    g_autofree char *regimes = exported_table(SX_PLOT_REGIMES, CUSP);
    g_auto(GStrv) rows = g_strsplit(regimes, "\n", -1);

    g_assert_true(g_str_has_prefix(orbits, "t,x\n0,0.5\n"));
    g_assert_true(g_str_has_prefix(diagram, "branch,kind,stability,point,a,period,x_min,x_max\n"));
    g_assert_nonnull(strstr(diagram, ",fold,"));
    g_assert_cmpuint(g_strv_length(rows), ==, 1 + 4 * 4 + 1);
    g_assert_cmpstr(rows[0], ==, "a,b,regime,description");
    g_assert_true(g_regex_match_simple("^-0.75,-0.625,[AB],\".+\"$", rows[1], 0, 0));
}

static void
test_missing_plots_are_refused(void)
{
    g_autoptr(SxSystem) system = sx_test_system("x' = -x\n");

    for (SxPlot plot = SX_PLOT_BIFURCATION; plot < SX_N_PLOTS; plot++) {
        g_autoptr(GError) of_figure = NULL;
        g_autoptr(GError) of_table = NULL;
        SxExport export = {SX_FORMAT_SVG, plot, 400, 300};

        g_assert_null(sx_export_render(&export, system, NULL, &of_figure));
        g_assert_error(of_figure, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED);
        g_assert_null(sx_export_tabulate(&export, system, NULL, &of_table));
        g_assert_error(of_table, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED);
    }
}

static void
test_space(void)
{
    g_autoptr(SxPortrait) portrait =
        portrait_of("x' = 1 - x\ny' = 2 - y\nz' = 3 - z\nvar x in [0, 4]\nvar y in [0, 4]\n"
                    "var z in [0, 4] \"height\"\nview x, y, z\norbit x = 4, y = 0, z = 0\n");
    g_auto(Picture) picture = picture_new(700, 600);
    SxFigure figure = figure_of(SX_PLOT_SPACE, portrait);
    g_autoptr(SxSpace) space = sx_space_new(portrait, sx_figure_draw(&figure, picture.cr, NULL));
    SxPoint rest = sx_space_project(space, sx_space_place(space, 0, (double[]){1, 2, 3}, NULL)).at;
    SxPoint way =
        sx_space_project(space, sx_space_place(space, 0, (double[]){2.5, 1, 1.5}, NULL)).at;

    g_assert_true(says(&figure, "|height, z|"));
    g_assert_true(picture_has_color(&picture, rest, figure.theme->ink));
    g_assert_cmpint(sx_space_pick(space, portrait, rest, 3).kind, ==, SX_ITEM_EQUILIBRIUM);
    g_assert_cmpint(sx_space_pick(space, portrait, way, 3).kind, ==, SX_ITEM_ORBIT);
    g_assert_cmpint(sx_space_pick(space, portrait, (SxPoint){0, 0}, 3).kind, ==, SX_ITEM_NONE);
}

static void
test_ghosts_in_space(void)
{
    g_autoptr(SxPortrait) portrait = portrait_of(
        "x' = 1\ny' = 0\nz' = a\nparam a = 0\nvar x in [0, 1]\nvar y in [0, 1]\nvar z in [0, 1]\n"
        "view x, y, z\norbit x = 0, y = 0.5, z = 0\ntime 1\nghost \"before\": a = 1\n");
    g_auto(Picture) picture = picture_new(700, 600);
    SxFigure figure = figure_of(SX_PLOT_SPACE, portrait);
    g_autoptr(SxSpace) space = sx_space_new(portrait, sx_figure_draw(&figure, picture.cr, NULL));
    SxPoint at =
        sx_space_project(space, sx_space_place(space, 0, (double[]){0.7, 0.5, 0.7}, NULL)).at;

    g_assert_true(says(&figure, "|before|"));
    g_assert_false(picture_has_color(&picture, at, figure.theme->paper));
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/plots/diagram", test_diagram);
    g_test_add_func("/plots/peak", test_peak);
    g_test_add_func("/plots/empty-diagram-says-why", test_empty_diagram_says_why);
    g_test_add_func("/plots/regime-map", test_regime_map);
    g_test_add_func("/plots/tables", test_tables);
    g_test_add_func("/plots/missing-plots-are-refused", test_missing_plots_are_refused);
    g_test_add_func("/plots/space", test_space);
    g_test_add_func("/plots/ghosts-in-space", test_ghosts_in_space);
    g_test_add_func("/plots/early-ends", test_early_ends_are_named);
    g_test_add_func("/plots/picking-loci", test_picking_loci);
    return g_test_run();
}
