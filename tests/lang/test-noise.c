#include "parse.h"

#include "lang/edit/edit.h"

static void
test_ito_forms(void)
{
    static const char *const cases[][3] = {
        {"a x dt + s x dW", "(* a x)", "(* s x)"},
        {"x/a dt - 1/sqrt(s) dW", "(/ x a)", "(- (/ 1 (sqrt s)))"},
        {"x (a dt + s dW)", "(* x a)", "(* x s)"},
        {"dW/s + a*dt", "a", "(/ 1 s)"},
        {"a - x dt + dW", "(- a x)", "1"},
        {"a dt + s dW - x dt + x dW", "(- a x)", "(+ s x)"},
        {"-dW", "0", "(- 1)"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(SxDocument) document =
            sx_test_parse_take(g_strconcat("param a = 1, s = 1\ndx = ", cases[i][0], NULL));
        g_assert_true(sx_model_is_noisy(&document->model));
        g_assert_cmpuint(document->model.variables[0].n_noise, ==, 1);
        sx_test_assert_tree(document->model.variables[0].rate, cases[i][1]);
        sx_test_assert_tree(document->model.variables[0].noise[0].coefficient, cases[i][2]);
    }
}

static void
test_sources(void)
{
    g_autoptr(SxDocument) document =
        sx_test_parse("dx = dW2 + 2 dW₁\ndy = 3 dW1\ndz = x dt\nd = 1\ndv = 2d");
    g_assert_cmpuint(document->model.n_variables, ==, 3);
    g_assert_cmpuint(document->model.n_sources, ==, 2);
    g_assert_cmpstr(document->model.sources[1], ==, "W1");
    g_assert_cmpuint(document->model.variables[0].noise[1].source, ==, 1);
    g_assert_cmpuint(document->model.variables[1].noise[0].source, ==, 1);
    g_assert_cmpuint(document->model.variables[2].n_noise, ==, 0);

    g_autoptr(SxDocument) plain = sx_test_parse("dx = -x dt");
    g_assert_false(sx_model_is_noisy(&plain->model));
}

static void
test_environment(void)
{
    g_autoptr(SxDocument) document = sx_test_parse(
        "x' = if dry then 1 else wet\nswitch wet -> dry at 2x\nswitch cold → wet at 1");
    g_assert_cmpuint(document->model.n_states, ==, 3);
    g_assert_cmpstr(document->model.states[0], ==, "wet");
    g_assert_cmpuint(document->model.transitions[1].from, ==, 2);
    g_assert_cmpuint(document->model.transitions[1].to, ==, 0);
    sx_test_assert_tree(document->model.transitions[0].rate, "(* 2 x)");
    sx_test_assert_tree(document->model.variables[0].rate, "(if ?dry 1 ?wet)");
}

static void
test_jumps(void)
{
    g_autoptr(SxDocument) document =
        sx_test_parse("z' = 1\njump at 2n: n -= 1 + y, y += 1/2\ny' = -y\njump at 1:\n z += 1");
    g_assert_cmpuint(document->model.n_variables, ==, 3);
    g_assert_cmpstr(document->model.variables[1].name, ==, "n");
    g_assert_false(document->model.variables[1].has_equation);
    sx_test_assert_tree(document->model.variables[1].rate, "0");
    sx_test_assert_tree(document->model.variables[2].rate, "(- y)");
    g_assert_cmpuint(document->model.n_jumps, ==, 2);
    g_assert_cmpuint(document->model.jumps[0].changes[1].variable, ==, 2);
    sx_test_assert_tree(document->model.jumps[0].changes[0].value, "(- (+ 1 y))");
}

static void
test_seed(void)
{
    g_autoptr(SxDocument) document = sx_test_parse("dx = dW\nmethod milstein step 1\n");
    g_autoptr(SxDocument) seeded = sx_test_parse_take(sx_edit_set_seed(document, G_MAXUINT64));
    g_assert_cmpuint(seeded->study.seed, ==, G_MAXUINT64);
    g_assert_cmpint(seeded->study.method.scheme, ==, SX_SCHEME_MILSTEIN);
    sx_test_assert_text(sx_edit_set_seed(seeded, 0), document->text);
}

static void
test_errors(void)
{
    static const char *const cases[][3] = {
        {"dx = x + x dW", "1:6:", "“x” lacks"},
        {"dx = x dt + 2x", "1:13:", "“2x” lacks"},
        {"dx = dt dW", "1:6:", "as a factor"},
        {"dx = sqrt(dt)", "1:6:", "as a factor"},
        {"dx = 1/dW", "1:6:", "as a factor"},
        {"dx = x dW(t)", "1:8:", "without “(t)”"},
        {"dx = x dt + x dB1", "1:15:", "“dW1”"},
        {"x' = x + dW", "1:10:", "Itô"},
        {"dx = dW\npreset \"P\": method rk4 step 1", "2:20:", "without noise"},
        {"dx = dW\nmethod euler step 1 interpolated", "2:21:", "without noise"},
        {"x' = 1\nswitch a -> a at 1", "2:8:", "another"},
        {"x' = 1\nswitch a -> x at 1", "2:13:", "defined twice"},
        {"x' = 1\nswitch a -> b at 1\nswitch c -> d at 1", "3:8:", "one environment"},
        {"x' = 1\njump at 1: x = 2", "2:14:", "“+=”"},
        {"x' = 1\nparam a = 1\njump at 1: a += 2", "3:12:", "not a variable"},
        {"jump at 1: x += 1\nx' = 1\nx' = 2", "3:1:", "defined twice"},
        {"x' = 1\nseed 1.5", "2:6:", "whole number"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        sx_test_refuse(cases[i][0], cases[i][1], cases[i][2]);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/noise/ito-forms", test_ito_forms);
    g_test_add_func("/noise/sources", test_sources);
    g_test_add_func("/noise/environment", test_environment);
    g_test_add_func("/noise/jumps", test_jumps);
    g_test_add_func("/noise/seed", test_seed);
    g_test_add_func("/noise/errors", test_errors);
    return g_test_run();
}
