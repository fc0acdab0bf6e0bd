#include "lang/parser/suggest.h"

static GPtrArray *
list_known(void)
{
    static const char *const words[] = {"a", "ab", "bc", "k1", "ε", "render", "mortality"};
    GPtrArray *known = g_ptr_array_new();
    for (gsize i = 0; i < G_N_ELEMENTS(words); i++)
        g_ptr_array_add(known, (gpointer)words[i]);
    return known;
}

static void
test_respelling(void)
{
    g_autoptr(GPtrArray) known = list_known();
    g_assert_cmpstr(sx_suggest_respelling("K_1", known), ==, "k1");
    g_assert_cmpstr(sx_suggest_respelling("epsilon", known), ==, "ε");
    g_assert_null(sx_suggest_respelling("k2", known));
}

static void
test_near_miss(void)
{
    static const char *const cases[][2] = {
        {"rendr", "render"},
        {"rneder", "render"},
        {"rènder", "render"},
        {"mortallty", "mortality"},
        {"motrallity", "mortality"},
        {"rndr", NULL},
        {"k2", NULL},
        {"", NULL},
    };
    g_autoptr(GPtrArray) known = list_known();
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        g_assert_cmpstr(sx_suggest_near_miss(cases[i][0], known), ==, cases[i][1]);
}

static void
test_product(void)
{
    static const char *const cases[][2] = {{"abc", "a*bc"}, {"abεk1", "ab*ε*k1"}, {"abd", NULL}};
    g_autoptr(GPtrArray) known = list_known();
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *product = sx_suggest_product(cases[i][0], known);
        g_assert_cmpstr(product, ==, cases[i][1]);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/suggest/respelling", test_respelling);
    g_test_add_func("/suggest/near-miss", test_near_miss);
    g_test_add_func("/suggest/product", test_product);
    return g_test_run();
}
