#include "figure/math/notation.h"

#include <math.h>
#include <pango/pangocairo.h>

static void
test_names(void)
{
    static const char *const cases[][2] = {
        {"x", "<i>x</i>"},
        {"eps", "<i>ε</i>"},
        {"Omega", "<i>Ω</i>"},
        {"sigma1", "<i>σ</i>" SX_SUBSCRIPT("1")},
        {"a12", "<i>a</i>" SX_SUBSCRIPT("12")},
        {"k_1", "<i>k</i>" SX_SUBSCRIPT("1")},
        {"x_i", "<i>x" SX_SUBSCRIPT("i") "</i>"},
        {"tau_alpha", "<i>τ" SX_SUBSCRIPT("α") "</i>"},
        {"r_max", "<i>r</i>" SX_SUBSCRIPT("max")},
        {"alphabet", "<i>alphabet</i>"},
        {"_x", "<i>_x</i>"},
        {"x_", "<i>x_</i>"},
        {"β2", "<i>β</i>" SX_SUBSCRIPT("2")},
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

/* A warning from Pango would end the test. */
static void
test_name_under_an_ellipsis(void)
{
    PangoContext *context = pango_font_map_create_context(pango_cairo_font_map_get_default());
    PangoLayout *layout = pango_layout_new(context);
    g_autofree char *markup = sx_notation_name_markup("r_greatest");
    guint n_cut = 0;

    pango_layout_set_markup(layout, markup, -1);
    pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
    for (int width = 0; width < 100; width++) {
        pango_layout_set_width(layout, width * PANGO_SCALE);
        n_cut += pango_layout_is_ellipsized(layout);
    }
    g_assert_cmpuint(n_cut, >, 20);
    g_object_unref(layout);
    g_object_unref(context);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/notation/names", test_names);
    g_test_add_func("/notation/name-under-an-ellipsis", test_name_under_an_ellipsis);
    g_test_add_func("/notation/numbers", test_numbers);
    g_test_add_func("/notation/powers", test_powers);
    return g_test_run();
}
