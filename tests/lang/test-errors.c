#include "parse.h"

typedef struct {
    const char *text;
    const char *place;
    const char *words;
} Case;

/* Each case is put above a small model, so its first line is line 1. */
static void
check(const Case *cases, gsize count)
{
    for (gsize i = 0; i < count; i++) {
        g_autofree char *text = g_strconcat(
            cases[i].text, "\nx' = 1\ny' = 1\nparam K = 1, r = 1, alpha = 1, growth = 1\n", NULL);
        sx_test_refuse(text, cases[i].place, cases[i].words);
    }
}

static void
test_names(void)
{
    static const Case cases[] = {
        {"z' = x - xy", "1:10:", "“x*y”"},
        {"z' = rx(1 - x)", "1:6:", "“r*x”"},
        {"z' = rsin(x)", "1:6:", "“r*sin”"},
        {"z' = exp(-rt)", "1:11:", "“r*t”"},
        {"z' = x/k", "1:8:", "“K”"},
        {"z′ = 2·α", "1:8:", "“alpha”"},
        {"z' = grwoth", "1:6:", "“growth”"},
        {"z' = sqr(x)", "1:6:", "“sqrt”"},
        {"z' = Sin(x)", "1:6:", "“sin”"},
        {"z' = b1xy", "1:6:", "“b1*x*y”"},
        {"z' = betax", "1:6:", "“beta*x”"},
        {"z' = decay", "1:6:", "“param decay = 1”"},
        {"z' = sinx", "1:6:", "“sin(x)”"},
        {"z' = step(x)", "1:6:", "“heav”"},
        {"a = 1 in [0, 2]", "1:7:", "belongs to a slider"},
        {"z' = b", "1:6:", "“param b = 1”"},
        {"f(u) = u\nz' = u", "2:6:", "unknown name “u”"},
        {"orbit X = 1", "1:7:", "“x”"},
        {"orbit K = 1", "1:7:", "not a variable"},
        {"view x, K", "1:9:", "cannot be an axis"},
        {"x' = 2", "2:1:", "defined twice: it is a variable on line 1"},
        {"K = 2", "4:7:", "defined twice"},
        {"z' = 1\nz = 2", "2:1:", "“orbit z = …”"},
        {"f(u, u) = u", "1:6:", "two arguments"},
        {"or = 1", "1:1:", "another name"},
        {"a = b + 1\nb = c\nc = a", "3:5:", "a → b → c → a"},
        {"f(u) = f(u - 1)", "1:8:", "f → f"},
        {"a = f(1)\nf(u) = a", "2:8:", "a → f → a"},
    };
    check(cases, G_N_ELEMENTS(cases));
}

static void
test_expressions(void)
{
    static const Case cases[] = {
        {"z' = 1/2x", "1:7:", "“1/(2*x)” or “1/2*x”"},
        {"z' = x/(1 + x)(1 - y)", "1:7:", "ambiguous"},
        {"z' = x*(1 - y", "1:8:", "never closed"},
        {"z' = x)", "1:7:", "closes no bracket"},
        {"z' = (x]", "1:8:", "expected “)”"},
        {"z' = x +", "1:8:", "after “+”"},
        {"z' =", "1:4:", "after “=”"},
        {"z' = x * * y", "1:10:", "found “*”"},
        {"z' = x 2", "1:8:", "operator"},
        {"z' = 1.2.3", "1:9:", "operator"},
        {"z' = sin", "1:6:", "sin(…)"},
        {"z' = sinn(x)", "1:6:", "“sin”"},
        {"z' = atan2(x)", "1:6:", "takes 2 arguments, not 1"},
        {"f(u) = u\nz' = f(x, y)", "2:", "takes 1 argument, not 2"},
        {"z' = max(0,5, x)", "1:11:", "decimals"},
        {"z' = x[1 - k]", "1:12:", "round"},
        {"z' = 2[1, x]", "1:9:", "a range follows"},
        {"z' = x > 0 | y > 0", "1:12:", "“or”"},
        {"z' = {x)", "1:8:", "does not fit"},
        {"z' = x \x01", "1:8:", "U+0001"},
        {"z' = x\xff", "1:7:", "UTF-8"},
        {"z' = if x > 1 then 2", "1:20:", "“else”"},
        {"z' = if x = 1 then 2 else 3", "1:11:", "“==”"},
        {"z = x'", "1:5:", "derivative"},
        {"f(t, u) = u x(t)", "1:13:", "without “(t)”"},
        {"f(t, u) = u x(t - 1)", "1:13:", "a delay cannot"},
        {"z' = 1 - z   (2.1)", "1:14:", "numbers the equation"},
        {"z' = 1e999", "1:6:", "too large"},
    };
    check(cases, G_N_ELEMENTS(cases));
}

static void
test_statements(void)
{
    static const Case cases[] = {
        {"parm a = 1", "1:1:", "“param”"},
        {"Orbit x = 1", "1:1:", "“orbit”"},
        {"x(1) = 1", "1:3:", "start at t = 0"},
        {"x(0) = 1, x(0) = 2", "1:11:", "two values"},
        {"x'(0) = 1", "1:1:", "a start cannot"},
        {"dz/dτ = 1", "1:1:", "called t"},
        {"x in [0, 1]", "1:1:", "“var x in"},
        {"show everything", "1:6:", "a layer (arrows, "},
        {"z'^2 = -z", "1:1:", "linear in its highest"},
        {"z' + w' = 1", "1:6:", "lacks an equation"},
        {"z' = z'(t - 1)", "1:6:", "cannot be delayed"},
        {"z' = \\foo x", "1:6:", "“\\foo” is not known"},
        {"A = [1, 2; 3]", "1:12:", "as long as the first"},
        {"a = [0,5, 1]", "1:7:", "decimals"},
        {"a = 1, b = 2", "1:8:", "line of its own"},
        {"z' = x\n + y", "2:2:", "end it with the operator"},
        {"title \"Open", "1:7:", "closing quote"},
        {"title Plain", "1:7:", "double quotes"},
        {"param a", "1:7:", "“=”"},
        {"param a = 1 b = 2", "1:13:", "“,”"},
        {"param a = 2K", "1:12:", "cannot depend on “K”"},
        {"param a = 1/0", "1:11:", "not a finite number"},
        {"param a = 10,000", "1:11:", "10000"},
        {"param a = 1 in [2, 1]", "1:13:", "smaller end"},
        {"param a = 1 in [0, 1] log", "1:17:", "positive"},
        {"param a = 1 in [1e-500, 1] log", "1:13:", "slider"},
        {"var x in [-1e308, 1e308]", "1:7:", "too wide"},
        {"var x in [0, y]", "1:14:", "only numbers and parameters"},
        {"var x = 1", "1:7:", "orbit x"},
        {"var x in [1, 2] log", "1:17:", "view"},
        {"var x \"a\"\nvar x \"b\"", "2:5:", "already"},
        {"view x", "1:6:", "second axis"},
        {"view x, x", "1:9:", "two axes"},
        {"orbit x = 1, x = 2", "1:14:", "two values"},
        {"time 0", "1:6:", "positive"},
        {"time 1\ntime 2", "2:1:", "already"},
        {"method euler", "1:8:", "step"},
        {"method heun step 1", "1:8:", "“rk4”"},
        {"method rk4 step -1", "1:17:", "positive"},
        {"when x > 1: K = 2", "1:13:", "not a variable"},
        {"extinct x under 1", "1:11:", "“below”"},
        {"show nulclines", "1:6:", "nullclines"},
        {"preset \"A\": b = 1", "1:13:", "not a parameter"},
        {"preset \"A\": orbit z = 1", "1:19:", "not a variable"},
        {"preset \"A\": time 1; time 2", "1:21:", "already"},
        {"preset \"A\": contour x", "1:13:", "“orbit”"},
        {"preset \"A\": K = 1\npreset \"A\": K = 2", "2:8:", "two presets"},
    };
    check(cases, G_N_ELEMENTS(cases));
    sx_test_refuse("a = 1\ndxdt = -a", "2:1:", "read as a name");
    sx_test_refuse("", "1:1:", "no equation");
    sx_test_refuse("# nothing\nparam a = 1", "1:1:", "no equation");
}

static void
test_version(void)
{
    static const Case cases[] = {
        {"separatrix 99\n{ new syntax }", "1:12:", "format 99"},
        {"separatrix 0", "1:12:", "no format 0"},
    };
    check(cases, G_N_ELEMENTS(cases));
}

static void
test_span_survives_copying(void)
{
    g_autoptr(GError) error = NULL;
    g_assert_null(sx_document_parse("x' = x + other", &error));

    g_autoptr(GError) copy = g_error_copy(error);
    g_assert_error(copy, SX_SOURCE_ERROR, SX_SOURCE_ERROR_UNKNOWN_NAME);
    g_assert_cmpuint(sx_source_error_get_span(copy).start, ==, 9);
    g_assert_cmpuint(sx_source_error_get_span(copy).end, ==, 14);
}

static void
test_place_of_other_errors(void)
{
    g_autoptr(GError) error = g_error_new_literal(G_FILE_ERROR, G_FILE_ERROR_IO, "broken");
    sx_source_error_add_place(&error, "a.phase", "");
    g_assert_cmpstr(error->message, ==, "a.phase: broken");
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/errors/names", test_names);
    g_test_add_func("/errors/expressions", test_expressions);
    g_test_add_func("/errors/statements", test_statements);
    g_test_add_func("/errors/version", test_version);
    g_test_add_func("/errors/span-survives-copying", test_span_survives_copying);
    g_test_add_func("/errors/place-of-other-errors", test_place_of_other_errors);
    return g_test_run();
}
