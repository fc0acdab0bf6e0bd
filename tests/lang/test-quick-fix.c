#include "parse.h"

#include "lang/edit/quick-fix.h"

static void
check(char *(*mend)(const char *, const GError *), const char *const (*cases)[2], gsize count)
{
    for (gsize i = 0; i < count; i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(sx_document_parse(cases[i][0], &error));
        g_autoptr(GError) copy = g_error_copy(error);
        sx_test_assert_text(mend(cases[i][0], copy), cases[i][1]);
    }
}

static void
test_add_slider(void)
{
    static const char *const cases[][2] = {
        {"x' = -k x", "x' = -k x\nparam k = 1 in [0, 2]\n"},
        {"param a = 1,\n b = 2 # both\nx' = β",
         "param a = 1,\n b = 2 # both\nparam β = 1 in [0, 2]\nx' = β"},
        {"x' = 1\nparam a = b", NULL},
        {"x' = 1\norbit X = 1", NULL},
        {"x' = (", NULL},
    };
    check(sx_quick_fix_add_slider, cases, G_N_ELEMENTS(cases));
}

static void
test_use_guess(void)
{
    static const char *const cases[][2] = {
        {"x' = 1 - xt^2", "x' = 1 - x*t^2"},
        {"x' = 1/xt", "x' = 1/(x*t)"},
        {"x' = e^-xt", "x' = e^-(x*t)"},
        {"x' = 1/x - xt", "x' = 1/x - x*t"},
        {"x' = 1\norbit X = 1", "x' = 1\norbit x = 1"},
        {"x' = k", NULL},
    };
    check(sx_quick_fix_use_guess, cases, G_N_ELEMENTS(cases));
}

static void
test_all_at_once(void)
{
    sx_test_assert_text(
        sx_quick_fix_all("dN/dt = rN(1 - N/K) - aNP\ndP/dt = kNP - mu P + log2(4)\n"),
        "dN/dt = r*N(1 - N/K) - a*N*P\ndP/dt = k*N*P - mu P + log2(4)\n"
        "param r = 1 in [0, 2]\nparam K = 1 in [0, 2]\nparam a = 1 in [0, 2]\n"
        "param k = 1 in [0, 2]\nparam mu = 1 in [0, 2]\n");
    g_assert_null(sx_quick_fix_all("x' = a + b"));
    g_assert_null(sx_quick_fix_all("x' = a + b +"));
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/quick-fix/add-slider", test_add_slider);
    g_test_add_func("/quick-fix/use-guess", test_use_guess);
    g_test_add_func("/quick-fix/all-at-once", test_all_at_once);
    return g_test_run();
}
