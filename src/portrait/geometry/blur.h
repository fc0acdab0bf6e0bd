/* Smoothing of values on a grid. */
#pragma once

#include <glib.h>

/* Replaces each of @columns × @rows values by the mean of those within @radius cells along each
 * axis, as far as the grid reaches. */
void sx_blur(float *values, guint columns, guint rows, guint radius);
