#include "base/number.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Between these powers of ten, a number is written without an exponent. */
#define SMALLEST_PLAIN_EXPONENT (-4)
#define LARGEST_PLAIN_EXPONENT 5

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

SxNumberText
sx_number_format(double value)
{
    if (isnan(value))
        return (SxNumberText){"nan"};
    if (isinf(value))
        return print(value, 0, 'f');
    if (value == 0)
        return (SxNumberText){"0"};

    /* Up to DBL_DIG digits survive in a normal double, so fewer show as trailing zeros. */
    int digits = isnormal(value) ? DBL_DIG : 1;
    while (digits < DBL_DECIMAL_DIG && round_to_digits(value, digits) != value)
        digits++;

    SxNumberText number = print(value, digits - 1, 'e');
    char *end = strchr(number.text, 'e');
    int exponent = (int)strtol(end + 1, NULL, 10);
    for (; end[-1] == '0'; end--)
        digits--;
    if (end[-1] == '.')
        end--;

    int decimals = digits - 1 - exponent;
    if (exponent >= SMALLEST_PLAIN_EXPONENT &&
        (exponent <= LARGEST_PLAIN_EXPONENT || decimals > -3))
        return print(value, MAX(decimals, 0), 'f');
    g_snprintf(end, sizeof number.text - (end - number.text), "e%d", exponent);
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

    for (int digits = 1; digits < DBL_DECIMAL_DIG; digits++) {
        double rounded = round_to_digits(value, digits);
        if (fabs(rounded - value) <= resolution / 2)
            return rounded;
    }
    return value;
}
