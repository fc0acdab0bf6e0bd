/* A document carried inside an exported PNG or SVG, so that the figure can be opened again. */
#pragma once

#include <gio/gio.h>

/* One line of ASCII, which is also an XML element once the prefix `separatrix` stands for the
 * namespace below. */
char *sx_enclosure_wrap(const char *text);

#define SX_ENCLOSURE_NAMESPACE "urn:separatrix:document:1"

/* No document or table is either. */
gboolean sx_enclosure_is_png_or_xml(const guint8 *data, gsize length);

/* The text that a figure carries. The file may be cut off some way after the enclosure. */
char *sx_enclosure_unwrap(const guint8 *data, gsize length, GError **error);
