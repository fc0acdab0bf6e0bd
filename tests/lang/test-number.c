#include "base/number.h"
#include "base/source.h"
#include "lang/value.h"

#include <float.h>
#include <math.h>

typedef struct {
    double value;
    const char *text;
} Case;

static void
test_format(void)
{
    static const Case cases[] = {
        {0, "0"},
        {-0.0, "0"},
        {0.1, "0.1"},
        {2500, "2500"},
        {1e-12, "1e-12"},
        {0.0001, "0.0001"},
        {-1.5e-5, "-1.5e-5"},
        {100000, "100000"},
        {1e6, "1e6"},
        {1234567, "1234567"},
        {2.5e30, "2.5e30"},
        {5e-324, "5e-324"},
        {0.1 + 0.2, "0.30000000000000004"},
        {-DBL_MAX, "-1.7976931348623157e308"},
        {INFINITY, "inf"},
        {NAN, "nan"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        SxNumberText number = sx_number_format(cases[i].value);
        g_assert_cmpstr(number.text, ==, cases[i].text);
    }
}

static void
test_format_reads_back(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (guint i = 0; i < 20000; i++) {
        int reach = i % 2 ? 1023 : 70;
        double value =
            ldexp(g_rand_double_range(random, -1, 1), g_rand_int_range(random, -reach, reach));
        double read = NAN;
        g_assert_true(sx_value_parse(sx_number_format(value).text, &read, NULL));
        g_assert_cmpfloat(read, ==, value);
    }
}

/* Powers of two have a nearer neighbour below than above, and 1e23 lies midway between two. */
static void
test_format_is_shortest(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);

    for (int exponent = -1074; exponent < 1024; exponent++) {
        double value = ldexp(1, exponent);

        g_assert_cmpfloat(g_ascii_strtod(sx_number_format(value).text, NULL), ==, value);
    }
    g_assert_cmpstr(sx_number_format(1e23).text, ==, "1e23");
    g_assert_cmpstr(sx_number_format(-G_MAXDOUBLE).text, ==, "-1.7976931348623157e308");
    for (guint i = 0; i < 20000; i++) {
        g_autofree char *text =
            g_strdup_printf("%d.%0*d7e%d", g_rand_int_range(random, 1, 10),
                            g_rand_int_range(random, 0, 14), g_rand_int_range(random, 0, 100000),
                            g_rand_int_range(random, 20, 300) * (i % 2 ? 1 : -1));
        SxNumberText number = sx_number_format(g_ascii_strtod(text, NULL));

        g_assert_cmpstr(number.text, ==, text);
    }
}

static void
test_powers(void)
{
    const Case cases[] = {
        {0, "1"},
        {-2, "0.01"},
        {log10(1.6), "1.6"},
        {log10(3e-40), "3e-40"},
        {-500, "1e-500"},
        {log10(2.5) - 700, "2.5e-700"},
        {400, "1e400"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        SxNumberText number = sx_number_format_power(cases[i].value);
        g_assert_cmpstr(number.text, ==, cases[i].text);
    }

    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    for (guint i = 0; i < 1000; i++) {
        double exponent = g_rand_double_range(random, -1000, 1000);
        double read = sx_number_read_log10(sx_number_format_power(exponent).text);
        g_assert_cmpfloat_with_epsilon(read, exponent, 1e-12);
    }
}

static void
test_round(void)
{
    g_assert_cmpfloat(sx_number_round(0.123456, 0.01), ==, 0.12);
    g_assert_cmpfloat(sx_number_round(0.664453, 1e-5), ==, 0.66445);
    g_assert_cmpfloat(sx_number_round(-1998, 10), ==, -2000);
    g_assert_cmpfloat(sx_number_round(0.004, 0.01), ==, 0);
    g_assert_cmpfloat(sx_number_round(G_PI, 0), ==, G_PI);
}

static void
test_parse(void)
{
    static const Case cases[] = {
        {0.5, " 0,5\n"}, {-2e-3, "−2e-3"}, {1.0 / 3, "1/3"}, {2 * G_PI, "2 pi"}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        double value = NAN;
        g_assert_true(sx_value_parse(cases[i].text, &value, NULL));
        g_assert_cmpfloat(value, ==, cases[i].value);
    }

    static const char *const refused[] = {"",    "x",    "t",  "nan", "1/0", "1e999",
                                          "1 2", "1\n2", "(1", "1,",  "\xff"};
    for (gsize i = 0; i < G_N_ELEMENTS(refused); i++) {
        g_autoptr(GError) error = NULL;
        double value = 7;
        g_assert_false(sx_value_parse(refused[i], &value, &error));
        g_assert_cmpuint(error->domain, ==, SX_SOURCE_ERROR);
        g_assert_cmpfloat(value, ==, 7);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/number/format", test_format);
    g_test_add_func("/number/format-reads-back", test_format_reads_back);
    g_test_add_func("/number/format-is-shortest", test_format_is_shortest);
    g_test_add_func("/number/powers", test_powers);
    g_test_add_func("/number/round", test_round);
    g_test_add_func("/number/parse", test_parse);
    return g_test_run();
}
