/* GTK's Cairo renderer converts a texture, pixel by pixel, each time that it draws any of it. So it
 * gets Cairo nodes: strips for the axes' rectangle, and the margins round that. A margin seldom
 * changes, and while it keeps its node, GTK neither draws it nor sends it to the screen. */
#include "app/views/raster-nodes.h"

/* GTK draws a Cairo node through a temporary image, which for a strip fits in the cache. */
#define STRIP_HEIGHT 100

#define N_MARGINS 4

typedef struct {
    GdkRectangle place;
    int scale;
    cairo_surface_t *pixels; /* a copy, so that no old raster is kept */
    GskRenderNode *node;
} Margin;

struct SxRasterNodes {
    Margin margins[N_MARGINS];
};

static void
margin_clear(Margin *self)
{
    g_clear_pointer(&self->pixels, cairo_surface_destroy);
    g_clear_pointer(&self->node, gsk_render_node_unref);
}

SxRasterNodes *
sx_raster_nodes_new(void)
{
    return g_new0(SxRasterNodes, 1);
}

void
sx_raster_nodes_free(SxRasterNodes *self)
{
    for (guint i = 0; i < N_MARGINS; i++)
        margin_clear(&self->margins[i]);
    g_free(self);
}

static GdkTexture *
texture_new(cairo_surface_t *surface)
{
    int height = cairo_image_surface_get_height(surface);
    gsize stride = cairo_image_surface_get_stride(surface);
    g_autoptr(GBytes) pixels = g_bytes_new_with_free_func(
        cairo_image_surface_get_data(surface), stride * height,
        (GDestroyNotify)cairo_surface_destroy, cairo_surface_reference(surface));

    return gdk_memory_texture_new(cairo_image_surface_get_width(surface), height,
                                  GDK_MEMORY_DEFAULT, pixels, stride);
}

static cairo_surface_t *
acquire_surface(cairo_pattern_t *pattern, void *surface, cairo_surface_t *target,
                const cairo_rectangle_int_t *extents)
{
    return surface;
}

static cairo_status_t
reference_surface(cairo_pattern_t *pattern, void *surface, const cairo_pattern_t *original)
{
    cairo_surface_reference(surface);
    return CAIRO_STATUS_SUCCESS;
}

static void
release_surface(cairo_pattern_t *pattern, void *surface)
{
    cairo_surface_destroy(surface);
}

/* A raster source is used because a recording surface would copy the pixels of a plain pattern. */
static cairo_pattern_t *
pattern_new(cairo_surface_t *surface)
{
    cairo_pattern_t *pattern = cairo_pattern_create_raster_source(
        cairo_surface_reference(surface), CAIRO_CONTENT_COLOR_ALPHA,
        cairo_image_surface_get_width(surface), cairo_image_surface_get_height(surface));

    cairo_raster_source_pattern_set_acquire(pattern, acquire_surface, NULL);
    cairo_raster_source_pattern_set_copy(pattern, reference_surface);
    cairo_raster_source_pattern_set_finish(pattern, release_surface);
    return pattern;
}

/* Shows the part @place of @pixels, whose top left corner lies at @origin. */
static GskRenderNode *
node_new(cairo_surface_t *pixels, int scale, SxPoint origin, GdkRectangle place)
{
    GskRenderNode *node = gsk_cairo_node_new(&GRAPHENE_RECT_INIT(
        (float)place.x, (float)place.y, (float)place.width, (float)place.height));
    cairo_t *cr = gsk_cairo_node_get_draw_context(node);
    cairo_pattern_t *pattern = pattern_new(pixels);
    cairo_matrix_t to_pixels;

    cairo_matrix_init_scale(&to_pixels, scale, scale);
    cairo_matrix_translate(&to_pixels, -origin.x, -origin.y);
    cairo_pattern_set_matrix(pattern, &to_pixels);
    cairo_set_source(cr, pattern);
    cairo_set_operator(cr, CAIRO_OPERATOR_SOURCE);
    cairo_paint(cr);
    cairo_pattern_destroy(pattern);
    cairo_destroy(cr);
    return node;
}

static guint32 *
get_row(cairo_surface_t *surface, int row)
{
    return (guint32 *)(cairo_image_surface_get_data(surface) +
                       (gsize)row * cairo_image_surface_get_stride(surface));
}

/* The part of @raster that belongs in a @row of the margin's pixels. */
static const guint32 *
find_row(const Margin *self, const SxRaster *raster, int row)
{
    return get_row(raster->surface, self->place.y * self->scale + row) +
           (gsize)self->place.x * self->scale;
}

static gboolean
margin_holds(const Margin *self, const SxRaster *raster, GdkRectangle place)
{
    gboolean holds =
        self->node && self->scale == raster->scale && gdk_rectangle_equal(&self->place, &place);

    for (int row = 0; holds && row < place.height * self->scale; row++)
        holds = memcmp(get_row(self->pixels, row), find_row(self, raster, row),
                       sizeof(guint32) * place.width * self->scale) == 0;
    return holds;
}

static void
margin_renew(Margin *self, const SxRaster *raster, GdkRectangle place)
{
    int width = place.width * raster->scale;
    int height = place.height * raster->scale;

    margin_clear(self);
    *self = (Margin){place, raster->scale,
                     cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width, height)};
    for (int row = 0; row < height; row++)
        memcpy(get_row(self->pixels, row), find_row(self, raster, row), sizeof(guint32) * width);
    cairo_surface_mark_dirty(self->pixels);
    self->node = node_new(self->pixels, self->scale, (SxPoint){place.x, place.y}, place);
}

/* The axes' rectangle and the markers on its edge, as far as they are in the picture. */
static GdkRectangle
find_middle(const SxRaster *raster)
{
    int edge = (int)(SX_RASTER_EDGE * raster->zoom) + 2;
    SxRect area = raster->area;
    GdkRectangle whole = {0, 0, (int)raster->width, (int)raster->height};
    GdkRectangle middle = {(int)area.x - edge, (int)area.y - edge, (int)area.width + 2 * edge,
                           (int)area.height + 2 * edge};

    return gdk_rectangle_intersect(&middle, &whole, &middle) ? middle : whole;
}

static void
append_margins(SxRasterNodes *self, GtkSnapshot *snapshot, const SxRaster *raster,
               GdkRectangle middle)
{
    int width = (int)raster->width, right = middle.x + middle.width;
    int height = (int)raster->height, bottom = middle.y + middle.height;
    const GdkRectangle places[N_MARGINS] = {
        {0, 0, width, middle.y},
        {0, middle.y, middle.x, middle.height},
        {right, middle.y, width - right, middle.height},
        {0, bottom, width, height - bottom},
    };

    for (guint i = 0; i < N_MARGINS; i++) {
        if (places[i].width == 0 || places[i].height == 0)
            continue;
        if (!margin_holds(&self->margins[i], raster, places[i]))
            margin_renew(&self->margins[i], raster, places[i]);
        gtk_snapshot_append_node(snapshot, self->margins[i].node);
    }
}

static void
append_strips(GtkSnapshot *snapshot, const SxRaster *raster, GdkRectangle middle)
{
    for (int done = 0; done < middle.height; done += STRIP_HEIGHT) {
        GdkRectangle place = {middle.x, middle.y + done, middle.width,
                              MIN(STRIP_HEIGHT, middle.height - done)};
        g_autoptr(GskRenderNode) strip =
            node_new(raster->surface, raster->scale, (SxPoint){0}, place);

        gtk_snapshot_append_node(snapshot, strip);
    }
}

GskRenderNode *
sx_raster_nodes_make(SxRasterNodes *self, const SxRaster *raster, GskRenderer *renderer)
{
    if (!GSK_IS_CAIRO_RENDERER(renderer)) {
        g_autoptr(GdkTexture) texture = texture_new(raster->surface);
        return gsk_texture_node_new(
            texture, &GRAPHENE_RECT_INIT(0, 0, (float)raster->width, (float)raster->height));
    }

    GtkSnapshot *snapshot = gtk_snapshot_new();
    GdkRectangle middle = find_middle(raster);

    append_margins(self, snapshot, raster, middle);
    append_strips(snapshot, raster, middle);
    return gtk_snapshot_free_to_node(snapshot);
}
