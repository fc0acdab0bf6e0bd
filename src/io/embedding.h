/* A document carried inside an exported PNG or SVG, so that the figure can be opened again. */
#pragma once

#include <gio/gio.h>

/* One line of ASCII, which is also an XML element once the prefix `separatrix` stands for the
 * namespace below. */
char *sx_embedding_wrap(const char *text);

#define SX_EMBEDDING_NAMESPACE "urn:separatrix:document:1"

/* Whether the file can only be a figure: a PNG, or any XML but SBML, which is a model's text. */
gboolean sx_embedding_is_png_or_xml(const guint8 *data, gsize length);

/* The text that a figure carries. The file may be cut off some way after the embedded document. */
char *sx_embedding_unwrap(const guint8 *data, gsize length, GError **error);
