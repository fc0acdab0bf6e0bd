#include "parse.h"

#include "lang/edit/edit.h"

static void
test_ring(void)
{
    g_autoptr(SxDocument) document = sx_test_parse(
        "dx[i] = (x[i - 1] - x[i+1]) dt + y[i] dW[i]\nẏ[i] = 2i\nindex i in 1..n ring\nn = 3\n"
        "var x[i] in [0, i]\norbit x[i] = 0,5 i, y[n] = 7\nview x[1], y[2]\nseries y[i] log");

    g_assert_cmpuint(document->model.n_variables, ==, 6);
    sx_test_assert_tree(document->model.variables[0].rate, "(- x3 x2)");
    sx_test_assert_tree(document->model.variables[2].rate, "(- x2 x1)");
    sx_test_assert_tree(document->model.variables[4].rate, "(* 2 2)");
    g_assert_cmpstr(document->model.sources[2], ==, "W3");
    g_assert_true(document->model.variables[2].repeats && !document->model.variables[3].repeats);
    g_assert_cmpfloat(document->model.variables[1].range.hi, ==, 2);
    g_assert_cmpuint(document->portrait->view[1].coordinate, ==, 4);
    g_assert_cmpuint(document->series->n_coordinates, ==, 3);

    const double start[] = {0.5, 1, 1.5, 0, 0, 7};
    g_assert_cmpmem(document->study.starts[0].state, sizeof start, start, sizeof start);
}

static void
test_sums(void)
{
    g_autoptr(SxDocument) document = sx_test_parse(
        "index i, j in 1..2\nx[i]' = 3 sum(j, a[i,j] (x[j] - x[i]))\na[i, j] = k1[j]\n"
        "k1[i] = i\nm = mean(i, x[i])^2\nsum = 1");
    g_assert_cmpuint(document->model.n_variables, ==, 2);
    sx_test_assert_tree(document->model.variables[1].rate,
                        "(* 3 (+ (* $a2_1 (- x1 x2)) (* $a2_2 (- x2 x2))))");
    sx_test_assert_tree(document->model.quantities[1].body, "$k1_2");
    sx_test_assert_tree(document->model.quantities[6].body, "(^ (/ (+ x1 x2) 2) 2)");
}

static void
test_chain_with_ends(void)
{
    g_autoptr(SxDocument) document =
        sx_test_parse("index k in 1…2\nx[k]' = x[k - 1]\nx0 = 1\njump at k: x[k] += 1");
    sx_test_assert_tree(document->model.variables[0].rate, "$x0");
    g_assert_cmpuint(document->model.n_jumps, ==, 2);
}

static void
test_edits(void)
{
#define PRESET "\npreset \"P\": a[i] = 5i; orbit x[i] = 3"
#define MODEL "index i in 1..2\nx[i]' = a[i]\n"
    g_autoptr(SxDocument) document =
        sx_test_parse(MODEL "param a1 = 1, a[2] = 2\norbit x[i] = i" PRESET);
    sx_test_assert_text(sx_edit_move_orbit(document, 0, (double[]){1, 4}),
                        MODEL "param a1 = 1, a[2] = 2\norbit x1 = 1, x2 = 4" PRESET);
    sx_test_assert_text(sx_edit_apply_preset(document, 0),
                        MODEL "param a1 = 5, a[2] = 10\norbit x[i] = 3" PRESET);
}

static void
test_errors(void)
{
    static const char *const cases[][3] = {
        {"x[i]' = 1", "1:3:", "not an index"},
        {"index i in 1..2\nx[i]' = x[i + 1]", "2:9:", "no “x3”"},
        {"index i in 0..2\nx[i]' = x[i - 1]", "2:11:", "whole number"},
        {"index i in 1..2\nx[i/2]' = 1", "2:3:", "whole number"},
        {"index i in 1..2\nx[]' = 1", "2:", "expected a number"},
        {"index i in 1..2\nx' = i", "2:1:", "defined twice"},
        {"index i in 1..2\nx' = sum(i, 1, 2)", "2:14:", "“)”"},
        {"index i in 1..2\nx' = 1\nparam a[i] = 1", "3:1:", "one value"},
        {"index i in 1..2\ni' = 1", "2:1:", "an index already"},
        {"index i in 1..n\nparam n = 3", "1:15:", "“n = 10”"},
        {"index i in 2..1", "1:9:", "smaller"},
        {"index i in 1..99999", "1:15:", "limit"},
        {"index i, j, k in 1..1000\nx' = sum(i, sum(j, sum(k, 1)))", "2:", "too large"},
        {"index i, j, k in 1..1000\nx' = 1\ncontour i j k", "3:", "too large"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        sx_test_refuse(cases[i][0], cases[i][1], cases[i][2]);
}

static void
test_all_to_all(void)
{
    g_autoptr(SxDocument) document = sx_test_parse(
        "index i, j in 1..100\nx[i]' = sum(j, x[j] - x[i])\ny[i]' = sum(j, y[j] - y[i])");
    g_assert_cmpuint(document->model.n_variables, ==, 200);
}

static void
test_count_in_settings(void)
{
    g_autoptr(SxDocument) document =
        sx_test_parse("orbit x[i] = i/n\nparam a = 1/n\nn = 4\nindex i in 1..n\nx[i]' = a");
    g_assert_cmpfloat(document->study.starts[0].state[2], ==, 0.75);
    g_assert_cmpfloat(document->model.parameters[0].value, ==, 0.25);
    sx_test_refuse("x' = 1\nn = 2 + 2\ntime n", "3:6:", "only numbers and parameters");
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/family/ring", test_ring);
    g_test_add_func("/family/sums", test_sums);
    g_test_add_func("/family/chain-with-ends", test_chain_with_ends);
    g_test_add_func("/family/edits", test_edits);
    g_test_add_func("/family/errors", test_errors);
    g_test_add_func("/family/all-to-all", test_all_to_all);
    g_test_add_func("/family/count-in-settings", test_count_in_settings);
    return g_test_run();
}
