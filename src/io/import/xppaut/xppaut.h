/* XPPAUT's .ode files, turned into .phase text with the same meaning. */
#pragma once

#include "base/source.h"
#include "lang/document.h"

#include <gio/gio.h>

/* Goes by the ending, in any letter case. */
gboolean sx_xppaut_is_file_name(const char *name);

/* Returns text that sx_document_parse() accepts, or fails with an SX_SOURCE_ERROR whose span is in
 * @text. What was skipped, or may surprise, is told in comments there, and added to @notes (which
 * may be NULL, and must free with g_error_free()) as such errors. Tables are read from @folder,
 * which may be NULL. */
char *sx_xppaut_import(const char *text, GFile *folder, GPtrArray *notes, GError **error);
