#include "parse.h"

#include "lang/edit/edit-model.h"

#define REST "\ny' = 1\nparam s = 1\n"

static void
test_threshold(void)
{
    g_autoptr(SxDocument) plain = sx_test_parse("x' = (1 +\n 2) # two\nparam s = 1\n");
    sx_test_assert_text(sx_edit_get_threshold(plain, 0), "");
    sx_test_assert_text(sx_edit_set_threshold(plain, 0, " "), plain->text);

    g_autoptr(SxDocument) set = sx_test_parse_take(sx_edit_set_threshold(plain, 0, "(1/s)"));
    g_assert_cmpstr(set->text, ==, "x' = (1 +\n 2) # two\nextinct x below (1/s)\nparam s = 1\n");
    sx_test_assert_text(sx_edit_get_threshold(set, 0), "(1/s)");
    sx_test_assert_text(sx_edit_set_threshold(set, 0, "2"),
                        "x' = (1 +\n 2) # two\nextinct x below 2\nparam s = 1\n");
    sx_test_assert_text(sx_edit_set_threshold(set, 0, ""), plain->text);

    g_autoptr(SxDocument) tight = sx_test_parse("x' = 1\nextinct x below.5");
    sx_test_assert_text(sx_edit_set_threshold(tight, 0, "2"), "x' = 1\nextinct x below 2");

    g_autoptr(SxDocument) family =
        sx_test_parse("index i in 1..2\nx[i]' = 1\nextinct x[i] below 1");
    g_assert_null(sx_edit_get_threshold(family, 1));
    g_assert_null(sx_edit_get_noise(family, 1));
}

static void
test_noise_comes_and_goes(void)
{
    static const struct {
        const char *plain, *coefficient, *noisy;
    } cases[] = {
        {"x' = x (1 - x)" REST, "s x", "dx = x (1 - x) dt + s x dW1" REST},
        {"x' = 1 - x # why" REST, "s + x", "dx = (1 - x) dt + (s + x) dW1 # why" REST},
        {"x' = -x/s" REST, "1/s", "dx = -x/s dt + 1/s dW1" REST},
        {"x' = if x then 1 else 2" REST, "x^2", "dx = (if x then 1 else 2) dt + x^2 dW1" REST},
        {"x' = 1\ndz = dW1" REST, "s", "dx = 1 dt + s dW2\ndz = dW1" REST},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(SxDocument) plain = sx_test_parse(cases[i].plain);
        g_autoptr(SxDocument) noisy = sx_test_parse(cases[i].noisy);
        sx_test_assert_text(sx_edit_get_noise(plain, 0), "");
        sx_test_assert_text(sx_edit_set_noise(plain, 0, cases[i].coefficient), cases[i].noisy);
        sx_test_assert_text(sx_edit_get_noise(noisy, 0), cases[i].coefficient);
        sx_test_assert_text(sx_edit_set_noise(noisy, 0, ""), cases[i].plain);
    }
}

static void
test_noise_as_typed(void)
{
    g_autoptr(SxDocument) shared = sx_test_parse("dx = (1 # one\n - x)*dt + dW7" REST);
    sx_test_assert_text(sx_edit_get_noise(shared, 0), "1");
    sx_test_assert_text(sx_edit_set_noise(shared, 0, "s"), "dx = (1 # one\n - x) dt + s dW7" REST);
    sx_test_assert_text(sx_edit_set_noise(shared, 0, ""), "x' = (1 # one\n - x)" REST);

    static const char *const intricate[] = {
        "dx = x (dt + dW)", "dx = 1 dt + dW1 + dW2", "dx = 1 dt - dW",    "dx = dW + 1 dt",
        "dx = dt x",        "x' = dt\nparam dt = 1", "jump at 1: x += 1", "dx = 1 dt + 2 dt",
    };
    for (gsize i = 0; i < G_N_ELEMENTS(intricate); i++) {
        g_autoptr(SxDocument) document = sx_test_parse(intricate[i]);
        g_assert_null(sx_edit_get_noise(document, 0));
    }
}

static void
test_ranges_go(void)
{
    static const char *const cases[][2] = {
        {"x' = 1" REST "var x in [0, 2 s]\nvar y in [0, 1]", "x' = 1" REST "var y in [0, 1]"},
        {"x' = 1" REST "var x in [0, 1] \"prey\" # hares", "x' = 1" REST "var x \"prey\" # hares"},
        {"x' = 1" REST "var x in [0, 1], y in [0, 1]", "x' = 1" REST "var x, y in [0, 1]"},
        {"index i in 1..2\nx[i]' = 1\nvar x[i] in [0, 1]\n", "index i in 1..2\nx[i]' = 1\n"},
    };

    for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autoptr(SxDocument) document = sx_test_parse(cases[k][0]);
        g_autoptr(SxDocument) widened =
            sx_test_parse_take(sx_edit_remove_ranges(document, (gboolean[]){TRUE, FALSE}));

        g_assert_cmpstr(widened->text, ==, cases[k][1]);
    }
}

static void
test_texts(void)
{
    g_autoptr(SxDocument) bare =
        sx_test_parse("separatrix 1\nx' = 1\ny' = 1\nvar y in [0, 1] # why\n");
    g_autoptr(SxDocument) titled = sx_test_parse_take(sx_edit_set_title(bare, "A \"#1\""));
    g_assert_true(g_str_has_prefix(titled->text, "separatrix 1\ntitle "));
    sx_test_assert_text(sx_edit_get_title(titled), "A \"#1\"");
    sx_test_assert_text(sx_edit_set_title(titled, ""), bare->text);

    g_autoptr(SxDocument) one = sx_test_parse_take(sx_edit_set_label(bare, 1, "lynx"));
    sx_test_assert_text(sx_edit_get_label(one, 1), "lynx");
    sx_test_assert_text(sx_edit_set_label(one, 1, ""), bare->text);
    sx_test_assert_text(
        sx_edit_set_label(one, 0, "hare"),
        "separatrix 1\nx' = 1\ny' = 1\nvar x \"hare\"\nvar y in [0, 1] \"lynx\" # why\n");

    g_autoptr(SxDocument) family = sx_test_parse("index i in 1..2\nx[i]' = 1\nvar x[i] \"patch\"");
    g_assert_null(sx_edit_get_label(family, 0));
}

static void
test_parameter(void)
{
    g_autoptr(SxDocument) document = sx_test_parse("x' = 1\nf(u) = u\nparam k1 = 1\ntime 1");
    g_assert_true(sx_document_has_name(document, "k₁") && sx_document_has_name(document, "f"));
    g_assert_false(sx_document_has_name(document, "u"));

    SxParameter size = {"N", "size", 1e6, TRUE, {1e3, 1e9}, TRUE};
    sx_test_assert_text(
        sx_edit_add_parameter(document->text, &size),
        "x' = 1\nf(u) = u\nparam k1 = 1\nparam N = 1e6 in [1000, 1e9] log \"size\"\ntime 1");
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/edit-model/ranges-go", test_ranges_go);
    g_test_add_func("/edit-model/threshold", test_threshold);
    g_test_add_func("/edit-model/noise-comes-and-goes", test_noise_comes_and_goes);
    g_test_add_func("/edit-model/noise-as-typed", test_noise_as_typed);
    g_test_add_func("/edit-model/parameter", test_parameter);
    g_test_add_func("/edit-model/texts", test_texts);
    return g_test_run();
}
