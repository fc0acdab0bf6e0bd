/* Reading and writing the user's files. Errors name the file and the cause. */
#pragma once

#include <gio/gio.h>

/* The file's text as UTF-8 with \n line ends; for an exported figure, the document that it carries.
 */
char *sx_file_read_text(GFile *file, GError **error);

/* Whether it is a PNG or an SVG, by its ending. Its document is then kept as it was exported. */
gboolean sx_file_is_figure(const char *name);

/* Writes all of @contents, or leaves what was there. Keeps a file's owner, permissions, extended
 * attributes and links. */
gboolean sx_file_write(GFile *file, GBytes *contents, GError **error);
