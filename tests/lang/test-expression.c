#include "parse.h"

#include "base/number.h"
#include "lang/value.h"

#include <math.h>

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
        sx_test_assert_tree(document->model.variables[0].rate, cases[i][1]);
    }
}

static void
test_values(void)
{
    const struct {
        const char *text;
        double value;
    } cases[] = {
        {"-2^2", -4},
        {"2^3^2", 512},
        {"2^-1", 0.5},
        {"6/3*2", 4},
        {".5 + 2.", 2.5},
        {"2 pi", 2 * G_PI},
        {"log(e^2)", 2},
        {"log10(1000)", 3},
        {"log2(4)", 2},
        {"mod(-1, 3)", 2},
        {"heav(0)", 1},
        {"sign(-3)", -1},
        {"atan2(1, 0)", G_PI_2},
        {"1 < 2 < 2", 0},
        {"pow(2, 10)", 1024},
        {"sec(pi/3)", 2},
        {"acot(2)", atan(0.5)},
        {"coth(1)", 1 / tanh(1)},
        {"arcsin(1)", G_PI_2},
        {"2,5×10⁻³", 2.5e-3},
        {"min(3,1,2)", 1},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        double value = NAN;
        g_assert_true(sx_value_parse(cases[i].text, &value, NULL));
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
    sx_test_assert_tree(document->model.variables[0].rate, "(+ (+ (+ e $t) (* sign x)) #pi)");
    sx_test_assert_tree(document->model.functions[0].body, "(* (* %x %exp) e)");
    g_assert_cmpuint(document->model.functions[0].body->operands[0]->operands[1]->index, ==, 1);
}

static void
test_spans(void)
{
    g_autoptr(SxDocument) document = sx_test_parse("x' = (1 - x) x + 2 # no more");
    const SxExpr *sum = document->model.variables[0].rate;
    g_assert_cmpuint(sum->span.start, ==, 5);
    g_assert_cmpuint(sum->span.end, ==, 18);
    g_assert_cmpuint(sum->operands[0]->span.end, ==, 14);
}

/* Printing a random tree with as few brackets as the manual allows, and parsing it again. */

enum {
    BINDS_CHOICE,
    BINDS_OR,
    BINDS_AND,
    BINDS_NOT,
    BINDS_COMPARISON,
    BINDS_SUM,
    BINDS_PRODUCT,
    BINDS_SIGN,
    BINDS_POWER,
    BINDS_LEAF,
};

/* In the pattern, a digit is an operand, which must bind at least that tightly. */
static const struct {
    const char *head;
    int binding;
    const char *pattern;
} forms[] = {
    {"if", BINDS_CHOICE, "if 0 then 0 else 0"},
    {"or", BINDS_OR, "1 or 2"},
    {"and", BINDS_AND, "2 and 3"},
    {"not", BINDS_NOT, "not 3"},
    {"<=", BINDS_COMPARISON, "5 <= 5"},
    {"+", BINDS_SUM, "5 + 6"},
    {"-", BINDS_SUM, "5-6"},
    {"*", BINDS_PRODUCT, "6*7"},
    {"/", BINDS_PRODUCT, "6/7"},
    {"-", BINDS_SIGN, "-7"},
    {"^", BINDS_POWER, "9^7"},
    {"sin", BINDS_LEAF, "sin(0)"},
    {"mod", BINDS_LEAF, "mod(0, 0)"},
};

static void
print_random(GRand *random, guint depth, int least_binding, GString *text, GString *tree)
{
    if (depth == 0 || g_rand_int_range(random, 0, 5) == 0) {
        SxNumberText leaf = g_rand_boolean(random)
                                ? (SxNumberText){"x"}
                                : sx_number_format(exp(g_rand_double_range(random, -30, 30)));
        g_string_append(text, leaf.text);
        g_string_append(tree, leaf.text);
        return;
    }

    int form = g_rand_int_range(random, 0, G_N_ELEMENTS(forms));
    gboolean bracketed = forms[form].binding < least_binding;
    g_string_append(text, bracketed ? "(" : "");
    g_string_append_printf(tree, "(%s", forms[form].head);
    for (const char *at = forms[form].pattern; *at; at++) {
        if (g_ascii_isdigit(*at))
            print_random(random, depth - 1, *at - '0', text, g_string_append_c(tree, ' '));
        else
            g_string_append_c(text, *at);
    }
    g_string_append(text, bracketed ? ")" : "");
    g_string_append_c(tree, ')');
}

static void
test_print_then_parse(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(4);
    for (guint i = 0; i < 2000; i++) {
        g_autoptr(GString) text = g_string_new("x' = ");
        g_autoptr(GString) tree = g_string_new(NULL);
        print_random(random, 5, BINDS_CHOICE, text, tree);

        g_autoptr(SxDocument) document = sx_test_parse(text->str);
        sx_test_assert_tree(document->model.variables[0].rate, tree->str);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/expression/shapes", test_shapes);
    g_test_add_func("/expression/values", test_values);
    g_test_add_func("/expression/shadowing", test_shadowing);
    g_test_add_func("/expression/spans", test_spans);
    g_test_add_func("/expression/print-then-parse", test_print_then_parse);
    return g_test_run();
}
