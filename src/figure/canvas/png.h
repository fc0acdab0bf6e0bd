/* PNG files that know their size on paper. */
#pragma once

#include <cairo.h>
#include <glib.h>

/* @comment is ASCII, or NULL. Returns NULL if the surface is in error. */
GBytes *sx_png_encode(cairo_surface_t *surface, double dpi, const char *comment);

/* A cairo_write_func_t that appends to a GByteArray. */
cairo_status_t sx_append_to_byte_array(void *array, const unsigned char *data, unsigned length);
