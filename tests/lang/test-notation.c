/* Models as books and papers print them, against the same in plain spelling. */
#include "parse.h"

#include "lang/edit/edit-model.h"
#include "lang/edit/edit.h"
#include "lang/edit/quick-fix.h"
#include "model/evaluate.h"

static void
test_same_rates(void)
{
    static const char *const cases[][2] = {
        {"x'' - a (1 - x^2) x' + x = 0", "x' = v\nv' = a (1 - x^2) v - x"},
        {"ẍ = -ẋ", "x' = v\nv' = -v"},
        {"d²x/dt² + dx/dt = x(t)", "x' = v\nv' = x - v"},
        {"d^3x/dt^3 = x''(t) - x", "x' = v\nv' = w\nw' = w - x"},
        {"0 = b x'' + a x", "x' = v\nv' = -a x/b"},
        {"a dx/dt = 3 - x", "x' = (3 - x)/a"},
        {"x'/x = a", "x' = a x"},
        {"d/dt x = a", "x' = a"},
        {"(x' - 1)/a = x - x'", "x' = (x + 1/a)/(1/a + 1)"},
        {"x' = y, y' = -x.", "x' = y\ny' = -x"},
        {"z' = -x' - 1\nx' = z", "z' = -z - 1\nx' = z"},
        {"x' + y' = a\nx' - b y' = x", "x' = (a b + x)/(1 + b)\ny' = (a - x)/(1 + b)"},
        {"x' = dx/dt\ndx = 1\ndt = 4", "x' = 1/4"},
        {"x' = sin 2x cos x + sin^2 x + sin x^2 + cos a t + ln x * a",
         "x' = sin(2x) cos(x) + sin(x)^2 + sin(x^2) + cos(a t) + ln(x) a"},
        {"x' = sin x/cos x + sin pi x + √x", "x' = tan(x) + sin(pi x) + sqrt(x)"},
        {"x' = |x - 1| |a - 9| + ||x| - 3| + |a |x - 1| - 9|",
         "x' = abs(x - 1) abs(a - 9) + abs(abs(x) - 3) + abs(a abs(x - 1) - 9)"},
        {"x' = (x - a)_+ + [a - x]_+^2 + a[1 - {x + b}] + exp[-x]",
         "x' = max(a - x, 0)^2 + a (1 - x - b) + exp(-x)"},
        {"index i, j in 1..2\nA = [1, 2;\n 3, -4]\nr = [5, a]\nx[i]' = r[i] + sum(j, A[i, j] x[j])",
         "x' = 5 + x + 2y\ny' = a + 3x - 4y"},
        {"\\dot{S} = -\\beta SI, \\quad \\dot I = \\beta SI - aI^2\nbeta = 4",
         "S' = -4 S I\nI' = 4 S I - a I^2"},
        {"\\[ a\\ddot\\theta_1 + \\sin\\theta_1 = \\frac12 e^{-bt} \\]",
         "x' = v\nv' = (exp(-b t)/2 - sin(x))/a"},
        {"$\\frac{\\mathrm{d}^{2}x}{\\mathrm{d}t^{2}} = \\sqrt[3]{x} \\cdot \\left|x - 1\\right| "
         "k_{\\text{on}}$\nk_on = 5",
         "x' = v\nv' = 5 x^(1/3) abs(x - 1)"},
        {"\\begin{equation}\\label{eq:1}\n\\left\\{\n\\begin{array}{l}\n\\dfrac{d x}{d t}\n &=& ax "
         "% growth\n \\left[1 - \\frac{x}{b}\\right] \\nonumber \\\\[2mm]\n && - xy, "
         "\\\\\n\\dot{y} = \\max\\{x, y\\}.\n\\end{array}\n\\right.\n\\end{equation}",
         "x' = a x (1 - x/b) - x y\ny' = max(x, y)"},
        {"\\begin{cases} \\dot x = f(x) \\\\ \\dot y = f(-y) \\end{cases}\nf(u) "
         "=\n\\begin{cases}\n a, & \\text{if $u > 0$} \\\\\n 0 & u = 0, \\\\\n b & "
         "\\text{otherwise}.\n\\end{cases}",
         "x' = a\ny' = b"},
        {"\\dot x = A[2, 1] \\varepsilon_{1}\neps1 = 2\nA = \\begin{pmatrix} 1 & 2 \\\\ 3 & 4 "
         "\\end{pmatrix}",
         "x' = 6"},
        {"$x_{n+1} = ax_n(1 - x_{n-1})$", "x(t + 1) = a x (1 - x(t - 1))"},
        {"\\dot x = -ax(t - \\tau)\ntau = 1", "x' = -a x(t - 1)"},
    };
    static const double state[] = {0.3, 0.7, 1.9};

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(SxDocument) printed =
            sx_test_parse_take(g_strconcat(cases[i][0], "\nparam a = 2, b = 3", NULL));
        g_autoptr(SxDocument) plain =
            sx_test_parse_take(g_strconcat(cases[i][1], "\nparam a = 2, b = 3", NULL));

        g_test_message("%s", cases[i][0]);
        g_assert_cmpuint(printed->model.n_variables, ==, plain->model.n_variables);
        for (guint k = 0; k < plain->model.n_variables; k++)
            g_assert_cmpfloat_with_epsilon(
                sx_expr_evaluate_at(printed->model.variables[k].rate, &printed->model, 0.4, state),
                sx_expr_evaluate_at(plain->model.variables[k].rate, &plain->model, 0.4, state),
                1e-13);
    }
}

static void
test_both_readings(void)
{
    static const char *const cases[][3] = {
        {"x' = x/(1 + x)(2 + x)", "x' = x/((1 + x)*(2 + x))", "x' = x/(1 + x)*(2 + x)"},
        {"x' = 1 + sin x/2", "x' = 1 + sin(x/2)", "x' = 1 + sin(x)/2"},
        {"x' = sin x t", "x' = sin(x t)", "x' = sin(x) t"},
        {"x' = ln 2 x", "x' = ln(2 x)", "x' = ln(2) x"},
        {"x' = sin^-1 x", "x' = asin x", "x' = (1/sin x)"},
        {"x' = x (2)", "x' = x # (2)", "x' = x * 2"},
        {"x' = 10,000", "x' = 10000", "x' = 10"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_null(sx_document_parse(cases[i][0], &error));
        for (guint which = 0; which < 2; which++) {
            g_autoptr(SxDocument) chosen =
                sx_test_parse_take(sx_quick_fix_choose_reading(cases[i][0], error, which));

            g_assert_cmpstr(chosen->text, ==, cases[i][1 + which]);
        }
    }
}

static void
test_initial_values(void)
{
    g_autoptr(SxDocument) document =
        sx_test_parse("x'' = -x, x(0) = 1\ny' = 1\nx'(0) = 2 # push\n");
    g_autoptr(SxDocument) latex =
        sx_test_parse("\\begin{align}\n\\dot x &= 1 \\\\\nx(0) &= 1\n\\end{align}\n");
    static const double state[] = {3, 2, 5};

    g_assert_cmpuint(document->study.n_starts, ==, 1);
    g_assert_cmpfloat(document->study.starts[0].state[1], ==, 2);
    sx_test_assert_text(sx_edit_move_orbit(document, 0, state),
                        "x'' = -x, x(0) = 3\ny' = 1\nx'(0) = 2, y(0) = 5 # push\n");
    sx_test_assert_text(sx_edit_remove_orbit(document, 0), "x'' = -x, \ny' = 1\n# push\n");
    sx_test_assert_text(
        sx_edit_add_orbits(document, state, 1),
        "x'' = -x, x(0) = 1\ny' = 1\nx'(0) = 2 # push\norbit x = 3, x' = 2, y = 5\n");
    sx_test_assert_text(
        sx_edit_add_orbits(latex, state, 1),
        "\\begin{align}\n\\dot x &= 1 \\\\\nx(0) &= 1\n\\end{align}\norbit x = 3\n");
}

static void
test_sliders_of_a_list(void)
{
    g_autoptr(SxDocument) document =
        sx_test_parse("x' = r1 + r2 + k\nparam r = [1, 2] in [0, 3], k = 1");

    sx_test_assert_text(sx_edit_set_parameter(document, 0, 0.5),
                        "x' = r1 + r2 + k\nparam r = [0.5, 2] in [0, 3], k = 1");
    sx_test_assert_text(sx_edit_set_parameter_range(document, 0, (SxRange){0, 9}, FALSE),
                        "x' = r1 + r2 + k\nparam r = [1, 2] in [0, 9], k = 1");
}

static void
test_noise_form_spares_printed_equations(void)
{
    g_autoptr(SxDocument) document = sx_test_parse("x'' = -x\n2 y' = 1\n\\dot z = 1\nw' = 1");

    for (guint i = 0; i < 4; i++)
        g_assert_null(sx_edit_get_noise(document, i));
    sx_test_assert_text(sx_edit_get_noise(document, 4), "");
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/notation/same-rates", test_same_rates);
    g_test_add_func("/notation/both-readings", test_both_readings);
    g_test_add_func("/notation/initial-values", test_initial_values);
    g_test_add_func("/notation/sliders-of-a-list", test_sliders_of_a_list);
    g_test_add_func("/notation/noise-form", test_noise_form_spares_printed_equations);
    return g_test_run();
}
