/* A document carried inside an exported PNG or SVG, so that the figure can be opened again. */
#pragma once

#include <gio/gio.h>

/* One line of ASCII, which is also an XML element in the namespace below. */
char *sx_enclosure_wrap(const char *text);

#define SX_ENCLOSURE_NAMESPACE "xmlns:separatrix=\"urn:separatrix:document:1\""

/* Whether a file starts as a PNG or as XML does. No document does. */
gboolean sx_enclosure_is_figure(const guint8 *data, gsize length);

/* The text that a figure carries. Its start is enough, since the enclosure comes first. */
char *sx_enclosure_unwrap(const guint8 *data, gsize length, GError **error);
