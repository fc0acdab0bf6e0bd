#include "app/panels/gallery-tile.h"
#include "app/panels/panels.h"
#include "app/panels/style.h"
#include "lang/gallery.h"

#include <glib/gi18n.h>

#define COLUMNS 4

#define SX_TYPE_GALLERY_POPOVER (sx_gallery_popover_get_type())
G_DECLARE_FINAL_TYPE(SxGalleryPopover, sx_gallery_popover, SX, GALLERY_POPOVER, GtkPopover)

struct _SxGalleryPopover {
    GtkPopover parent_instance;

    GtkGrid *grid;

    GQueue blank_tiles;
};

G_DEFINE_FINAL_TYPE(SxGalleryPopover, sx_gallery_popover, GTK_TYPE_POPOVER)

/* One at a time, so that the top ones come first and the portrait keeps a core. */
static void
render_next(SxGalleryPopover *self)
{
    if (!g_queue_is_empty(&self->blank_tiles))
        sx_gallery_tile_render(g_queue_pop_head(&self->blank_tiles));
}

static void
add_heading(SxGalleryPopover *self, const char *subject, int line)
{
    GtkWidget *heading = g_object_new(GTK_TYPE_LABEL, "label", _(subject), "xalign", 0.0, NULL);

    gtk_widget_add_css_class(heading, "sx-heading");
    gtk_grid_attach(self->grid, heading, 0, line, COLUMNS, 1);
}

static void
add_tile(SxGalleryPopover *self, const char *name, int column, int line)
{
    SxGalleryTile *tile = sx_gallery_tile_new(name);

    g_signal_connect_swapped(tile, "rendered", G_CALLBACK(render_next), self);
    g_signal_connect_swapped(tile, "clicked", G_CALLBACK(gtk_popover_popdown), self);
    gtk_grid_attach(self->grid, GTK_WIDGET(tile), column, line, 1, 1);
    g_queue_push_tail(&self->blank_tiles, tile);
}

static void
fill(SxGalleryPopover *self)
{
    guint count;
    const SxGalleryEntry *entries = sx_gallery_entries(&count);
    int line = -1;
    int place = 0;

    for (guint i = 0; i < count; i++, place++) {
        if (i == 0 || !g_str_equal(entries[i].subject, entries[i - 1].subject)) {
            add_heading(self, entries[i].subject, ++line);
            place = 0;
        }
        line += place % COLUMNS == 0;
        add_tile(self, entries[i].name, place % COLUMNS, line);
    }
    render_next(self);
}

static void
sx_gallery_popover_show(GtkWidget *widget)
{
    SxGalleryPopover *self = SX_GALLERY_POPOVER(widget);

    if (!gtk_widget_get_first_child(GTK_WIDGET(self->grid)))
        fill(self);
    GTK_WIDGET_CLASS(sx_gallery_popover_parent_class)->show(widget);
}

static void
sx_gallery_popover_dispose(GObject *object)
{
    g_queue_clear(&SX_GALLERY_POPOVER(object)->blank_tiles);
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
    gtk_widget_class_bind_template_child(widget_class, SxGalleryPopover, grid);
}

static void
sx_gallery_popover_init(SxGalleryPopover *self)
{
    sx_style_install();
    gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *
sx_gallery_popover_new(void)
{
    return g_object_new(SX_TYPE_GALLERY_POPOVER, NULL);
}
