/* SBML models, turned into .phase text with the same meaning. */
#pragma once

#include <glib.h>

/* Returns text that sx_document_parse() accepts, or fails with an SX_SOURCE_ERROR whose span is in
 * @text. What had to be assumed is told in comments there, and added to @notes (which may be NULL,
 * and must free with g_error_free()) as such errors. No other file is ever read. */
char *sx_sbml_import(const char *text, GPtrArray *notes, GError **error);
