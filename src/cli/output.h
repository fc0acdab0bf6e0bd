/* Results go to standard output, and all else to standard error. */
#pragma once

#include "io/export/orbit-table.h"

#include <gio/gio.h>

/* Writes UTF-8 whatever the locale, and fails if not all of it arrives. */
gboolean sx_output_print(const char *text, GError **error);

/* A line on standard error, after the program's name. */
void sx_output_warn(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* Such a line for each orbit that ended before its time. */
void sx_output_warn_of_early_ends(const SxOrbitEnding *endings, guint count);
