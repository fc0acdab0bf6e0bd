#include "parse.h"

#include "lang/edit/completion.h"

#include <string.h>

#define MODEL "x' = a\nq = x\nf(u) = u\nparam a = 1 \"rate\"\n"

static const SxCompletion *
find(const GArray *list, const char *word)
{
    for (guint i = 0; i < list->len; i++) {
        if (g_str_equal(g_array_index(list, SxCompletion, i).word, word))
            return &g_array_index(list, SxCompletion, i);
    }
    return NULL;
}

static void
test_places(void)
{
    static const struct {
        const char *before, *offered, *withheld;
    } cases[] = {
        {"  ", "param", "sqrt"},
        {"y' = 2 ", "q", "param"},
        {"y' = ", "f", "param"},
        {"time = ", "x", "time"},
        {"time ", "a", "x"},
        {"show past, ", "basins", "x"},
        {"orbit x = 1, ", "x", "a"},
        {"orbit x = max(1, ", "a", "x"},
        {"extinct x ", "below", "param"},
        {"jump ", "at", "x"},
        {"method ", "rk4", "step"},
        {"method rk4 ", "step", "euler"},
        {"preset \"P\": ", "a", "title"},
        {"preset \"P\": a = 2; ", "orbit", "title"},
        {"preset \"P\": a = 2; view ", "q", "a"},
    };
    g_autoptr(SxDocument) document = sx_test_parse(MODEL);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GArray) list = sx_completion_list(document, cases[i].before);
        if (!find(list, cases[i].offered) || find(list, cases[i].withheld))
            g_test_fail_printf("Wrong words after “%s”", cases[i].before);
    }

    g_autoptr(GArray) list = sx_completion_list(document, "y' = ");
    g_assert_cmpstr(find(list, "a")->hint, ==, "rate");
}

static void
test_prose(void)
{
    static const char *const lines[] = {"y' = 1 # the ", "# ", "region \"the ", "x' = \xff"};
    for (gsize i = 0; i < G_N_ELEMENTS(lines); i++) {
        g_autoptr(GArray) list = sx_completion_list(NULL, lines[i]);
        g_assert_cmpuint(list->len, ==, 0);
    }
}

static void
assert_words_in_file(const char *before, const char *name)
{
    g_autofree char *path = g_test_build_filename(G_TEST_DIST, "..", name, NULL);
    g_autofree char *text = NULL;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));

    g_autoptr(GArray) list = sx_completion_list(NULL, before);
    for (guint i = 0; i < list->len; i++) {
        const char *word = g_array_index(list, SxCompletion, i).word;
        g_autofree char *pattern = g_strdup_printf("[`(|]%s\\b", word);
        if (!g_regex_match_simple(pattern, text, 0, 0))
            g_test_fail_printf("%s lacks “%s”", name, word);
    }
}

static void
test_words_are_known_elsewhere(void)
{
    assert_words_in_file("", "docs/language.md");
    assert_words_in_file("show ", "docs/language.md");
    assert_words_in_file("", "data/highlighting/separatrix.lang");
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/completion/places", test_places);
    g_test_add_func("/completion/prose", test_prose);
    g_test_add_func("/completion/known-elsewhere", test_words_are_known_elsewhere);
    return g_test_run();
}
