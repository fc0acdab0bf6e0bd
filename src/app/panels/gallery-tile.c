#include "app/panels/gallery-tile.h"

#include "app/panels/style.h"
#include "app/panels/thumbnail.h"

#include <glib/gi18n.h>

struct _SxGalleryTile {
    GtkButton parent_instance;

    GtkWidget *frame;
    GtkPicture *picture;
    GtkLabel *title;

    SxDocument *document;
    char *words;
    SxThumbnail *thumbnail;
    GCancellable *cancellable;
};

G_DEFINE_FINAL_TYPE(SxGalleryTile, sx_gallery_tile, GTK_TYPE_BUTTON)

static void
show_thumbnail(SxGalleryTile *self)
{
    if (self->thumbnail)
        gtk_picture_set_paintable(
            self->picture,
            GDK_PAINTABLE(sx_style_is_dark() ? self->thumbnail->dark : self->thumbnail->light));
}

static void
on_rendered(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(GError) error = NULL;
    SxThumbnail *thumbnail = sx_thumbnail_render_finish(result, &error);

    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return;

    SxGalleryTile *self = data;
    self->thumbnail = thumbnail;
    show_thumbnail(self);
    g_signal_emit_by_name(self, "rendered");
}

static void
sx_gallery_tile_dispose(GObject *object)
{
    SxGalleryTile *self = SX_GALLERY_TILE(object);

    g_cancellable_cancel(self->cancellable);
    g_clear_object(&self->cancellable);
    g_clear_pointer(&self->thumbnail, sx_thumbnail_free);
    g_clear_pointer(&self->document, sx_document_unref);
    g_clear_pointer(&self->words, g_free);
    G_OBJECT_CLASS(sx_gallery_tile_parent_class)->dispose(object);
}

static void
sx_gallery_tile_class_init(SxGalleryTileClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = sx_gallery_tile_dispose;
    g_signal_new("rendered", SX_TYPE_GALLERY_TILE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 0);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                SX_PANELS_RESOURCE("gallery-tile.ui"));
    gtk_widget_class_bind_template_child(widget_class, SxGalleryTile, frame);
    gtk_widget_class_bind_template_child(widget_class, SxGalleryTile, picture);
    gtk_widget_class_bind_template_child(widget_class, SxGalleryTile, title);
}

static void
sx_gallery_tile_init(SxGalleryTile *self)
{
    self->cancellable = g_cancellable_new();
    gtk_widget_init_template(GTK_WIDGET(self));
    sx_style_watch(self, G_CALLBACK(show_thumbnail));
}

SxGalleryTile *
sx_gallery_tile_new(const SxGalleryEntry *entry)
{
    const char *name = entry->name;
    g_autofree char *text = sx_gallery_read_translated(name);
    SxDocument *document = sx_document_parse(text, NULL);

    g_return_val_if_fail(document, NULL);

    SxGalleryTile *self = g_object_new(SX_TYPE_GALLERY_TILE, NULL);
    self->document = document;
    self->words = g_strjoin(" ", name, _(entry->subject), document->title, document->about, NULL);
    gtk_label_set_text(self->title, document->title ? document->title : name);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self), document->about);
    gtk_actionable_set_action_target(GTK_ACTIONABLE(self), "s", name);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(self), "win.open-gallery");
    return self;
}

gboolean
sx_gallery_tile_matches(SxGalleryTile *self, const char *query)
{
    return g_str_match_string(query, self->words, TRUE);
}

void
sx_gallery_tile_render(SxGalleryTile *self)
{
    int width;
    int height;

    gtk_widget_get_size_request(self->frame, &width, &height);
    sx_thumbnail_render_async(self->document, width, height,
                              gtk_widget_get_scale_factor(GTK_WIDGET(self)), self->cancellable,
                              on_rendered, self);
}
