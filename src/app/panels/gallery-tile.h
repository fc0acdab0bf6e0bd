/* A button with a gallery model's picture and title.
 *
 * Signals:
 *   rendered: sx_gallery_tile_render() has finished
 */
#pragma once

#include <gtk/gtk.h>

#define SX_TYPE_GALLERY_TILE (sx_gallery_tile_get_type())
G_DECLARE_FINAL_TYPE(SxGalleryTile, sx_gallery_tile, SX, GALLERY_TILE, GtkButton)

SxGalleryTile *sx_gallery_tile_new(const char *name);

/* Starts drawing the picture, off the main thread. Call it once. */
void sx_gallery_tile_render(SxGalleryTile *self);
