/* Bringing measured series into a document as tables, which its formulas can read. */
#pragma once

#include "io/import/csv/csv.h"
#include "lang/document.h"

#include <gio/gio.h>

/* Appends ": 0, 1.5; 1, 2; …" with @shift added to the @knots, in their order, and without the
 * points that lack either. Fails if a knot occurs twice, or fewer than two are left. */
gboolean sx_table_write_points(GString *out, const double *knots, const double *values, guint count,
                               double shift, GError **error);

/* The text of the file @name, as seen from @folder. Only a plain file is read, since a document
 * chooses it. */
char *sx_table_read_file(GFile *folder, const char *name, GError **error);

/* @text with the present values of each table that names a file. A table whose file is gone keeps
 * the values that it has. Other failures are an SX_SOURCE_ERROR at the file's name. */
char *sx_edit_read_table_files(const char *text, GFile *folder, GError **error);

/* The name that a column's header gives a new table in @document. @taken holds those given so far,
 * and gets this one. */
const char *sx_table_choose_name(const SxDocument *document, const char *header, GPtrArray *taken);
