#include "parse.h"

#include "lang/capacity.h"

#define FAR_TOO_MANY 100000

/* @start, @count times @opening, @middle, @count times @closing. In the repeated parts, @ stands
 * for the number of the repeat and $ for the next. */
static char *
repeat(const char *start, const char *opening, const char *middle, const char *closing, guint count)
{
    GString *text = g_string_new(start);
    for (guint i = 0; i < count; i++) {
        for (const char *at = opening; *at; at++) {
            if (*at == '@' || *at == '$')
                g_string_append_printf(text, "%u", i + (*at == '$'));
            else
                g_string_append_c(text, *at);
        }
    }
    g_string_append(text, middle);
    for (guint i = 0; i < count; i++)
        g_string_append(text, closing);
    return g_string_free(text, FALSE);
}

static void
refuse(char *text, const char *words)
{
    sx_test_refuse(text, "", words);
    g_free(text);
}

static void
test_large_models_pass(void)
{
    g_autofree char *equations =
        repeat("", "x@' = total - x@\n", "total = 0", "", SX_MAX_VARIABLES);
    g_autoptr(SxDocument) wide =
        sx_test_parse_take(repeat(equations, " + x@", "", "", SX_MAX_VARIABLES));
    g_assert_cmpuint(wide->model.n_variables, ==, SX_MAX_VARIABLES);

    g_autoptr(SxDocument) nested =
        sx_test_parse_take(repeat("x' = ", "sin(", "x", ")", SX_MAX_NESTING));
    g_assert_cmpint(nested->model.variables[0].rate->op, ==, SX_OP_SIN);

    /* A quantity counts once, however often it is used. */
    g_autoptr(SxDocument) shared =
        sx_test_parse_take(repeat("q0 = x\n", "q$ = q@ + q@\n", "x' = q100", "", 100));
    g_assert_cmpuint(shared->model.n_quantities, ==, 101);
}

static void
test_nesting(void)
{
    static const char *const forms[][2] = {
        {"(", ")"},
        {"sin(", ")"},
        {"-", ""},
        {"+", ""},
        {"x^", ""},
        {"not ", ""},
        {"if x then x else ", ""},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(forms); i++)
        refuse(repeat("x' = ", forms[i][0], "x", forms[i][1], FAR_TOO_MANY), "nested too deeply");
}

static void
test_long_chains(void)
{
    static const char *const links[] = {"1 + ", "1*", "pi ", "1 < ", "1 and "};
    for (gsize i = 0; i < G_N_ELEMENTS(links); i++) {
        refuse(repeat("x' = ", links[i], "pi", "", FAR_TOO_MANY), "too long");
        refuse(repeat("x' = 1\ntime ", links[i], "pi", "", FAR_TOO_MANY), "too long");
    }
    refuse(repeat("x' = max(", "x, ", "x)", "", FAR_TOO_MANY), "too long");
    refuse(repeat("x' = 1\n", "q@ = q$\n", "q5000 = 1", "", 5000), "too long");
    refuse(repeat("x' = 1\nq0 = 1\n", "q$ = q@\n", "", "", 5000), "too long");
}

static void
test_expansion(void)
{
    refuse(repeat("x' = 1\nf0(u) = u\n", "f$(u) = f@(u) + f@(2u)\n", "", "", 60), "too large");
    refuse(repeat("x' = ", "(0 < ", "x", " < 1)", 60), "too large");
    refuse(repeat("x' = 1\ntime ", "(0 < ", "1", " < 1)", 60), "too large");
}

static void
test_counts(void)
{
    refuse(repeat("", "x@' = 1\n", "", "", SX_MAX_VARIABLES + 1), "too many variables");
    refuse(repeat("", "param a@ = 1\n", "", "", SX_MAX_PARAMETERS + 1), "too many parameters");
    refuse(repeat("", "a@ = 1\n", "", "", SX_MAX_DEFINITIONS + 1), "too many named");
    refuse(repeat("f(", "u@, ", "v) = 1", "", SX_MAX_ARGUMENTS), "too many arguments");
    refuse(repeat("x' = 1\n", "orbit x = 1\n", "", "", SX_MAX_ORBITS + 1), "too many orbits");
    refuse(repeat("x' = 1\n", "preset \"@\": time 1\n", "", "", SX_MAX_PRESETS + 1),
           "too many presets");
    refuse(repeat("x' = 1\n", "contour x\n", "", "", SX_MAX_CONTOURS + 1), "too many “contour”");
    refuse(repeat("", "x", "' = 1", "", SX_MAX_NAME_LENGTH + 1), "name is too long");
    refuse(g_strnfill(SX_MAX_TEXT_BYTES + 1, ' '), "text is too long");
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/limits/large-models-pass", test_large_models_pass);
    g_test_add_func("/limits/nesting", test_nesting);
    g_test_add_func("/limits/long-chains", test_long_chains);
    g_test_add_func("/limits/expansion", test_expansion);
    g_test_add_func("/limits/counts", test_counts);
    return g_test_run();
}
