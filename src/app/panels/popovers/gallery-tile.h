/* A button with a gallery model's picture and title.
 *
 * Signals:
 *   rendered: sx_gallery_tile_render() has finished
 */
#pragma once

#include "lang/gallery.h"

#include <gtk/gtk.h>

#define SX_TYPE_GALLERY_TILE (sx_gallery_tile_get_type())
G_DECLARE_FINAL_TYPE(SxGalleryTile, sx_gallery_tile, SX, GALLERY_TILE, GtkButton)

SxGalleryTile *sx_gallery_tile_new(const SxGalleryEntry *entry);

/* Whether each word of @query starts one in the model's name, subject, title or about text. */
gboolean sx_gallery_tile_matches(SxGalleryTile *self, const char *query);

/* 2 if @query is its title, 1 if it matches the title alone, and else 0. */
guint sx_gallery_tile_rank(SxGalleryTile *self, const char *query);

/* Starts drawing the picture, off the main thread. Call it once. */
void sx_gallery_tile_render(SxGalleryTile *self);
