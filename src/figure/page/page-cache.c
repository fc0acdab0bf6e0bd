#include "figure/page/page-cache.h"

#include <math.h>

struct SxPageCache {
    SxPage page;
    const SxTheme *theme;
    double pixel;
    cairo_surface_t *image;
    SxRect area;
};

SxPageCache *
sx_page_cache_new(void)
{
    return g_new0(SxPageCache, 1);
}

void
sx_page_cache_free(SxPageCache *self)
{
    sx_page_clear(&self->page);
    g_clear_pointer(&self->image, cairo_surface_destroy);
    g_free(self);
}

static gboolean
same_page(const SxPage *a, const SxPage *b)
{
    for (SxSide side = 0; side < SX_N_SIDES; side++) {
        if (!sx_axis_scale_equal(&a->scales[side], &b->scales[side]))
            return FALSE;
    }
    return a->width == b->width && a->height == b->height && a->bare == b->bare &&
           a->legend_place == b->legend_place && a->gutter.x == b->gutter.x &&
           a->gutter.y == b->gutter.y && a->fitted == b->fitted &&
           a->expected_entries == b->expected_entries && sx_legend_equal(a->legend, b->legend);
}

static void
print(SxPageCache *self)
{
    int width = (int)lround(self->page.width / self->pixel);
    int height = (int)lround(self->page.height / self->pixel);

    if (!self->image || cairo_image_surface_get_width(self->image) != width ||
        cairo_image_surface_get_height(self->image) != height) {
        g_clear_pointer(&self->image, cairo_surface_destroy);
        self->image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
    }

    cairo_t *cr = cairo_create(self->image);
    cairo_scale(cr, 1 / self->pixel, 1 / self->pixel);

    SxCanvas *canvas = sx_canvas_new_cairo(cr);
    self->area = sx_page_draw(&self->page, canvas, self->theme);
    sx_canvas_free(canvas);
    cairo_destroy(cr);
}

SxRect
sx_page_cache_draw(SxPageCache *self, SxPage *page, SxCanvas *canvas, const SxTheme *theme)
{
    /* A page only borrows these, so they cannot be compared later. */
    if (!self || page->caption || page->message || page->slot)
        return sx_page_draw(page, canvas, theme);

    if (theme != self->theme || sx_canvas_pixel(canvas) != self->pixel ||
        !same_page(page, &self->page)) {
        sx_page_clear(&self->page);
        self->page = *page;
        self->theme = theme;
        self->pixel = sx_canvas_pixel(canvas);
        *page = (SxPage){0};
        print(self);
    }
    sx_canvas_image(canvas, self->image, (SxRect){0, 0, self->page.width, self->page.height});
    return self->area;
}
