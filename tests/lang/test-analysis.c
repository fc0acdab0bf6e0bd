#include "parse.h"

#include "lang/edit/edit.h"

#include <math.h>

#define MODEL "x' = a\ny' = b\nq = x y\nparam a = 1 in [0, 2], b = 1 in [0.1, 10] log\n"

static void
test_defaults(void)
{
    g_autoptr(SxDocument) document = sx_test_parse(MODEL "time 50");
    g_assert_cmpfloat(document->model.individuals, ==, 0);
    g_assert_cmpfloat(document->portrait->horizon, ==, 5);
    g_assert_cmpfloat(document->portrait->camera.elevation, ==, 22);
    g_assert_false(document->diagram->written || document->regimes->written);
    g_assert_cmpfloat(document->diagram->along.range.hi, ==, 2);
    g_assert_cmpuint(document->regimes->axes[1].parameter, ==, 1);
    g_assert_true(document->regimes->axes[1].log);
}

static void
test_sections_and_notes(void)
{
    g_autoptr(SxDocument) document = sx_test_parse(
        MODEL "section y = 2 a both\nslice y = 3\nmoment pi\nnote \"Peak\" at t = 3, q = 0,5");
    g_assert_cmpuint(document->portrait->section.coordinate, ==, 1);
    g_assert_cmpfloat(document->portrait->section.level, ==, 2);
    g_assert_cmpint(document->portrait->section.sense, ==, 0);
    g_assert_true(isnan(document->portrait->slice[0]));
    g_assert_cmpfloat(document->portrait->slice[1], ==, 3);
    g_assert_cmpfloat(document->portrait->moment, ==, G_PI);
    g_assert_cmpstr(document->notes[0].text, ==, "Peak");
    g_assert_cmpint(document->notes[0].coordinates[0], ==, SX_DATA_TIME);
    g_assert_cmpint(document->notes[0].coordinates[1], ==, 2);
    g_assert_cmpfloat(document->notes[0].at[1], ==, 0.5);

    sx_test_refuse(MODEL "section a = 1", "5:9:", "neither a variable nor");
    sx_test_refuse(MODEL "note \"N\" x = 1", "5:10:", "at x = 1");
    sx_test_refuse(MODEL "note \"N\" at x = 1, x = 2", "5:20:", "two values");
}

static void
test_statements(void)
{
    g_autoptr(SxDocument) document = sx_test_parse(
        MODEL "individuals 1e6 b\nperiod pi\nhorizon 0\nlyapunov x^2\ndulac 1/q\n"
              "series q, x log\ndiagram b, period in [1, 100] log\nregimes b in [1, 2], a");
    g_assert_cmpfloat(document->model.individuals, ==, 1e6);
    g_assert_cmpfloat(document->model.period, ==, G_PI);
    g_assert_cmpfloat(document->portrait->horizon, ==, 0);
    sx_test_assert_tree(document->study.lyapunov, "(^ x 2)");
    sx_test_assert_tree(document->study.dulac, "(/ 1 $q)");
    g_assert_true(document->series->log && document->series->n_coordinates == 2);
    g_assert_cmpuint(document->series->coordinates[0], ==, 2);
    g_assert_true(document->diagram->period && document->diagram->along.log);
    g_assert_cmpfloat(document->diagram->value.range.hi, ==, 2);
    g_assert_false(document->regimes->axes[0].log);

    sx_test_refuse(MODEL "camera 0,91", "5:10:", "elevation");
    sx_test_refuse(MODEL "horizon -1", "5:9:", "negative");
    sx_test_refuse(MODEL "regimes a, a", "5:12:", "two axes");
    sx_test_refuse(MODEL "diagram x", "5:9:", "not a parameter");
    sx_test_refuse(MODEL "dulac 1\ndulac 2", "6:1:", "already");
}

static void
assert_adds(char *text, const char *line)
{
    g_autoptr(SxDocument) document = sx_test_parse_take(text);
    g_autofree char *expected = g_strconcat(MODEL, line, "\n", NULL);
    g_assert_cmpstr(document->text, ==, expected);
}

static void
test_edits(void)
{
    g_autoptr(SxDocument) document = sx_test_parse(MODEL);
    SxParameterAxis axes[] = {sx_model_slider_axis(&document->model, 1), {0, TRUE, TRUE, {1, 3}}};

    assert_adds(sx_edit_set_individuals(document, 1e9), "individuals 1e9");
    assert_adds(sx_edit_set_camera(document, (SxCamera){-30.5, 90}), "camera -30.5, 90");
    assert_adds(sx_edit_set_moment(document, 2.5), "moment 2.5");
    assert_adds(sx_edit_set_section(document, &(SxPoincareSection){1, 27, -1}),
                "section y = 27 falling");
    assert_adds(sx_edit_set_slice(document, (double[]){NAN, 2}), "slice y = 2");
    assert_adds(sx_edit_set_period(document, 12), "period 12");
    assert_adds(sx_edit_set_horizon(document, 0), "horizon 0");
    assert_adds(sx_edit_set_dulac(document, " 1/\nq # why"), "dulac 1/ q");
    assert_adds(sx_edit_set_series(document, &(SxSeriesPanel){.log = TRUE}), "series log");
    assert_adds(sx_edit_set_series(document, &(SxSeriesPanel){(guint[]){2, 0}, 2}), "series q, x");
    assert_adds(sx_edit_set_regimes(document, axes), "regimes b, a in [1, 3] log");
    assert_adds(sx_edit_set_diagram(document, &(SxDiagramPanel){.along = {1}, .value = {2, TRUE}}),
                "diagram b in [0.1, 10], q log");

    g_autoptr(SxDocument) tested = sx_test_parse_take(sx_edit_set_lyapunov(document, "x² + q"));
    sx_test_assert_text(sx_edit_get_lyapunov(tested), "x² + q");
    sx_test_assert_text(sx_edit_get_dulac(tested), "");
    sx_test_assert_text(sx_edit_set_lyapunov(tested, " "), MODEL);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/analysis/defaults", test_defaults);
    g_test_add_func("/analysis/statements", test_statements);
    g_test_add_func("/analysis/edits", test_edits);
    g_test_add_func("/analysis/sections-and-notes", test_sections_and_notes);
    return g_test_run();
}
