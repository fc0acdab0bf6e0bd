/* Files as they were saved in each released format. */
#include "parse.h"

#include "io/file.h"

#include <math.h>

static char *
read_sample(const char *name)
{
    g_autofree char *path = g_test_build_filename(G_TEST_DIST, "lang", "format-1", name, NULL);
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autoptr(GError) error = NULL;
    char *text = sx_file_read_text(file, &error);
    g_assert_no_error(error);
    return text;
}

static void
test_model(void)
{
    g_autoptr(SxDocument) document = sx_test_parse_take(read_sample("every-statement.phase"));
    const SxVariable *variables = document->model.variables;

    g_assert_cmpstr(document->about, ==, "Two lines, joined.");
    g_assert_cmpuint(document->model.n_variables, ==, 4);
    sx_test_assert_tree(variables[0].noise[0].coefficient, "(* s x)");
    sx_test_assert_tree(variables[1].rate, "(- (* (* (if ?wet 2 1) (uptake x)) y) (* d y))");
    sx_test_assert_tree(variables[1].threshold, "(/ 1 N)");
    sx_test_assert_tree(variables[3].rate, "(- z1 z2)");
    sx_test_assert_tree(document->model.transitions[1].rate, "2");
    sx_test_assert_tree(document->model.jumps[0].changes[1].value, "(- (* 0.01 x))");
    sx_test_assert_tree(document->model.resets[0].condition, "(> x 5)");
    g_assert_cmpfloat(variables[0].range.hi, ==, 4);
    g_assert_cmpfloat(document->model.parameters[1].value, ==, 0.5);
    g_assert_true(document->model.parameters[2].log);
    g_assert_cmpfloat(document->model.period, ==, 2 * G_PI);
    g_assert_cmpfloat(document->model.individuals, ==, 1e6);
}

static void
test_settings(void)
{
    g_autoptr(SxDocument) document = sx_test_parse_take(read_sample("every-statement.phase"));

    g_assert_cmpfloat(document->portrait->view[0].range.lo, ==, -3);
    g_assert_cmpstr(
        sx_model_coordinate_label(&document->model, document->portrait->view[1].coordinate), ==,
        "all");
    g_assert_cmpfloat(document->portrait->camera.azimuth, ==, 30);
    g_assert_cmpfloat(document->study.starts[0].state[3], ==, 2);
    g_assert_cmpfloat(document->study.time, ==, 20);
    g_assert_cmpint(document->study.method.scheme, ==, SX_SCHEME_EULER);
    g_assert_cmpuint(document->study.seed, ==, 7);
    g_assert_cmpfloat(document->portrait->horizon, ==, 3);
    g_assert_cmpfloat(document->portrait->moment, ==, 1);
    g_assert_cmpfloat(document->portrait->slice[2], ==, 1.5);
    g_assert_cmpint(document->portrait->section.sense, ==, -1);
    sx_test_assert_tree(document->study.lyapunov, "(+ x y)");
    sx_test_assert_tree(document->study.dulac, "(/ 1 (* x y))");
    sx_test_assert_tree(document->study.contours[0], "(* x y)");
    g_assert_true(document->series->log);
    g_assert_cmpfloat(document->diagram->along.range.lo, ==, 0.1);
    g_assert_cmpuint(document->regimes->axes[1].parameter, ==, 1);
    g_assert_cmpstr(document->study.regions[0].label, ==, "Small");
    g_assert_cmpfloat(document->notes[0].at[1], ==, 4);
    g_assert_true(document->portrait->layers.has[SX_LAYER_PAST]);
    g_assert_false(document->portrait->layers.has[SX_LAYER_ARROWS]);
    g_assert_cmpstr(document->presets[0].name, ==, "Rich");
    g_assert_true(document->comparisons[0].ghost && document->comparisons[1].linked);
    g_assert_cmpstr(document->comparisons[1].label, ==, "Logistic growth");
    g_assert_cmpstr(document->comparisons[2].text, ==, "x' = -x\norbit x = 1");
    g_assert_cmpfloat(sx_data_set_get_column(document->data_sets, SX_DATA_TIME)[1], ==, 1);
    g_assert_true(isnan(sx_data_set_get_column(document->data_sets, 0)[1]));
}

static void
test_figures(void)
{
    g_autofree char *text = read_sample("figure.phase");
    sx_test_assert_text(read_sample("figure.png"), text);
    sx_test_assert_text(read_sample("figure.svg"), text);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/format/1/model", test_model);
    g_test_add_func("/format/1/settings", test_settings);
    g_test_add_func("/format/1/figures", test_figures);
    return g_test_run();
}
