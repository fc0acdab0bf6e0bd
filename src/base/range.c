#include "base/range.h"

#define GREATEST_LENGTH 1e300

double
sx_round_up(double length)
{
    static const double mantissas[] = {1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8};

    length = CLAMP(length, 1 / GREATEST_LENGTH, GREATEST_LENGTH);

    double exponent = floor(log10(length)), mantissa = 10;
    for (guint k = G_N_ELEMENTS(mantissas); k-- > 0;) {
        if (mantissas[k] * pow(10, exponent) >= length * (1 - 1e-9))
            mantissa = mantissas[k];
    }
    /* Dividing gives the double that the decimal reads as. */
    return exponent < 0 ? round(10 * mantissa) / pow(10, 1 - exponent)
                        : round(10 * mantissa) * pow(10, exponent) / 10;
}

gboolean
sx_box_equal(const SxRange *a, const SxRange *b, guint dimension)
{
    for (guint v = 0; v < dimension; v++) {
        if (!sx_range_equal(a[v], b[v]))
            return FALSE;
    }
    return TRUE;
}
