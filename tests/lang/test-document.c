#include "parse.h"

#include <math.h>

#define assert_range(range, from, to)                                                              \
    G_STMT_START                                                                                   \
    {                                                                                              \
        g_assert_cmpfloat_with_epsilon((range).lo, from, 1e-12);                                   \
        g_assert_cmpfloat_with_epsilon((range).hi, to, 1e-12);                                     \
    }                                                                                              \
    G_STMT_END

static void
test_defaults(void)
{
    g_autoptr(SxDocument) document = sx_test_parse("x' = y\ny' = z\nz' = x");
    g_assert_cmpuint(document->model.n_variables, ==, 3);
    g_assert_null(document->title);
    g_assert_null(document->about);
    g_assert_false(document->model.variables[0].has_range);
    g_assert_null(document->model.variables[0].threshold);
    g_assert_cmpuint(document->portrait->n_view_axes, ==, 2);
    g_assert_cmpuint(document->portrait->view[1].coordinate, ==, 1);
    g_assert_false(document->study.has_time);
    g_assert_cmpfloat(document->study.time, ==, 100);
    g_assert_cmpint(document->study.method.scheme, ==, SX_SCHEME_ADAPTIVE);
    g_assert_true(sx_layer_set_equal(document->portrait->layers, sx_layer_defaults()));

    g_autoptr(SxDocument) single = sx_test_parse("x' = -x");
    g_assert_cmpuint(single->portrait->n_view_axes, ==, 1);
}

static void
test_equation_forms(void)
{
    static const char *const names[] = {"a", "b", "c", "x", "u1", "θ", "w", "żubr", "time", "S"};
    g_autoptr(SxDocument) document =
        sx_test_parse("\ufeffa' = 1,\r\ndb/dt = 1;\nc′ = 1\nẋ = 1\nu\u0307₁ = 1\ndθ / dt = 1\n"
                      "w’ = 1\nżubr' = 1\ntime' = 1\nṠ = 1\nview = 2\norbit(u,\n v) = u");

    g_assert_cmpuint(document->model.n_variables, ==, G_N_ELEMENTS(names));
    for (guint i = 0; i < G_N_ELEMENTS(names); i++)
        g_assert_cmpstr(document->model.variables[i].name, ==, names[i]);
    g_assert_cmpstr(document->model.functions[0].name, ==, "orbit");
    g_assert_cmpint(sx_document_find_coordinate(document, "view"), ==, G_N_ELEMENTS(names));
    g_assert_cmpint(sx_document_find_coordinate(document, "u₁"), ==, 4);
    g_assert_cmpint(sx_document_find_coordinate(document, "\xff"), ==, -1);
}

static void
test_texts(void)
{
    g_autoptr(SxDocument) document =
        sx_test_parse("title “A # sign”\nabout \"Say \\\"hi\\\",\"\nabout \"or “\\nu”.\"\n"
                      "x' = 1\nvar x „Beute“");
    g_assert_cmpstr(document->title, ==, "A # sign");
    g_assert_cmpstr(document->about, ==, "Say \"hi\", or “\\nu”.");
    g_assert_cmpstr(sx_model_coordinate_label(&document->model, 0), ==, "Beute");
}

static void
test_parameters(void)
{
    static const struct {
        const char *text;
        double value;
        SxRange range;
        gboolean log;
    } cases[] = {
        {"1/4 in [0, 2 pi]", 0.25, {0, 2 * G_PI}},
        {"0,5 in [0,5]", 0.5, {0, 5}},
        {"0,5 in [0,25, 1,5]", 0.5, {0.25, 1.5}},
        {"0,5 ∈ [0,25;1,5]", 0.5, {0.25, 1.5}},
        {"3 in [0, 1]", 3, {0, 3}},
        {"1 in [0.1, 10] log \"rate\"", 1, {0.1, 10}, TRUE},
        {"0 in [0.1, 10] log", 0, {0, 10}},
        {"2 log(e)", 2, {0, 5}},
        {"0.3", 0.3, {0, 1}},
        {"-7", -7, {-20, 20}},
        {"0", 0, {-1, 1}},
        {"0.2 log", 0.2, {0.001, 10}, TRUE},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(SxDocument) document = sx_test_parse_take(
            g_strconcat("x' = a b\nparam a = ", cases[i].text, ",\n b = 1,5", NULL));
        g_assert_cmpfloat(document->model.parameters[0].value, ==, cases[i].value);
        assert_range(document->model.parameters[0].range, cases[i].range.lo, cases[i].range.hi);
        g_assert_cmpint(document->model.parameters[0].log, ==, cases[i].log);
        g_assert_cmpint(sx_document_find_parameter(document, "b"), ==, 1);
        g_assert_cmpfloat(document->model.parameters[1].value, ==, 1.5);
    }
}

static void
test_extreme_default_ranges(void)
{
    g_autoptr(SxDocument) document = sx_test_parse(
        "x' = 1\nparam a = 1.7e308, b = 5e-324, c = 1e308 log, d = 1e-320 log, f = -4e307");
    for (guint i = 0; i < document->model.n_parameters; i++) {
        SxRange range = document->model.parameters[i].range;
        g_assert_true(isfinite(range.hi - range.lo) && range.lo < range.hi);
    }
}

static void
test_settings(void)
{
    g_autoptr(SxDocument) document =
        sx_test_parse("orbit y = K/2\norbit y = 1,5, x = -2\ntime 2 pi\nmethod rk4 step 1/8\n"
                      "var x in [0, 2K] \"prey\", y \"predator\"\n"
                      "view q in [1e-500, 2×10^400] log, y in [-1, 1], x log\n"
                      "show past, streamlines\nhide arrows, past\ncontour q\n"
                      "region \"Low\": x < 1\nx' = 1\ny' = 1\nq = x y\nparam K = 3\nseparatrix 1");

    g_assert_cmpuint(document->study.n_starts, ==, 2);
    g_assert_cmpfloat(document->study.starts[0].state[0], ==, 0);
    g_assert_cmpfloat(document->study.starts[0].state[1], ==, 1.5);
    g_assert_cmpfloat(document->study.starts[1].state[0], ==, -2);
    g_assert_cmpfloat(document->study.time, ==, 2 * G_PI);
    g_assert_cmpint(document->study.method.scheme, ==, SX_SCHEME_RK4);
    g_assert_cmpfloat(document->study.method.step, ==, 0.125);
    assert_range(document->model.variables[0].range, 0, 6);
    g_assert_cmpstr(document->model.variables[1].label, ==, "predator");

    g_assert_cmpuint(document->portrait->n_view_axes, ==, 3);
    g_assert_cmpuint(document->portrait->view[0].coordinate, ==, 2);
    assert_range(document->portrait->view[0].range, -500, 400 + log10(2));
    assert_range(document->portrait->view[1].range, -1, 1);
    g_assert_true(document->portrait->view[2].log && !document->portrait->view[2].has_range);

    SxLayerSet expected = sx_layer_defaults();
    expected.has[SX_LAYER_ARROWS] = FALSE;
    expected.has[SX_LAYER_STREAMLINES] = TRUE;
    g_assert_true(sx_layer_set_equal(document->portrait->layers, expected));
    g_assert_cmpint(document->study.contours[0]->kind, ==, SX_EXPR_QUANTITY);
    g_assert_cmpstr(document->study.regions[0].label, ==, "Low");
}

static void
test_events(void)
{
    g_autoptr(SxDocument) document = sx_test_parse(
        "x' = x\ny' = 0\nwhen x > 2: y = y + 1,\n x = 1\nextinct y below 1/N\nparam N = 9");

    g_assert_cmpuint(document->model.n_resets, ==, 1);
    const SxReset *reset = &document->model.resets[0];
    g_assert_cmpint(reset->condition->op, ==, SX_OP_GREATER);
    g_assert_cmpuint(reset->n_assignments, ==, 2);
    g_assert_cmpuint(reset->assignments[0].variable, ==, 1);
    g_assert_cmpfloat(reset->assignments[1].value->number, ==, 1);
    g_assert_null(document->model.variables[0].threshold);
    g_assert_cmpint(document->model.variables[1].threshold->op, ==, SX_OP_DIVIDE);
}

static void
test_presets_change_nothing(void)
{
    g_autoptr(SxDocument) document = sx_test_parse(
        "x' = a\ny' = 1\nparam a = 1\ntime 5\n"
        "preset \"One\": a = 2; orbit x = 1;\n time 7; view y, x; method euler step 1\n"
        "preset \"Two\":\n time 9\norbit y = 4");

    g_assert_cmpint(sx_document_find_preset(document, "Two"), ==, 1);
    g_assert_cmpint(sx_document_find_preset(document, "Three"), ==, -1);
    g_assert_cmpfloat(document->model.parameters[0].value, ==, 1);
    g_assert_cmpfloat(document->study.time, ==, 5);
    g_assert_cmpuint(document->study.n_starts, ==, 1);
    g_assert_cmpfloat(document->study.starts[0].state[1], ==, 4);
    g_assert_cmpuint(document->portrait->view[0].coordinate, ==, 0);
    g_assert_cmpint(document->study.method.scheme, ==, SX_SCHEME_ADAPTIVE);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/document/defaults", test_defaults);
    g_test_add_func("/document/equation-forms", test_equation_forms);
    g_test_add_func("/document/texts", test_texts);
    g_test_add_func("/document/parameters", test_parameters);
    g_test_add_func("/document/extreme-default-ranges", test_extreme_default_ranges);
    g_test_add_func("/document/settings", test_settings);
    g_test_add_func("/document/events", test_events);
    g_test_add_func("/document/presets-change-nothing", test_presets_change_nothing);
    return g_test_run();
}
