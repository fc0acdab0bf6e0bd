#include "portrait/geometry/blur.h"

static void
blur_line(float *values, guint count, gsize stride, guint radius, double *sums)
{
    sums[0] = 0;
    for (guint i = 0; i < count; i++)
        sums[i + 1] = sums[i] + values[i * stride];
    for (guint i = 0; i < count; i++) {
        guint from = i - MIN(i, radius);
        guint to = MIN(i + radius + 1, count);

        values[i * stride] = (float)((sums[to] - sums[from]) / (to - from));
    }
}

void
sx_blur(float *values, guint columns, guint rows, guint radius)
{
    g_autofree double *sums = g_new0(double, MAX(columns, rows) + 1);

    for (gsize row = 0; row < rows; row++)
        blur_line(values + row * columns, columns, 1, radius, sums);
    for (guint column = 0; column < columns; column++)
        blur_line(values + column, rows, columns, radius, sums);
}
