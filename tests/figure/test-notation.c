#include "figure/notation.h"

#include <math.h>

static void
test_names(void)
{
    static const char *const cases[][2] = {
        {"x", "<i>x</i>"},
        {"eps", "<i>ε</i>"},
        {"Omega", "<i>Ω</i>"},
        {"sigma1", "<i>σ</i><sub>1</sub>"},
        {"a12", "<i>a</i><sub>12</sub>"},
        {"k_1", "<i>k</i><sub>1</sub>"},
        {"x_i", "<i>x<sub>i</sub></i>"},
        {"tau_alpha", "<i>τ<sub>α</sub></i>"},
        {"r_max", "<i>r</i><sub>max</sub>"},
        {"alphabet", "<i>alphabet</i>"},
        {"_x", "<i>_x</i>"},
        {"x_", "<i>x_</i>"},
        {"β2", "<i>β</i><sub>2</sub>"},
        {"<b>&", "<i>&lt;b&gt;&amp;</i>"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *markup = sx_notation_name_markup(cases[i][0]);
        g_assert_cmpstr(markup, ==, cases[i][1]);
    }
}

static void
test_numbers(void)
{
    static const struct {
        double value;
        int digits;
        const char *text;
    } cases[] = {
        {0, 4, "0"},
        {-0.0, 4, "0"},
        {1.0 / 6, 4, "0.1667"},
        {-2.5, 4, "−2.5"},
        {2500, 2, "2500"},
        {9.9999, 3, "10"},
        {0.1 + 0.2, 12, "0.3"},
        {0.00012, 4, "0.00012"},
        {-4.82e-35, 2, "−4.8×10⁻³⁵"},
        {1e9, 4, "10⁹"},
        {999999.9, 3, "10⁶"},
        {5e-324, 1, "5×10⁻³²⁴"},
        {G_MAXDOUBLE, 99, "1.7976931348623157×10³⁰⁸"},
        {-INFINITY, 4, "−∞"},
        {NAN, 4, "—"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = sx_notation_number(cases[i].value, cases[i].digits);
        g_assert_cmpstr(text, ==, cases[i].text);
    }
}

static void
test_powers(void)
{
    static const struct {
        double log10_value;
        const char *text;
    } cases[] = {
        {-496.69897, "2×10⁻⁴⁹⁷"}, {-1, "0.1"},  {-500.000001, "10⁻⁵⁰⁰"}, {0.5, "3.16"},
        {-INFINITY, "0"},         {1e300, "∞"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = sx_notation_power(cases[i].log10_value, 3);
        g_assert_cmpstr(text, ==, cases[i].text);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/notation/names", test_names);
    g_test_add_func("/notation/numbers", test_numbers);
    g_test_add_func("/notation/powers", test_powers);
    return g_test_run();
}
