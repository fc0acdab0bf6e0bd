#include "figure/figure.h"
#include "figure/symbol.h"
#include "figures.h"
#include "support/support.h"

#include <string.h>

/* A source at (0, 0), sinks at (3, 0) and (0, 2), and a saddle at (1, 1). */
#define COMPETITION                                                                                \
    "x' = x (3 - x - 2y)\ny' = y (2 - x - y)\n"                                                    \
    "var x in [0, 3.5] \"rabbits\"\nvar y in [0, 2.5] \"sheep\"\n"
#define OSCILLATOR "x' = y\ny' = (1 - x^2) y - x\nvar x in [-3, 3]\nvar y in [-3, 3]\n"

static void
test_markers_and_edges(void)
{
    g_autoptr(SxPortrait) portrait = portrait_of(COMPETITION "hide arrows\n");
    g_auto(Picture) picture = picture_new(700, 600);
    SxFigure figure = figure_of(SX_PLOT_PHASE, portrait);
    const SxTheme *theme = figure.theme;
    SxPlane plane;
    SxRect area = sx_figure_draw(&figure, picture.cr, &plane);
    const struct {
        SxPoint point;
        double dx;
        double dy;
        SxColor color;
    } probes[] = {
        {{1, 1}, -2, 0, theme->ink}, /* the saddle is half filled */
        {{1, 1}, 2, 0, theme->paper},
        {{0, 0}, -2, 1, theme->paper}, /* the source is open */
        {{3, 0}, 0, 3, theme->ink},    /* sinks are whole outside the frame */
        {{0, 2}, -3, 0, theme->ink},
        {{0, 0.7}, -0.5, 0, theme->variables[0]}, /* nullclines show on the edge */
        {{1.3, 0}, 0, 0.5, theme->variables[1]},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(probes); i++) {
        SxPoint at = near(area, &plane, probes[i].point, probes[i].dx, probes[i].dy);
        g_assert_true(picture_has_color(&picture, at, probes[i].color));
    }
}

static void
test_manifolds_leave_nullclines_visible(void)
{
    g_autoptr(SxPortrait) portrait =
        portrait_of("x' = x (1 - y)\ny' = y (x - 1)\nvar x in [0, 3]\nvar y in [0, 3]\n");
    g_auto(Picture) picture = picture_new(700, 600);
    SxFigure figure = figure_of(SX_PLOT_PHASE, portrait);
    SxPlane plane;
    SxRect area = sx_figure_draw(&figure, picture.cr, &plane);

    g_assert_true(says(&figure, "|stable manifold|"));
    g_assert_true(picture_has_color(&picture, near(area, &plane, (SxPoint){0, 0.2}, 0.5, 0),
                                    figure.theme->variables[0]));
}

static void
test_area_holds_still_at_any_zoom(void)
{
    static const SxRange ranges[] = {{0, 1}, {-1e12, 1e12}, {1, 1 + 1e-12}, {0, 1e-300}, {5, 5}};
    static const SxPoint sizes[] = {{700, 600}, {1200, 500}, {300, 300}, {1, 1}};
    g_autoptr(SxPortrait) portrait = portrait_of(COMPETITION "orbit x = 3, y = 2\n");
    SxFigure figure = figure_of(SX_PLOT_PHASE, portrait);
    SxPlane view = portrait->plane;

    figure.view = &view;
    for (gsize i = 0; i < G_N_ELEMENTS(ranges) * G_N_ELEMENTS(sizes); i++) {
        view.x.range = view.y.range = ranges[i % G_N_ELEMENTS(ranges)];
        figure.width = sizes[i / G_N_ELEMENTS(ranges)].x;
        figure.height = sizes[i / G_N_ELEMENTS(ranges)].y;

        g_auto(Picture) picture = picture_new(50, 50);
        SxRect promised = sx_figure_plot_area(portrait->system, figure.width, figure.height, FALSE);
        SxRect area = sx_figure_draw(&figure, picture.cr, NULL);

        g_assert_true(area.x == promised.x && area.y == promised.y);
        g_assert_true(area.width == promised.width && area.height == promised.height);
        g_assert_cmpfloat(fmin(area.width, area.height), >, 0);
        g_assert_false(says(&figure, "nan"));
    }
}

static void
test_legend_lists_what_is_shown(void)
{
    g_autoptr(SxPortrait) portrait = portrait_of(COMPETITION);
    g_autoptr(SxPortrait) bare = portrait_of(COMPETITION "hide nullclines\n");
    SxFigure figure = figure_of(SX_PLOT_PHASE, portrait);
    SxPlane view = portrait->plane;

    g_assert_true(says(&figure, "|x-nullcline|y-nullcline|stable manifold|unstable manifold|"
                                "stable node|unstable node|saddle|"));
    g_assert_true(says(&figure, "|rabbits, x|"));
    g_assert_false(says(&figure, "cycle"));
    g_assert_false(says(&figure, "orbit"));

    view.x.range = view.y.range = (SxRange){0.9, 1.1};
    figure.view = &view;
    g_assert_true(says(&figure, "|saddle|"));
    g_assert_false(says(&figure, "node"));

    figure.portrait = bare;
    g_assert_false(says(&figure, "nullcline"));
}

static void
test_deep_zooms_state_their_offset(void)
{
    g_autoptr(SxPortrait) portrait = portrait_of(COMPETITION "view x, y in [1.5, 1.5000005]\n");
    SxFigure figure = figure_of(SX_PLOT_PHASE, portrait);

    g_assert_true(says(&figure, "|sheep, y − 1.5 (×10−"));
}

static void
test_emphasis(void)
{
    g_autoptr(SxPortrait) portrait = portrait_of(OSCILLATOR "orbit x = 0.1, y = 0\n");
    SxFigure figure = figure_of(SX_PLOT_PHASE, portrait);
    g_autofree char *plain = svg_of(&figure, NULL);

    for (SxItemKind kind = SX_ITEM_ORBIT; kind <= SX_ITEM_CYCLE; kind++) {
        figure.hovered = (SxItem){kind, 0};
        figure.selected = (SxItem){kind, 7};
        g_autofree char *hovered = svg_of(&figure, NULL);
        figure.hovered.index = 7;
        g_autofree char *beyond = svg_of(&figure, NULL);
        figure.selected.index = 0;
        g_autofree char *selected = svg_of(&figure, NULL);

        g_assert_true(g_str_equal(beyond, plain));
        g_assert_false(g_str_equal(hovered, plain));
        g_assert_false(g_str_equal(selected, plain) || g_str_equal(selected, hovered));
    }
}

static void
test_eigenvectors_of_the_selected(void)
{
    g_autoptr(SxPortrait) portrait = portrait_of("x' = y\ny' = x\nvar x in [-1, 1]\n"
                                                 "var y in [-4, 4]\nhide arrows, manifolds\n");
    g_auto(Picture) picture = picture_new(700, 600);
    SxFigure figure = figure_of(SX_PLOT_PHASE, portrait);
    SxPlane plane;

    figure.selected = (SxItem){SX_ITEM_EQUILIBRIUM, 0};

    SxRect area = sx_figure_draw(&figure, picture.cr, &plane);
    g_assert_true(picture_has_color(&picture, near(area, &plane, (SxPoint){0.1, 0.1}, 0, 0),
                                    figure.theme->unstable_manifold));
    g_assert_true(picture_has_color(&picture, near(area, &plane, (SxPoint){0.1, -0.1}, 0, 0),
                                    figure.theme->stable_manifold));
}

static void
test_unfinished_and_stale_portraits(void)
{
    g_autoptr(SxPortrait) old = portrait_of(OSCILLATOR "param a = 1\nq = a\n");
    g_autoptr(SxSystem) system = sx_test_system(OSCILLATOR "param a = 2\nq = a\n");
    g_autoptr(SxPortrait) empty = sx_portrait_new(system, &old->plane, 0, NULL);
    g_autoptr(SxPortrait) stale = sx_portrait_new(system, &old->plane, 0, old);
    SxFigure figure = figure_of(SX_PLOT_PHASE, old);
    g_autofree char *current = svg_of(&figure, NULL);

    figure.portrait = stale;
    g_autofree char *dimmed = svg_of(&figure, NULL);
    g_assert_null(strstr(current, "opacity"));
    g_assert_nonnull(strstr(dimmed, "stroke-opacity"));

    figure.portrait = empty;
    figure.selected = (SxItem){SX_ITEM_CYCLE, 0};
    g_assert_false(says(&figure, "nullcline"));
    figure.plot = SX_PLOT_TIME;
    g_assert_true(says(&figure, "|time, t|"));
}

static void
test_time_plot_subjects(void)
{
    g_autoptr(SxPortrait) portrait =
        portrait_of(OSCILLATOR "orbit x = 0.1, y = 0\norbit x = 9, y = 0\ntime 30\n");
    SxFigure figure = figure_of(SX_PLOT_TIME, portrait);
    SxPlane plane;

    g_free(svg_of(&figure, &plane));
    g_assert_cmpuint(plane.x.coordinate, ==, SX_COORDINATE_TIME);
    g_assert_cmpfloat(plane.x.range.hi, ==, 30);
    g_assert_cmpfloat(plane.y.range.hi, >, 9);

    figure.selected = (SxItem){SX_ITEM_ORBIT, 0};
    g_free(svg_of(&figure, &plane));
    g_assert_cmpfloat_with_epsilon(plane.y.range.hi, 3, 0.3);

    figure.selected = (SxItem){SX_ITEM_CYCLE, 0};
    g_free(svg_of(&figure, &plane));
    sx_assert_close(plane.x.range.hi - plane.x.range.lo, 6.6632868593, 1e-5);
}

static void
test_time_plot_scales(void)
{
    g_autoptr(SxPortrait) tiny = portrait_of("x' = -x\ny' = -y/500\norbit x = 1, y = 1\ntime 1100\n"
                                             "view x in [1e-40, 1] log, y\n");
    g_autoptr(SxPortrait) unlike = portrait_of("x' = -x\ny' = -y\norbit x = 1, y = 1e9\ntime 5\n");
    SxFigure figure = figure_of(SX_PLOT_TIME, tiny);
    SxPlane plane;

    figure.height = 150;
    g_free(svg_of(&figure, &plane));
    g_assert_true(plane.y.log);
    g_assert_cmpfloat(plane.y.range.lo, <, -1100 / G_LN10);
    g_assert_cmpfloat(plane.height, >, 100);
    g_assert_true(says(&figure, "|10−400|"));

    figure.portrait = unlike;
    g_free(svg_of(&figure, &plane));
    g_assert_cmpfloat(plane.y.range.hi, <, 2);
    g_assert_true(says(&figure, "|y (×10"));
}

static void
test_thumbnail_and_symbols(void)
{
    g_autoptr(SxPortrait) portrait = portrait_of(OSCILLATOR "orbit x = 0.1, y = 0\n");
    g_auto(Picture) thumbnail = picture_new(160, 120);
    SxFigure figure = {SX_PLOT_PHASE, portrait, sx_theme_get(FALSE), 160, 120};

    sx_figure_draw_thumbnail(&figure, thumbnail.cr);
    g_assert_cmpfloat(picture_ink(&thumbnail).width, >, 145);

    for (SxItemKind kind = SX_ITEM_ORBIT; kind <= SX_ITEM_CYCLE; kind++) {
        g_auto(Picture) symbol = picture_new(24, 16);

        sx_symbol_draw(symbol.cr, portrait, (SxItem){kind, 1}, figure.theme, 24, 16);
        g_assert_cmpfloat(picture_ink(&symbol).width, ==, 0);
        sx_symbol_draw(symbol.cr, portrait, (SxItem){kind, 0}, figure.theme, 24, 16);

        SxRect ink = picture_ink(&symbol);
        g_assert_cmpfloat_with_epsilon(ink.x + ink.width / 2, 12, 1);
        g_assert_cmpfloat_with_epsilon(ink.y + ink.height / 2, 8, 1);
    }
}

static void
test_caption_gives_fractions(void)
{
    g_autoptr(SxPortrait) portrait = portrait_of(OSCILLATOR "param a = -8/3, b = 1/4, c = pi\n");
    SxFigure figure = figure_of(SX_PLOT_PHASE, portrait);

    figure.captioned = TRUE;
    g_assert_true(says(&figure, "−8/3,") && says(&figure, "0.25,") && says(&figure, "3.14159"));
}

static void
test_low_panes_keep_their_labels(void)
{
    g_autoptr(SxPortrait) portrait = portrait_of(COMPETITION "orbit x = 3, y = 2\ntime 100\n");
    SxFigure figure = {SX_PLOT_TIME, portrait, sx_theme_get(FALSE), 400, 180};

    g_assert_true(says(&figure, "|80|100|t|"));
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/figure/markers-and-edges", test_markers_and_edges);
    g_test_add_func("/figure/manifolds-leave-nullclines-visible",
                    test_manifolds_leave_nullclines_visible);
    g_test_add_func("/figure/area-holds-still-at-any-zoom", test_area_holds_still_at_any_zoom);
    g_test_add_func("/figure/legend-lists-what-is-shown", test_legend_lists_what_is_shown);
    g_test_add_func("/figure/deep-zooms-state-their-offset", test_deep_zooms_state_their_offset);
    g_test_add_func("/figure/emphasis", test_emphasis);
    g_test_add_func("/figure/eigenvectors-of-the-selected", test_eigenvectors_of_the_selected);
    g_test_add_func("/figure/unfinished-and-stale-portraits", test_unfinished_and_stale_portraits);
    g_test_add_func("/figure/time-plot-subjects", test_time_plot_subjects);
    g_test_add_func("/figure/time-plot-scales", test_time_plot_scales);
    g_test_add_func("/figure/thumbnail-and-symbols", test_thumbnail_and_symbols);
    g_test_add_func("/figure/caption-gives-fractions", test_caption_gives_fractions);
    g_test_add_func("/figure/low-panes-keep-their-labels", test_low_panes_keep_their_labels);
    return g_test_run();
}
