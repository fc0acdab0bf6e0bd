#include "figure/math/notation.h"
#include "figure/page/ticks.h"

#include <math.h>

static char *
describe(const SxTicks *ticks)
{
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < ticks->marks->len; i++) {
        const char *label = g_array_index(ticks->marks, SxTick, i).label;

        if (label)
            g_string_append_printf(text, "%s%s", text->len > 0 ? " " : "", label);
    }
    if (ticks->exponent != 0)
        g_string_append_printf(text, " e%d", (int)ticks->exponent);
    if (ticks->offset)
        g_string_append_printf(text, " from %s", ticks->offset);
    return g_string_free(text, FALSE);
}

static void
test_labels(void)
{
    static const struct {
        SxRange range;
        gboolean log;
        const char *labels;
    } cases[] = {
        {{0, 1.2}, FALSE, "0 0.2 0.4 0.6 0.8 1.0 1.2"},
        {{-3, 3}, FALSE, "−3 −2 −1 0 1 2 3"},
        {{0, 25000}, FALSE, "0 5000 10000 15000 20000 25000"},
        {{0, 2.5e9}, FALSE, "0 0.5 1.0 1.5 2.0 2.5 e9"},
        {{0, 4e-35}, FALSE, "0 1 2 3 4 e-35"},
        {{0.6644221, 0.6644226}, FALSE, "1 2 3 4 5 6 e-7 from 0.664422"},
        {{-0.6644226, -0.6644221}, FALSE, "−6 −5 −4 −3 −2 −1 e-7 from −0.664422"},
        {{-500, 0}, TRUE, "10⁻⁵⁰⁰ 10⁻⁴⁰⁰ 10⁻³⁰⁰ 10⁻²⁰⁰ 10⁻¹⁰⁰ 1"},
        {{-2, 2}, TRUE, "10⁻² 10⁻¹ 1 10¹ 10²"},
        {{-1, 1}, TRUE, "0.1 0.2 0.5 1 2 5 10"},
        {{-500, -499.3}, TRUE, "1 2 3 4 5 e-500"},
        {{1, 1}, FALSE, ""},
        {{2, 1}, TRUE, ""},
        {{0, NAN}, FALSE, ""},
        {{-G_MAXDOUBLE, G_MAXDOUBLE}, FALSE, ""},
        {{-1e300, 0}, TRUE, ""},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(SxTicks) ticks =
            sx_ticks_new(cases[i].range, cases[i].log, (SxTickRoom){400, 80, 16, 0, 6});
        g_autofree char *labels = describe(ticks);

        g_assert_cmpstr(labels, ==, cases[i].labels);
    }
}

/* The log10 of a numeral's size, and its sign. */
static double
read_numeral(const char *numeral, double *sign)
{
    g_autoptr(GString) mantissa = g_string_new(NULL);
    g_autoptr(GString) exponent = g_string_new(NULL);

    for (const char *c = numeral; *c; c = g_utf8_next_char(c)) {
        gunichar lowered = sx_notation_lower_superscript(g_utf8_get_char(c));
        g_string_append_unichar(lowered ? exponent : mantissa,
                                lowered ? lowered : g_utf8_get_char(c));
    }
    g_string_replace(mantissa, "−", "-", 0);
    g_string_replace(exponent, "−", "-", 0);

    double value = g_ascii_strtod(mantissa->str, NULL);
    gboolean bare_decade = exponent->len > 0 && fabs(value) == 10;

    *sign = value < 0 ? -1 : 1;
    return (bare_decade ? 0 : log10(fabs(value))) + g_ascii_strtod(exponent->str, NULL);
}

/* Where a reader would place the label. */
static double
read_position(const SxTicks *ticks, const char *label, gboolean log)
{
    double sign;
    double size = read_numeral(label, &sign) + (double)ticks->exponent;

    if (!ticks->offset)
        return log ? size : sign * pow(10, size);

    double offset_sign;
    double offset = read_numeral(ticks->offset, &offset_sign);
    if (log)
        return offset + log10(1 + pow(10, size - offset));
    return offset_sign * pow(10, offset) + sign * pow(10, size);
}

static void
check_ticks(SxRange range, gboolean log, SxTickRoom room)
{
    g_autoptr(SxTicks) ticks = sx_ticks_new(range, log, room);
    double span = range.hi - range.lo;
    double free_from = -INFINITY;
    guint labels = 0;

    for (guint i = 0; i < ticks->marks->len; i++) {
        const SxTick *tick = &g_array_index(ticks->marks, SxTick, i);
        double at = (tick->at - range.lo) / span * room.length;

        g_assert_cmpfloat(fabs(at - room.length / 2), <, room.length / 2 + 0.5);
        if (!tick->label)
            continue;

        glong characters = g_utf8_strlen(tick->label, -1);
        double reach = (room.gap + (double)characters * room.character_width) / 2;

        g_assert_cmpint(characters, <=, room.max_characters);
        g_assert_cmpfloat(at - reach, >=, free_from - 1e-6);
        g_assert_cmpfloat_with_epsilon(read_position(ticks, tick->label, log), tick->at,
                                       span / 500);
        free_from = at + reach;
        labels++;
    }
    g_assert_cmpuint(labels, >=, 2);
}

static void
test_labels_are_true_and_apart(void)
{
    g_autoptr(GRand) dice = g_rand_new_with_seed(1);

    for (int i = 0; i < 4000; i++) {
        gboolean log = i % 2;
        double size =
            pow(10, log ? g_rand_double_range(dice, -1, 2.7) : g_rand_double_range(dice, -40, 40));
        double lo = size * g_rand_double_range(dice, -1, 1);
        double span = size * pow(10, g_rand_double_range(dice, -9, 0));
        SxTickRoom across = {g_rand_double_range(dice, 90, 2000), 70, 16, 0, 6};
        SxTickRoom along = {g_rand_double_range(dice, 400, 3000), 85, 14, 8, 10};

        check_ticks((SxRange){lo, lo + span}, log, across);
        check_ticks((SxRange){lo, lo + span}, log, along);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/ticks/labels", test_labels);
    g_test_add_func("/ticks/labels-are-true-and-apart", test_labels_are_true_and_apart);
    return g_test_run();
}
