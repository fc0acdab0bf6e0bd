/* Maps, lags and delays as they are typed. */
#include "parse.h"

#include "lang/edit/edit.h"
#include "model/evaluate.h"

#include <math.h>

/* One step from the first start. */
static void
assert_next(const char *text, const double *expected, guint count)
{
    g_autoptr(SxDocument) document = sx_test_parse(text);
    const SxModel *model = &document->model;

    g_assert_true(model->is_map);
    g_assert_cmpuint(model->n_variables, ==, count);
    for (guint i = 0; i < count; i++) {
        const double *state = document->study.starts->state;

        g_assert_cmpfloat(sx_expr_evaluate(model->variables[i].next, model, state), ==,
                          expected[i]);
        g_assert_cmpfloat(sx_expr_evaluate(model->variables[i].rate, model, state), ==,
                          expected[i] - state[i]);
    }
}

static void
test_spellings_of_a_map(void)
{
    static const char *const lines[] = {
        "x(t + 1) = 3 x (1 - x)",           "x(n+1) = 3x(n)(1 - x(n)),",
        "x_{t+1} = 3 x_t (1 - x_{t})",      "x_{n + 1} = 3 x_n(1 − x_n)",
        "x[t + 1] = 3 * x[t] * (1 - x[t])", "x(t) = 3 x(t - 1) (1 - x(t - 1))",
        "x_t = 3 x_{t-1} (1 - x_{t-1})",    "x(k + 1) = g(k) x(k)\ng(k) = 3 (1 - x(k))",
    };

    for (gsize i = 0; i < G_N_ELEMENTS(lines); i++) {
        g_autofree char *text = g_strconcat(lines[i], "\norbit x = 0.25", NULL);

        assert_next(text, (double[]){0.5625}, 1);
    }
}

static void
test_lags(void)
{
    assert_next("x(t + 1) = x + 10 x(t - 2)\norbit x = 1", (double[]){11, 1, 1}, 3);
    assert_next("x(t + 1) = x + 10 x(t - L)\nL = 2\norbit x = 1, x(t-1) = 2, x(t - 2) = 3",
                (double[]){31, 1, 2}, 3);
    assert_next("F(n + 2) = F(n + 1) + F(n)\norbit F = 5, F(n - 1) = 3", (double[]){8, 5}, 2);
    assert_next("x_{1,t+1} = 2 x_{1,t} + x_{1,t-1}\norbit x_1 = 1", (double[]){3, 1}, 2);
    assert_next("index i in 1..2\nx[i](t + 1) = i x[i](t)\norbit x[i] = 3", (double[]){3, 6}, 2);
}

static void
test_next_value_and_time(void)
{
    assert_next("p(n + 1) = p + 1\nq(n + 1) = q + p(n + 1) + n\norbit p = 1, q = 5",
                (double[]){2, 7}, 2);
    assert_next("x(t) = x(t - 1) + t\norbit x = 1", (double[]){2}, 1);
    sx_test_refuse("p(t + 1) = q(t + 1)\nq(t + 1) = p(t + 1)", "", "in terms of itself");
}

static void
test_delays(void)
{
    g_autoptr(SxDocument) document =
        sx_test_parse("dN(t)/dt = N(t) (1 - N(t-2tau)) + B(t - 1 - tau) + N(t - 2 tau)\n"
                      "B(t) = 3 N(t)\nparam tau = 2\norbit N = 0.5\nview N, N(t - 2 tau)");
    const SxModel *model = &document->model;

    g_assert_true(sx_model_has_delays(model));
    g_assert_cmpuint(model->n_variables, ==, 3);
    g_assert_cmpstr(model->variables[1].name, ==, "N(t - 2 tau)");
    g_assert_cmpfloat(sx_expr_evaluate(model->variables[1].delay, model, NULL), ==, 4);
    g_assert_cmpfloat(sx_expr_evaluate(model->variables[2].delay, model, NULL), ==, 3);
    g_assert_cmpfloat(document->study.starts->state[1], ==, 0.5);
    g_assert_cmpfloat(document->study.starts->state[2], ==, 1.5);
    g_assert_cmpuint(document->portrait->view[1].coordinate, ==, 1);
}

/* These were products before there were delays. */
static void
test_products_stay(void)
{
    static const char *const texts[] = {"x' = x (t - 1)", "x' = x(t + 1)", "x' = x(t/2)",
                                        "x' = x(t - 1)\nparam t = 3", "x' = f(t - 1)\nf(t) = t x"};

    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autoptr(SxDocument) document = sx_test_parse(texts[i]);

        g_assert_cmpuint(document->model.n_variables, ==, 1);
    }
}

static void
test_history(void)
{
    g_autoptr(SxDocument) document = sx_test_parse("x' = -x(t - 1)\nhistory x = cos(t) + 1\n");

    g_assert_cmpuint(document->study.n_starts, ==, 1);
    g_assert_cmpfloat(document->study.starts->state[0], ==, 2);
    sx_test_assert_text(sx_edit_add_orbits(document, (double[]){3, 4}, 1),
                        "x' = -x(t - 1)\nhistory x = cos(t) + 1\norbit x = 2\n"
                        "orbit x = 3, x(t - 1) = 4\n");
    sx_test_assert_text(sx_edit_move_orbit(document, 0, (double[]){3, 3}),
                        "x' = -x(t - 1)\nhistory x = cos(t) + 1\norbit x = 3\n");
    sx_test_assert_text(sx_edit_remove_orbit(document, 0), document->text);
}

static void
test_errors(void)
{
    sx_test_refuse("x(t + 1) = y\ny' = x", "2:1:", "mixes them");
    sx_test_refuse("x(t + 1) = x\njump at 1: x += 1", "2:1:", "mixes them");
    sx_test_refuse("x(t + 1) = x(t + 2)", "1:12:", "in the future");
    sx_test_refuse("x' = x(t - 1) + x(t + 1)", "1:17:", "in the future");
    sx_test_refuse("x(t + 1) = x(t - L)\nparam L = 2", "1:12:", "whole number");
    sx_test_refuse("x(t + 1) = x(t - 1.5)", "1:12:", "whole number");
    sx_test_refuse("x(t + 1) = x(t - 1024)", "1:12:", "too many variables");
    sx_test_refuse("x(t) = R\nR = x(t - 1)\ny(t) = y(t - 1)", "2:5:", "which step");
    sx_test_refuse("x' = x(t - tau)", "1:12:", "unknown name “tau”");
    sx_test_refuse("x' = x(t - 1, 2)", "1:13:", "expected “)”");
    sx_test_refuse("x' = x(t - 1)\nhistory x = x", "2:13:", "not of the variables");
    sx_test_refuse("x' = x(t - 1)\nhistory x = 1/t", "2:13:", "no value");
    sx_test_refuse("x(t + 1) = x\nhistory x = 1", "2:1:", "part of its start");
    sx_test_refuse("x_{t+1} = x_{}", "1:11:", "subscript");
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/time-arguments/spellings-of-a-map", test_spellings_of_a_map);
    g_test_add_func("/time-arguments/lags", test_lags);
    g_test_add_func("/time-arguments/next-value-and-time", test_next_value_and_time);
    g_test_add_func("/time-arguments/delays", test_delays);
    g_test_add_func("/time-arguments/products-stay", test_products_stay);
    g_test_add_func("/time-arguments/history", test_history);
    g_test_add_func("/time-arguments/errors", test_errors);
    return g_test_run();
}
