#include "parse.h"

#include "lang/number.h"

#include <math.h>

static void
append_tree(GString *text, const SxExpr *expr)
{
    static const char *const marks[] = {
        [SX_EXPR_CONSTANT] = "#", [SX_EXPR_TIME] = "@",     [SX_EXPR_VARIABLE] = "",
        [SX_EXPR_PARAMETER] = "", [SX_EXPR_QUANTITY] = "$", [SX_EXPR_ARGUMENT] = "%",
    };

    if (expr->kind == SX_EXPR_NUMBER) {
        g_string_append(text, sx_number_format(expr->number).text);
    } else if (expr->n_operands == 0) {
        g_string_append_printf(text, "%s%s", marks[expr->kind], expr->name);
    } else {
        const char *head = expr->kind == SX_EXPR_CALL ? expr->name : sx_op_name(expr->op);
        g_string_append_printf(text, "(%s", expr->chained ? "chain" : head);
        for (guint i = 0; i < expr->n_operands; i++)
            append_tree(g_string_append_c(text, ' '), expr->operands[i]);
        g_string_append_c(text, ')');
    }
}

static void
assert_tree(const SxExpr *expr, const char *expected)
{
    g_autoptr(GString) tree = g_string_new(NULL);
    append_tree(tree, expr);
    g_assert_cmpstr(tree->str, ==, expected);
}

static void
test_shapes(void)
{
    static const char *const cases[][2] = {
        {"x - y - a", "(- (- x y) a)"},
        {"x/y/a*2", "(* (/ (/ x y) a) 2)"},
        {"-x^2", "(- (^ x 2))"},
        {"x**y**-a", "(^ x (^ y (- a)))"},
        {"2x", "(* 2 x)"},
        {"a x(1 - x)", "(* (* a x) (- 1 x))"},
        {"(x + 1)(y + 1)", "(* (+ x 1) (+ y 1))"},
        {"x^2y", "(* (^ x 2) y)"},
        {"a x y/(1 + x)", "(/ (* (* a x) y) (+ 1 x))"},
        {"1/2*x y", "(* (* (/ 1 2) x) y)"},
        {"a -x", "(- a x)"},
        {"2e1", "20"},
        {"2 e1", "(* 2 e1)"},
        {"2e-x", "(- (* 2 #e) x)"},
        {"2 sin(pi t)", "(* 2 (sin (* #pi @t)))"},
        {"f(x, 2) q(y)", "(* (* (f x 2) $q) y)"},
        {"log(x)", "(ln x)"},
        {"max(x, y, 0)", "(max (max x y) 0)"},
        {"max(0,5)", "(max 0 5)"},
        {"exp(-0,5x)", "(exp (* (- 0.5) x))"},
        {"0,5x(1 - 0,25y)", "(* (* 0.5 x) (- 1 (* 0.25 y)))"},
        {"a <= x < 1", "(chain (<= a x) (< x 1))"},
        {"not x > 1 and y != 2 or a == 0", "(or (and (not (> x 1)) (!= y 2)) (== a 0))"},
        {"if x > 0 then 1 else if y > 0 then 2 else 3 + a",
         "(if (> x 0) 1 (if (> y 0) 2 (+ 3 a)))"},
        {"α·x − 2x×y – y", "(- (- (* α x) (* (* 2 x) y)) y)"},
        {"x² + y⁻¹ + x¹⁰", "(+ (+ (^ x 2) (^ y (- 1))) (^ x 10))"},
        {"k₁\u00a0𝑥 ≤ 2π", "(<= (* k1 x) (* 2 #pi))"},
        {"√(x) ÷ 2e−3", "(/ (sqrt x) 0.002)"},
        {"x + # so far\n\n  y", "(+ x y)"},
        {"(x\n + y)", "(+ x y)"},
        {"if x > 0 then\n 1 else\n 2", "(if (> x 0) 1 2)"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(SxDocument) document = sx_test_parse_take(
            g_strconcat("x' = ", cases[i][0],
                        "\ny' = 0\nq = x\nf(u, v) = u\nparam a = 1, e1 = 1, α = 1, k1 = 1", NULL));
        assert_tree(document->variables[0].rate, cases[i][1]);
    }
}

static void
test_values(void)
{
    const struct {
        const char *text;
        double value;
    } cases[] = {
        {"-2^2", -4},           {"2^3^2", 512},           {"2^-1", 0.5},
        {"6/3*2", 4},           {".5 + 2.", 2.5},         {"2 pi", 2 * G_PI},
        {"log(e^2)", 2},        {"log10(1000)", 3},       {"mod(-1, 3)", 2},
        {"heav(0)", 1},         {"sign(-3)", -1},         {"atan2(1, 0)", G_PI_2},
        {"1 < 2 < 2", 0},       {"pow(2, 10)", 1024},     {"sec(pi/3)", 2},
        {"acot(2)", atan(0.5)}, {"coth(1)", 1 / tanh(1)}, {"arcsin(1)", G_PI_2},
        {"2,5×10⁻³", 2.5e-3},   {"min(3,1,2)", 1},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        double value = NAN;
        g_assert_true(sx_number_parse(cases[i].text, &value, NULL));
        g_assert_cmpfloat_with_epsilon(value, cases[i].value, 1e-14);
    }
}

static void
test_shadowing(void)
{
    g_autoptr(SxDocument) document = sx_test_parse("x' = e + t + sign(x) + pi\n"
                                                   "f(x, exp) = x exp(e)\n"
                                                   "param e = 1, sign = 2\n"
                                                   "t = 3\n");
    assert_tree(document->variables[0].rate, "(+ (+ (+ e $t) (* sign x)) #pi)");
    assert_tree(document->functions[0].body, "(* (* %x %exp) e)");
    g_assert_cmpuint(document->functions[0].body->operands[0]->operands[1]->index, ==, 1);
}

static void
test_spans(void)
{
    g_autoptr(SxDocument) document = sx_test_parse("x' = (1 - x) x + 2 # no more");
    const SxExpr *sum = document->variables[0].rate;
    g_assert_cmpuint(sum->span.start, ==, 5);
    g_assert_cmpuint(sum->span.end, ==, 18);
    g_assert_cmpuint(sum->operands[0]->span.end, ==, 14);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/expression/shapes", test_shapes);
    g_test_add_func("/expression/values", test_values);
    g_test_add_func("/expression/shadowing", test_shadowing);
    g_test_add_func("/expression/spans", test_spans);
    return g_test_run();
}
