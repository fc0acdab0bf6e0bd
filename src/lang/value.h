/* A single value, as typed in an entry or on the command line. */
#pragma once

#include <glib.h>

/* It reads 0.5, 0,5, −2e-3, 1/3, 2 pi. Fails with an SX_SOURCE_ERROR. */
gboolean sx_value_parse(const char *text, double *value, GError **error);
