#include "parse.h"

#include "lang/edit/edit.h"

#include <math.h>
#include <string.h>

#define MODEL "x' = a\ny' = b\n"
#define PARAMETERS "param a = 1, b = 2\n"

static SxLayerSet
with_streamlines(void)
{
    SxLayerSet layers = sx_layer_defaults();

    layers.has[SX_LAYER_ARROWS] = FALSE;
    layers.has[SX_LAYER_STREAMLINES] = TRUE;
    return layers;
}

static void
test_parameters(void)
{
    g_autoptr(SxDocument) document =
        sx_test_parse(MODEL "param  a=0,5 in [0,1;2] log \"A\" ,\n  b = (1 + # one\n 2)  # two");

    sx_test_assert_text(sx_edit_set_parameter(document, 0, 0.5), document->text);
    sx_test_assert_text(sx_edit_set_parameter(document, 0, -1e-9), MODEL
                        "param  a=-1e-9 in [0,1;2] log \"A\" ,\n  b = (1 + # one\n 2)  # two");
    sx_test_assert_text(sx_edit_set_parameter(document, 1, 4),
                        MODEL "param  a=0,5 in [0,1;2] log \"A\" ,\n# one\n  b = 4  # two");
    sx_test_assert_text(sx_edit_set_parameter_range(document, 0, (SxRange){0, 5}, FALSE),
                        MODEL "param  a=0,5 in [0, 5] \"A\" ,\n  b = (1 + # one\n 2)  # two");
    sx_test_assert_text(
        sx_edit_set_parameter_range(document, 1, (SxRange){1, 5}, TRUE),
        MODEL "param  a=0,5 in [0,1;2] log \"A\" ,\n  b = (1 + # one\n 2) in [1, 5] log  # two");
}

static void
test_only_sets_parameter(void)
{
    static const struct {
        const char *text;
        gboolean only_a;
        gboolean only_b;
    } cases[] = {
        {MODEL "param a = 1, b = 2\n", TRUE, TRUE},
        {MODEL "param a = 1/30, b = 2\n", TRUE, FALSE},
        {MODEL "param a = 1, b = 25\n", FALSE, TRUE},
        {MODEL "param a = 3, b = 3\n", FALSE, FALSE},
        {MODEL "param a = 1, b = 2\ntime 5", FALSE, FALSE},
        {"x' = b\ny' = a\n" PARAMETERS, FALSE, FALSE},
        {"x' = 1", FALSE, FALSE},
    };
    g_autoptr(SxDocument) before = sx_test_parse(MODEL PARAMETERS);

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(SxDocument) after = sx_test_parse(cases[i].text);

        g_assert_cmpint(sx_edit_only_sets_parameter(before, after, 0), ==, cases[i].only_a);
        g_assert_cmpint(sx_edit_only_sets_parameter(before, after, 1), ==, cases[i].only_b);
    }
}

static void
test_orbits(void)
{
    g_autoptr(SxDocument) document =
        sx_test_parse(MODEL "  orbit y=1/3 # first\n" PARAMETERS "orbit y = 1,\n  x = 2");

    sx_test_assert_text(sx_edit_add_orbits(document, (double[]){1, 2, 3, 4}, 2),
                        MODEL "  orbit y=1/3 # first\n" PARAMETERS
                              "orbit y = 1,\n  x = 2\norbit x = 1, y = 2\norbit x = 3, y = 4\n");
    sx_test_assert_text(sx_edit_move_orbit(document, 0, (double[]){5, 1.0 / 3}),
                        MODEL "  orbit y=1/3, x = 5 # first\n" PARAMETERS "orbit y = 1,\n  x = 2");
    sx_test_assert_text(sx_edit_move_orbit(document, 1, (double[]){0, 7}),
                        MODEL "  orbit y=1/3 # first\n" PARAMETERS "orbit y = 7,\n  x = 0");
    sx_test_assert_text(sx_edit_remove_orbit(document, 1),
                        MODEL "  orbit y=1/3 # first\n" PARAMETERS);
    sx_test_assert_text(sx_edit_clear_orbits(document), MODEL "  # first\n" PARAMETERS);
}

static void
test_new_statements_find_their_place(void)
{
    g_autoptr(SxDocument) document =
        sx_test_parse(MODEL PARAMETERS "\n# Long enough\ntime 5\npreset \"P\": orbit x = 1\n");
    SxViewAxis axes[] = {{1, TRUE, TRUE, {-500, 0}}, {0}};

    sx_test_assert_text(
        sx_edit_set_view(document, axes, 2), MODEL PARAMETERS
        "\nview y in [1e-500, 1] log, x\n# Long enough\ntime 5\npreset \"P\": orbit x = 1\n");
    sx_test_assert_text(
        sx_edit_set_method(document, (SxMethod){SX_SCHEME_EULER, 0.01}), MODEL PARAMETERS
        "\n# Long enough\ntime 5\nmethod euler step 0.01\npreset \"P\": orbit x = 1\n");
    sx_test_assert_text(
        sx_edit_set_layers(document, with_streamlines()), MODEL PARAMETERS
        "\n# Long enough\ntime 5\nshow streamlines\nhide arrows\npreset \"P\": orbit x = 1\n");

    g_autoptr(SxDocument) fixed = sx_test_parse("x' = 1\nmethod euler step 1 interpolated\n");
    sx_test_assert_text(sx_edit_set_method(fixed, (SxMethod){SX_SCHEME_RK4, 0.5}),
                        "x' = 1\nmethod rk4 step 0.5 interpolated\n");
}

static void
test_presets(void)
{
#define PRESET "preset \"P\": a = 1/4; orbit x = 1, # here\n y = 2; orbit x = 3; view y, x; a = 1/8"
    g_autoptr(SxDocument) original =
        sx_test_parse(MODEL "param a = 1/3, b = 2\norbit x = 9 # mine\ntime 5\n" PRESET);
    g_autoptr(SxDocument) applied = sx_test_parse_take(sx_edit_apply_preset(original, 0));

    g_assert_cmpstr(applied->text, ==,
                    MODEL
                    "param a = 1/8, b = 2\nview y, x\norbit x = 1, y = 2 # mine\norbit x = 3\n"
                    "time 5\n" PRESET);
    sx_test_assert_text(sx_edit_restore_settings(applied, original), original->text);
}

static void
test_restore_after_renaming(void)
{
    g_autoptr(SxDocument) original =
        sx_test_parse(MODEL PARAMETERS "view y, x\norbit x = b, y = 4\ntime 3b\n");
    g_autoptr(SxDocument) renamed =
        sx_test_parse("z' = a\nx' = c\nparam c = 7, a = 8\nview x, z\nmethod rk4 step 1\n");

    sx_test_assert_text(
        sx_edit_restore_settings(renamed, original),
        "z' = a\nx' = c\nparam c = 7, a = 1\nview x, z\norbit z = 0, x = 2\ntime 6\n");
}

static void
test_presets_that_choose_plots(void)
{
    g_autoptr(SxDocument) original =
        sx_test_parse("x' = a\nparam a = 1\npreset \"P\": diagram a; show basins\n");
    g_autoptr(SxDocument) applied = sx_test_parse_take(sx_edit_apply_preset(original, 0));
    g_assert_false(original->diagram->written || original->portrait->layers.has[SX_LAYER_BASINS]);
    g_assert_true(applied->diagram->written && applied->portrait->layers.has[SX_LAYER_BASINS]);

    g_autoptr(SxDocument) chosen =
        sx_test_parse_take(sx_edit_set_series(applied, &(SxSeriesPanel){.log = TRUE}));
    g_autoptr(SxDocument) restored = sx_test_parse_take(sx_edit_restore_settings(chosen, original));
    g_assert_false(restored->diagram->written);
    g_assert_true(sx_layer_set_equal(restored->portrait->layers, original->portrait->layers));
    g_assert_true(restored->series->log);
}

static void
test_series_of_a_family(void)
{
    g_autoptr(SxDocument) document = sx_test_parse("index k in 1..3\nu[k]' = 1\ndv[k]/dt = 1\n");
    g_autofree char *whole = sx_edit_set_series(document, &(SxSeriesPanel){(guint[]){3, 4, 5}, 3});
    g_autofree char *part = sx_edit_set_series(document, &(SxSeriesPanel){(guint[]){0, 1}, 2});

    g_assert_nonnull(strstr(whole, "series v[k]"));
    g_assert_nonnull(strstr(part, "series u1, u2"));
}

static void
test_stamp(void)
{
    g_autoptr(SxDocument) document = sx_test_parse("x' = 1");
    g_autoptr(SxDocument) stamped = sx_test_parse_take(sx_edit_stamp_version(document));
    g_assert_cmpstr(stamped->text, ==, "separatrix 1\nx' = 1");
    sx_test_assert_text(sx_edit_stamp_version(stamped), stamped->text);
}

/* The property test: random edits of randomly laid out documents, against a plain record. */

#define MOST_ORBITS 64

typedef struct {
    double values[2];
    double starts[MOST_ORBITS][2];
    guint n_starts;
    double time;
    SxMethod method;
    SxLayerSet layers;
    SxViewAxis view[2];
} Record;

static Record
record(const SxDocument *document)
{
    Record self = {{document->model.parameters[0].value, document->model.parameters[1].value},
                   .n_starts = document->study.n_starts,
                   .time = document->study.time,
                   .method = document->study.method,
                   .layers = document->portrait->layers,
                   .view = {document->portrait->view[0], document->portrait->view[1]}};
    for (guint i = 0; i < self.n_starts; i++)
        memcpy(self.starts[i], document->study.starts[i].state, sizeof self.starts[i]);
    return self;
}

static void
assert_matches(const SxDocument *document, const Record *expected)
{
    Record found = record(document);
    g_assert_cmpmem(found.values, sizeof found.values, expected->values, sizeof found.values);
    g_assert_cmpuint(found.n_starts, ==, expected->n_starts);
    for (guint i = 0; i < found.n_starts; i++)
        g_assert_cmpmem(found.starts[i], sizeof found.starts[i], expected->starts[i],
                        sizeof found.starts[i]);
    g_assert_cmpfloat(found.time, ==, expected->time);
    g_assert_cmpint(found.method.scheme, ==, expected->method.scheme);
    g_assert_cmpfloat(found.method.step, ==, expected->method.step);
    g_assert_true(sx_layer_set_equal(found.layers, expected->layers));
    for (guint i = 0; i < 2; i++) {
        g_assert_cmpuint(found.view[i].coordinate, ==, expected->view[i].coordinate);
        g_assert_cmpint(found.view[i].log, ==, expected->view[i].log);
        g_assert_cmpfloat_with_epsilon(found.view[i].range.lo, expected->view[i].range.lo, 1e-12);
    }
}

/* In the statements, ~ is a place where the line may break. */
static char *
lay_out(GRand *random)
{
    static const char *const breaks[] = {"", " ", "\t", "\n", " # inner\n  ", "\n\n# between\n"};
    static const char *const ends[] = {"\n",   "\n\n", " # after\n", "\n# below\n  ",
                                       "\r\n", "",     " # last"};
    const char *statements[] = {
        "x' =~a",
        "ẏ =~b;",
        "param a =~0,5 in [0,~2] \"# A\",~b =~(1 +~2)",
        "preset \"P\":~a =~1/~8;~orbit x =~3,~y = 4;~time 2*~3",
        "orbit y =~1,5,~x =~-2",
        "orbit y =~(~1~);",
        "view y in [~1,~2]log,~x",
        "time 2*~pi",
        "method euler step 1/~4",
        "show past,~particles",
        "hide legend",
        "hide past",
    };
    const int n_required = 4;
    int count = n_required;
    for (int i = n_required; i < (int)G_N_ELEMENTS(statements); i++) {
        if (g_rand_boolean(random))
            statements[count++] = statements[i];
    }

    GString *text = g_string_new(NULL);
    for (; count > 0; count--) {
        int chosen = g_rand_int_range(random, 0, count);
        for (const char *at = statements[chosen]; *at; at++) {
            if (*at == '~')
                g_string_append(text, breaks[g_rand_int_range(random, 0, G_N_ELEMENTS(breaks))]);
            else
                g_string_append_c(text, *at);
        }
        statements[chosen] = statements[count - 1];
        int n_ends = G_N_ELEMENTS(ends) - (count > 1 ? 2 : 0);
        g_string_append(text, ends[g_rand_int_range(random, 0, n_ends)]);
    }
    return g_string_free(text, FALSE);
}

static char *
edit_orbits(const SxDocument *document, Record *expected, GRand *random)
{
    double state[] = {g_rand_double_range(random, -9, 9), g_rand_int_range(random, 0, 2)};
    guint orbit = g_rand_int_range(random, 0, (int)expected->n_starts + 1);

    if (orbit == expected->n_starts) {
        memcpy(expected->starts[expected->n_starts++], state, sizeof state);
        return sx_edit_add_orbits(document, state, 1);
    }
    if (g_rand_boolean(random)) {
        memcpy(expected->starts[orbit], state, sizeof state);
        return sx_edit_move_orbit(document, orbit, state);
    }
    expected->n_starts--;
    memmove(expected->starts[orbit], expected->starts[orbit + 1],
            (expected->n_starts - orbit) * sizeof state);
    return sx_edit_remove_orbit(document, orbit);
}

static char *
edit(const SxDocument *document, const SxDocument *original, Record *expected, GRand *random)
{
    double number = exp(g_rand_double_range(random, -30, 30));
    guint which = g_rand_int_range(random, 0, 2);
    SxLayerSet layers = expected->layers;

    switch (g_rand_int_range(random, 0, 12)) {
    case 0:
        expected->values[which] = -number;
        return sx_edit_set_parameter(document, which, -number);
    case 1:
        return sx_edit_set_parameter_range(document, which, (SxRange){number, 2 * number},
                                           g_rand_boolean(random));
    case 2:
        expected->time = number;
        return sx_edit_set_time(document, number);
    case 3:
        expected->method = which ? (SxMethod){SX_SCHEME_RK4, number} : (SxMethod){0};
        return sx_edit_set_method(document, expected->method);
    case 4:
        expected->layers = sx_layer_defaults();
        for (SxLayer layer = 0; !which && layer < SX_N_LAYERS; layer++)
            expected->layers.has[layer] = g_rand_boolean(random);
        return sx_edit_set_layers(document, expected->layers);
    case 5:
        expected->view[0] =
            (SxViewAxis){which, g_rand_boolean(random), TRUE, {30 * log(number), 999}};
        expected->view[1] = (SxViewAxis){1 - which};
        return sx_edit_set_view(document, expected->view, 2);
    case 6:
        expected->n_starts = 0;
        return sx_edit_clear_orbits(document);
    case 7:
        which = sx_document_find_coordinate(document, "x");
        expected->values[0] = 0.125;
        expected->starts[0][which] = 3;
        expected->starts[0][1 - which] = 4;
        expected->n_starts = 1;
        expected->time = 6;
        return sx_edit_apply_preset(document, 0);
    case 8:
        *expected = record(original);
        expected->layers = layers;
        return sx_edit_restore_settings(document, original);
    default:
        return edit_orbits(document, expected, random);
    }
}

static guint
count_comments(const char *text)
{
    g_auto(GStrv) parts =
        g_regex_split_simple("# (?:inner|between|after|below|last)$", text, G_REGEX_MULTILINE, 0);
    return g_strv_length(parts) - 1;
}

static void
test_random_edits(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    for (guint i = 0; i < 300; i++) {
        g_autoptr(SxDocument) original = sx_test_parse_take(lay_out(random));
        g_autoptr(SxDocument) document = sx_document_ref(original);
        Record expected = record(original);

        for (guint j = 0; j < 20; j++) {
            char *text = edit(document, original, &expected, random);
            sx_document_unref(document);
            document = sx_test_parse_take(text);
            assert_matches(document, &expected);
        }
        g_assert_cmpuint(count_comments(document->text), ==, count_comments(original->text));
        g_assert_cmpstr(document->model.parameters[0].label, ==, "# A");
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/edit/parameters", test_parameters);
    g_test_add_func("/edit/only-sets-parameter", test_only_sets_parameter);
    g_test_add_func("/edit/orbits", test_orbits);
    g_test_add_func("/edit/new-statements-find-their-place", test_new_statements_find_their_place);
    g_test_add_func("/edit/presets", test_presets);
    g_test_add_func("/edit/restore-after-renaming", test_restore_after_renaming);
    g_test_add_func("/edit/stamp", test_stamp);
    g_test_add_func("/edit/random-edits", test_random_edits);
    g_test_add_func("/edit/presets-that-choose-plots", test_presets_that_choose_plots);
    g_test_add_func("/edit/series-of-a-family", test_series_of_a_family);
    return g_test_run();
}
