#include "base/number.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Between these powers of ten, a number is written without an exponent. */
#define SMALLEST_PLAIN_EXPONENT (-4)
#define LARGEST_PLAIN_EXPONENT 5

/* A share of the gap between two doubles that is far above the error of scale(). */
#define EDGE 1e-6

/* How far a logarithm may move, relatively, on its way through text. */
#define LOGARITHM_TOLERANCE (2 * DBL_EPSILON)

static SxNumberText
print(double value, int decimals, char conversion)
{
    char format[16];
    SxNumberText number;
    g_snprintf(format, sizeof format, "%%.%d%c", decimals, conversion);
    g_ascii_formatd(number.text, sizeof number.text, format, value);
    return number;
}

static double
round_to_digits(double value, int digits)
{
    return g_ascii_strtod(print(value, digits - 1, 'e').text, NULL);
}

/* @digits × 10^@exponent. */
typedef struct {
    guint64 digits;
    int exponent;
} Decimal;

/* The size of a normal number as (@whole + @rest) × 10^@exponent, with 17 or 18 digits in the whole
 * part. That is right to about 30 digits, by arithmetic on pairs of doubles. */
typedef struct {
    gint64 whole;
    double rest;
    int exponent;
} Scaled;

static Scaled
scale(double value)
{
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                    1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    int exponent = (int)floor(ilogb(value) * (G_LN2 / G_LN10)) - (DBL_DECIMAL_DIG - 1);
    double high = fabs(value), low = 0;

    for (int left = abs(exponent); left > 0; left -= (int)G_N_ELEMENTS(powers) - 1) {
        double power = powers[MIN(left, (int)G_N_ELEMENTS(powers) - 1)];
        double next = exponent < 0 ? high * power : high / power;

        low = exponent < 0 ? fma(high, power, -next) + low * power
                           : (fma(-next, power, high) + low) / power;
        high = next;
    }
    return (Scaled){(gint64)high, low, exponent};
}

/* The nearest multiple of @unit, counted in units, and by how much it misses. */
static gint64
round_scaled(Scaled self, gint64 unit, double *miss)
{
    double beyond = (double)(self.whole % unit) + self.rest;
    double units = rint(beyond / (double)unit);

    *miss = units * (double)unit - beyond;
    return self.whole / unit + (gint64)units;
}

/* Up to DBL_DIG digits survive in a normal double, so fewer show as trailing zeros. Printing and
 * reading back, which takes fifty times as long, is left for a decimal that lies at the very edge
 * of the double's reach. */
static gboolean
shorten_by_arithmetic(double value, Decimal *decimal)
{
    Scaled scaled = scale(value);
    int unused = 0;
    double mantissa = frexp(fabs(value), &unused);
    double above = (double)scaled.whole * (DBL_EPSILON / 4) / mantissa;
    double below = mantissa == 0.5 ? above / 2 : above;
    gboolean is_long = scaled.whole + (gint64)floor(scaled.rest) >= (gint64)1e17;
    int dropped = is_long ? 3 : 2;

    for (gint64 unit = is_long ? 1000 : 100; unit > 0; unit /= 10, dropped--) {
        double miss = 0;
        gint64 digits = round_scaled(scaled, unit, &miss);
        double share = miss > 0 ? miss / above : -miss / below;

        *decimal = (Decimal){digits, scaled.exponent + dropped};
        if (share < 1 + EDGE)
            return share < 1 - EDGE;
    }
    return FALSE;
}

static Decimal
shorten_by_printing(double value)
{
    int digits = isnormal(value) ? DBL_DIG : 1;

    while (digits < DBL_DECIMAL_DIG && round_to_digits(value, digits) != value)
        digits++;

    SxNumberText number = print(value, digits - 1, 'e');
    const char *next = number.text;
    Decimal decimal = {0};
    for (; *next != 'e'; next++) {
        if (g_ascii_isdigit(*next))
            decimal.digits = 10 * decimal.digits + g_ascii_digit_value(*next);
    }
    decimal.exponent = (int)strtol(next + 1, NULL, 10) - (digits - 1);
    return decimal;
}

/* Writes @digits with so many @decimals, and returns the end. */
static char *
write_digits(char *text, guint64 digits, int decimals)
{
    char reversed[G_ASCII_DTOSTR_BUF_SIZE];
    int count = 0;

    for (; digits > 0 || count <= decimals; digits /= 10)
        reversed[count++] = (char)('0' + digits % 10);
    while (count > 0) {
        *text++ = reversed[--count];
        if (count == decimals && count > 0)
            *text++ = '.';
    }
    return text;
}

SxNumberText
sx_number_format(double value)
{
    if (isnan(value))
        return (SxNumberText){"nan"};
    if (isinf(value))
        return print(value, 0, 'f');
    if (value == 0)
        return (SxNumberText){"0"};

    Decimal decimal;
    if (!isnormal(value) || !shorten_by_arithmetic(value, &decimal))
        decimal = shorten_by_printing(value);
    for (; decimal.digits % 10 == 0; decimal.digits /= 10)
        decimal.exponent++;

    int leading = decimal.exponent; /* the power of ten of the first digit */
    for (guint64 power = 10; power <= decimal.digits; power *= 10)
        leading++;

    gboolean is_plain = leading >= SMALLEST_PLAIN_EXPONENT &&
                        (leading <= LARGEST_PLAIN_EXPONENT || decimal.exponent < 3);
    if (is_plain && decimal.exponent > 0)
        return print(value, 0, 'f');

    SxNumberText number = {"-"};
    char *end = write_digits(number.text + (value < 0), decimal.digits,
                             (is_plain ? 0 : leading) - decimal.exponent);
    if (!is_plain)
        write_digits(g_stpcpy(end, leading < 0 ? "e-" : "e"), abs(leading), 0);
    return number;
}

double
sx_number_read_log10(const char *digits)
{
    double value = g_ascii_strtod(digits, NULL);
    const char *exponent = strpbrk(digits, "eE");
    if (isnormal(value) || !exponent)
        return log10(value);

    g_autofree char *mantissa = g_strndup(digits, exponent - digits);
    return log10(g_ascii_strtod(mantissa, NULL)) + g_ascii_strtod(exponent + 1, NULL);
}

SxNumberText
sx_number_format_power(double exponent)
{
    double decade = floor(exponent);
    double mantissa = pow(10, exponent - decade);
    double tolerance = LOGARITHM_TOLERANCE * MAX(fabs(exponent), 1);

    SxNumberText number;
    for (int digits = 1; digits <= DBL_DECIMAL_DIG; digits++) {
        g_snprintf(number.text, sizeof number.text, "%se%.0f",
                   sx_number_format(round_to_digits(mantissa, digits)).text, decade);
        if (fabs(sx_number_read_log10(number.text) - exponent) <= tolerance)
            break;
    }

    double value = g_ascii_strtod(number.text, NULL);
    return isnormal(value) ? sx_number_format(value) : number;
}

double
sx_number_round(double value, double resolution)
{
    if (!isfinite(value))
        return value;
    if (fabs(value) <= resolution / 2)
        return 0;

    /* Arithmetic shows which lengths are far too short, and so need not be printed. */
    int first = 1;
    if (isnormal(value)) {
        Scaled scaled = scale(value);
        double reach = (double)scaled.whole * (resolution / fabs(value) + DBL_EPSILON), miss = 0;

        for (gint64 unit = (gint64)1e16; unit > 1; unit /= 10, first++) {
            round_scaled(scaled, unit, &miss);
            if (fabs(miss) <= reach)
                break;
        }
    }
    for (int digits = first; digits < DBL_DECIMAL_DIG; digits++) {
        double rounded = round_to_digits(value, digits);
        if (fabs(rounded - value) <= resolution / 2)
            return rounded;
    }
    return value;
}
