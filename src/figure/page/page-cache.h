/* Caches the pixels of a page, which stays the same from one frame of a drag to the next. It holds
 * Pango layouts, so all its users must have the same default font map. */
#pragma once

#include "figure/page/page.h"

typedef struct SxPageCache SxPageCache;

SxPageCache *sx_page_cache_new(void);
void sx_page_cache_free(SxPageCache *self);

/* As sx_page_draw() on a raster, but may take over and empty @page. @self may be NULL. */
SxRect sx_page_cache_draw(SxPageCache *self, SxPage *page, SxCanvas *canvas, const SxTheme *theme);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxPageCache, sx_page_cache_free)
