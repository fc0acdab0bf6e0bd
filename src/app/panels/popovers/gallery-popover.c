#include "app/panels/panels.h"
#include "app/panels/popovers/gallery-tile.h"
#include "app/ui.h"

#include <glib/gi18n.h>

#define COLUMNS 4

#define SX_TYPE_GALLERY_POPOVER (sx_gallery_popover_get_type())
G_DECLARE_FINAL_TYPE(SxGalleryPopover, sx_gallery_popover, SX, GALLERY_POPOVER, GtkPopover)

struct _SxGalleryPopover {
    GtkPopover parent_instance;

    GtkEditable *search;
    GtkGrid *grid;
    GtkWidget *no_match;

    GPtrArray *tiles; /* as in the gallery; NULL until the popover is first shown */
    GQueue blank_tiles;
    gboolean rendering;
};

G_DEFINE_FINAL_TYPE(SxGalleryPopover, sx_gallery_popover, GTK_TYPE_POPOVER)

/* One at a time, so that the top ones come first and the portrait keeps a core, and only
 * while they can be seen. */
static void
render_next(SxGalleryPopover *self)
{
    self->rendering =
        gtk_widget_get_visible(GTK_WIDGET(self)) && !g_queue_is_empty(&self->blank_tiles);
    if (self->rendering)
        sx_gallery_tile_render(g_queue_pop_head(&self->blank_tiles));
}

static void
make_tiles(SxGalleryPopover *self)
{
    guint count;
    const SxGalleryEntry *entries = sx_gallery_entries(&count);

    self->tiles = g_ptr_array_new_with_free_func(g_object_unref);
    for (guint i = 0; i < count; i++) {
        SxGalleryTile *tile = g_object_ref_sink(sx_gallery_tile_new(&entries[i]));
        g_signal_connect_swapped(tile, "rendered", G_CALLBACK(render_next), self);
        g_signal_connect_swapped(tile, "clicked", G_CALLBACK(gtk_popover_popdown), self);
        g_ptr_array_add(self->tiles, tile);
        g_queue_push_tail(&self->blank_tiles, tile);
    }
}

/* Thumbnails that match the search are rendered first. */
static void
prioritize_matches(SxGalleryPopover *self)
{
    for (guint i = self->tiles->len; i-- > 0;) {
        GtkWidget *tile = self->tiles->pdata[i];
        if (gtk_widget_get_parent(tile) && g_queue_remove(&self->blank_tiles, tile))
            g_queue_push_head(&self->blank_tiles, tile);
    }
}

static void
lay_out(SxGalleryPopover *self)
{
    guint count;
    const SxGalleryEntry *entries = sx_gallery_entries(&count);
    const char *subject = NULL;
    int line = -1;
    int place = 0;

    for (GtkWidget *child; (child = gtk_widget_get_first_child(GTK_WIDGET(self->grid)));)
        gtk_grid_remove(self->grid, child);
    for (guint i = 0; i < count; i++) {
        if (!sx_gallery_tile_matches(self->tiles->pdata[i], gtk_editable_get_text(self->search)))
            continue;
        if (g_strcmp0(entries[i].subject, subject) != 0) {
            subject = entries[i].subject;
            gtk_grid_attach(self->grid, sx_ui_new_heading(_(subject)), 0, ++line, COLUMNS, 1);
            place = 0;
        }
        line += place % COLUMNS == 0;
        gtk_grid_attach(self->grid, self->tiles->pdata[i], place++ % COLUMNS, line, 1, 1);
    }
    gtk_widget_set_visible(self->no_match, subject == NULL);
    prioritize_matches(self);
}

static void
open_best(SxGalleryPopover *self)
{
    const char *query = gtk_editable_get_text(self->search);
    SxGalleryTile *best = NULL;

    for (guint i = 0; i < self->tiles->len; i++) {
        SxGalleryTile *tile = self->tiles->pdata[i];

        if (sx_gallery_tile_matches(tile, query) &&
            (!best || sx_gallery_tile_rank(tile, query) > sx_gallery_tile_rank(best, query)))
            best = tile;
    }
    if (best)
        g_signal_emit_by_name(best, "clicked");
}

static void
sx_gallery_popover_show(GtkWidget *widget)
{
    SxGalleryPopover *self = SX_GALLERY_POPOVER(widget);

    if (!self->tiles) {
        make_tiles(self);
        lay_out(self);
    }
    gtk_editable_set_text(self->search, "");
    GTK_WIDGET_CLASS(sx_gallery_popover_parent_class)->show(widget);
    if (!self->rendering)
        render_next(self);
}

static void
sx_gallery_popover_dispose(GObject *object)
{
    SxGalleryPopover *self = SX_GALLERY_POPOVER(object);

    g_queue_clear(&self->blank_tiles);
    g_clear_pointer(&self->tiles, g_ptr_array_unref);
    G_OBJECT_CLASS(sx_gallery_popover_parent_class)->dispose(object);
}

static void
sx_gallery_popover_class_init(SxGalleryPopoverClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = sx_gallery_popover_dispose;
    widget_class->show = sx_gallery_popover_show;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                SX_PANELS_RESOURCE("gallery-popover.ui"));
    gtk_widget_class_bind_template_child(widget_class, SxGalleryPopover, search);
    gtk_widget_class_bind_template_child(widget_class, SxGalleryPopover, grid);
    gtk_widget_class_bind_template_child(widget_class, SxGalleryPopover, no_match);
    gtk_widget_class_bind_template_callback(widget_class, lay_out);
    gtk_widget_class_bind_template_callback(widget_class, open_best);
    gtk_widget_class_bind_template_callback(widget_class, gtk_popover_popdown);
}

static void
sx_gallery_popover_init(SxGalleryPopover *self)
{
    sx_ui_install_css();
    gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *
sx_gallery_popover_new(void)
{
    return g_object_new(SX_TYPE_GALLERY_POPOVER, NULL);
}
