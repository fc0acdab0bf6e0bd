#include "app/panels/popovers/gallery-tile.h"

#include "app/jobs/thumbnail-job.h"
#include "app/signals.h"
#include "app/ui.h"

#include <glib/gi18n.h>

struct _SxGalleryTile {
    GtkButton parent_instance;

    GtkWidget *frame;
    GtkPicture *picture;
    GtkLabel *title;

    SxDocument *document;
    char *words;
    SxJobQueue *rendering;
    GdkTexture *light;
    GdkTexture *dark;
};

G_DEFINE_FINAL_TYPE(SxGalleryTile, sx_gallery_tile, GTK_TYPE_BUTTON)

static void
show_thumbnail(SxGalleryTile *self)
{
    gtk_picture_set_paintable(self->picture,
                              GDK_PAINTABLE(sx_ui_is_dark() ? self->dark : self->light));
}

static void
on_rendered(gpointer done, gpointer data)
{
    SxGalleryTile *self = data;
    SxThumbnailJob *job = done;

    self->light = g_steal_pointer(&job->light);
    self->dark = g_steal_pointer(&job->dark);
    g_clear_pointer(&self->rendering, sx_job_queue_free);
    show_thumbnail(self);
    g_signal_emit_by_name(self, "rendered");
}

static void
sx_gallery_tile_dispose(GObject *object)
{
    SxGalleryTile *self = SX_GALLERY_TILE(object);

    g_clear_pointer(&self->rendering, sx_job_queue_free);
    g_clear_object(&self->light);
    g_clear_object(&self->dark);
    g_clear_pointer(&self->document, sx_document_unref);
    g_clear_pointer(&self->words, g_free);
    G_OBJECT_CLASS(sx_gallery_tile_parent_class)->dispose(object);
}

static void
sx_gallery_tile_class_init(SxGalleryTileClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = sx_gallery_tile_dispose;
    sx_signal_new(klass, "rendered", G_TYPE_NONE);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                SX_PANELS_RESOURCE("gallery-tile.ui"));
    gtk_widget_class_bind_template_child(widget_class, SxGalleryTile, frame);
    gtk_widget_class_bind_template_child(widget_class, SxGalleryTile, picture);
    gtk_widget_class_bind_template_child(widget_class, SxGalleryTile, title);
}

static void
sx_gallery_tile_init(SxGalleryTile *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    sx_ui_watch_dark(self, G_CALLBACK(show_thumbnail));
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

guint
sx_gallery_tile_rank(SxGalleryTile *self, const char *query)
{
    const char *title = gtk_label_get_text(self->title);

    return g_str_match_string(query, title, TRUE)
               ? 1 + (g_str_match_string(title, query, TRUE) != 0)
               : 0;
}

void
sx_gallery_tile_render(SxGalleryTile *self)
{
    SxThumbnailJob job = {self->document, .scale = gtk_widget_get_scale_factor(GTK_WIDGET(self))};

    gtk_widget_get_size_request(self->frame, &job.width, &job.height);
    self->rendering = sx_thumbnail_job_start(&job, on_rendered, self);
}
