/* Keeps the pixels of a page, which in a drag is the same from one picture to the next. It holds
 * Pango layouts, so all who use it must have the same default font map. */
#pragma once

#include "figure/page/page.h"

typedef struct SxStationery SxStationery;

SxStationery *sx_stationery_new(void);
void sx_stationery_free(SxStationery *self);

/* As sx_page_draw() on a raster, but may take over and empty @page. @self may be NULL. */
SxRect sx_stationery_draw(SxStationery *self, SxPage *page, SxCanvas *canvas, const SxTheme *theme);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxStationery, sx_stationery_free)
