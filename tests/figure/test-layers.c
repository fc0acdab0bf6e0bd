#include "figure/style.h"
#include "figures.h"

#define BISTABLE "x' = x - x^3\ny' = -y\nvar x in [-1.5, 2.5]\nvar y in [-1, 1]\nhide arrows\n"
#define DRIFT "x' = 1\ny' = a\nparam a = 0\nvar x in [0, 1]\nvar y in [0, 1]\nhide arrows\n"

static void
test_basins(void)
{
    g_autoptr(SxPortrait) portrait = portrait_of(BISTABLE "show basins\n");
    SxFigure figure = figure_of(SX_PLOT_PHASE, portrait);

    g_assert_true(says(&figure, "|to (−1, 0): 3"));
    g_assert_true(says(&figure, "|to (1, 0): 6"));
    for (guint i = 0; i < portrait->basins->basins->len; i++) {
        const SxBasin *basin = portrait->basins->basins->pdata[i];

        if (basin->share > 0.1)
            g_assert_true(shows_color(&figure, (SxPoint){basin->attractor->state[0] / 2, 0.5},
                                      sx_style_basin(figure.theme, figure.portrait, basin).fill));
    }
}

static void
test_phase_line(void)
{
    g_autoptr(SxPortrait) portrait = portrait_of("x' = x (1 - x)\nvar x in [-0.5, 1.5]\n");
    g_auto(Picture) picture = picture_new(700, 600);
    SxFigure figure = figure_of(SX_PLOT_PHASE, portrait);
    SxPlane plane;
    SxRect area = sx_figure_draw(&figure, picture.cr, &plane);
    SxPoint stable = near(area, &plane, (SxPoint){plane.x.range.hi, 1}, 24, 0);
    SxPoint unstable = near(area, &plane, (SxPoint){plane.x.range.hi, 0}, 22, 0);

    g_assert_true(picture_has_color(&picture, stable, figure.theme->ink));
    g_assert_true(picture_has_color(&picture, unstable, figure.theme->paper));
    g_assert_true(says(&figure, "|stable point|unstable point|"));
    g_assert_false(says(&figure, "nullcline"));
}

static void
test_slices_are_labelled(void)
{
    g_autoptr(SxPortrait) sliced = portrait_of("x' = z - x\ny' = -y\nz' = -z\nslice z = 0.25\n");
    g_autoptr(SxPortrait) moving = portrait_of("x' = sin(t) - x\ny' = -y\nmoment 2\n");
    SxFigure figure = figure_of(SX_PLOT_PHASE, sliced);

    g_assert_true(says(&figure, "|field at z = 0.25|"));
    figure.portrait = moving;
    g_assert_true(says(&figure, "|field at t = 2|"));
}

static void
test_sections(void)
{
    g_autoptr(SxPortrait) cut =
        portrait_of(DRIFT "orbit x = 0, y = 0.5\nsection x = 0.3 rising\nshow section\n");
    g_autoptr(SxPortrait) forced =
        portrait_of("x' = cos(t) - x\ny' = -y\nvar x in [-1, 1]\nvar y in [-1, 1]\nperiod 2 pi\n"
                    "orbit x = 0, y = 0.5\n");
    SxFigure figure = figure_of(SX_PLOT_PHASE, cut);

    g_assert_true(says(&figure, "|rises through x = 0.3|"));
    g_assert_true(shows_color(&figure, (SxPoint){0.3, 0.5}, figure.theme->alert));

    /* The periodic solution is (cos t + sin t) / 2. */
    figure.portrait = forced;
    g_assert_true(says(&figure, "|stable periodic solution|once a period|stable periodic point|"));
    g_assert_true(shows_color(&figure, (SxPoint){0.5, 0}, figure.theme->alert));
}

static void
test_ghosts(void)
{
    g_autoptr(SxPortrait) portrait =
        portrait_of(DRIFT "orbit x = 0, y = 0\ntime 1\nghost \"before\": a = 2\n");
    SxFigure figure = figure_of(SX_PLOT_PHASE, portrait);
    SxStyle style = sx_style_comparison(figure.theme, 0, TRUE, figure.theme->orbits[0]);
    SxPlane plane;

    g_assert_true(says(&figure, "|before|"));
    g_assert_true(shows_color(&figure, (SxPoint){0.25, 0.5}, style.line.color));

    figure.plot = SX_PLOT_TIME;
    g_free(svg_of(&figure, &plane));
    g_assert_true(says(&figure, "|before|"));
    g_assert_cmpfloat(plane.y.range.hi, >, 2);
}

static void
test_observations(void)
{
    g_autoptr(SxPortrait) portrait =
        portrait_of(DRIFT "data \"<Bay>\": t, x, y; 1, 0.2, 0.3; 400, 0.6, _\n");
    SxFigure figure = figure_of(SX_PLOT_PHASE, portrait);
    SxPlane plane;

    g_assert_true(says(&figure, "|<Bay>|"));
    g_assert_true(shows_color(&figure, (SxPoint){0.2, 0.3}, figure.theme->data[0]));

    figure.plot = SX_PLOT_TIME;
    g_free(svg_of(&figure, &plane));
    g_assert_cmpfloat(plane.x.range.hi, >=, 400);
}

static void
test_notes(void)
{
    g_autoptr(SxPortrait) portrait =
        portrait_of(DRIFT "orbit x = 0, y = 0\ntime 1\nnote \"a & b\" at y = 1, x = 1\n"
                          "note \"far\" at x = 2, y = 0\nnote \"late\" at t = 0.9, x = 0.5\n");
    SxFigure figure = figure_of(SX_PLOT_PHASE, portrait);

    g_assert_true(says(&figure, "|a & b|"));
    g_assert_false(says(&figure, "far") || says(&figure, "late"));
    figure.plot = SX_PLOT_TIME;
    g_assert_true(says(&figure, "|late|"));
    g_assert_false(says(&figure, "a & b"));
}

static void
test_nullclines_are_coloured_by_axis(void)
{
    g_autoptr(SxPortrait) portrait =
        portrait_of("a' = -a\nb' = 1 - b\nc' = 1 - c\nview c in [0, 2], b in [0, 2]\n");
    SxFigure figure = figure_of(SX_PLOT_PHASE, portrait);

    g_assert_true(shows_color(&figure, (SxPoint){1, 0.3}, figure.theme->variables[0]));
    g_assert_true(shows_color(&figure, (SxPoint){0.3, 1}, figure.theme->variables[1]));
    g_assert_cmpuint(sx_style_variable_rank(&portrait->plane, 3, 0), ==, 2);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/layers/basins", test_basins);
    g_test_add_func("/layers/phase-line", test_phase_line);
    g_test_add_func("/layers/slices-are-labelled", test_slices_are_labelled);
    g_test_add_func("/layers/sections", test_sections);
    g_test_add_func("/layers/ghosts", test_ghosts);
    g_test_add_func("/layers/observations", test_observations);
    g_test_add_func("/layers/notes", test_notes);
    g_test_add_func("/layers/nullclines-are-coloured-by-axis",
                    test_nullclines_are_coloured_by_axis);
    return g_test_run();
}
