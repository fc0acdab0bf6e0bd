#include "app/views/portrait-preview.h"

#include "app/jobs/thumbnail-job.h"

#include <adwaita.h>

#define WIDTH 240
#define HEIGHT 180
#define CAPTION_CHARS 24
#define PAUSE_MS 60 /* of the pointer, before a picture is begun */

struct SxPortraitPreview {
    GtkWidget *widget;
    GtkWidget *box;
    GtkPicture *picture;
    GtkLabel *label;

    SxDocument *document; /* that is wanted, or NULL */
    char *caption;
    guint timer;
    SxJobQueue *queue;
    gboolean has_picture;
};

static gboolean
on_query_tooltip(GtkWidget *widget, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip,
                 gpointer data)
{
    SxPortraitPreview *self = data;

    if (self->has_picture)
        gtk_tooltip_set_custom(tooltip, self->box);
    return self->has_picture;
}

/* The caption changes with the picture, so that the two always agree. */
static void
on_drawn(gpointer done, gpointer data)
{
    const SxThumbnailJob *job = done;
    SxPortraitPreview *self = data;
    GdkTexture *texture =
        adw_style_manager_get_dark(adw_style_manager_get_default()) ? job->dark : job->light;

    gtk_picture_set_paintable(self->picture, GDK_PAINTABLE(texture));
    gtk_label_set_text(self->label, self->caption);
    self->has_picture = texture != NULL;
    gtk_widget_trigger_tooltip_query(self->widget);
}

static void
begin_picture(gpointer data)
{
    SxPortraitPreview *self = data;
    SxThumbnailJob job = {self->document, WIDTH, HEIGHT, gtk_widget_get_scale_factor(self->widget)};

    self->timer = 0;
    self->queue = sx_thumbnail_job_start(&job, on_drawn, self);
}

void
sx_portrait_preview_show(SxPortraitPreview *self, SxDocument *document, const char *caption)
{
    if (document && self->document && g_str_equal(document->text, self->document->text) &&
        g_str_equal(caption, self->caption))
        return;
    g_clear_handle_id(&self->timer, g_source_remove);
    g_clear_pointer(&self->queue, sx_job_queue_free);
    g_clear_pointer(&self->document, sx_document_unref);
    g_free(self->caption);
    self->caption = g_strdup(caption);
    self->has_picture &= document != NULL;
    if (document) {
        self->document = sx_document_ref(document);
        self->timer = g_timeout_add_once(PAUSE_MS, begin_picture, self);
    }
}

SxPortraitPreview *
sx_portrait_preview_new(GtkWidget *widget)
{
    SxPortraitPreview *self = g_new(SxPortraitPreview, 1);

    *self = (SxPortraitPreview){
        widget,
        g_object_ref_sink(gtk_box_new(GTK_ORIENTATION_VERTICAL, 6)),
        g_object_new(GTK_TYPE_PICTURE, "width-request", WIDTH, "height-request", HEIGHT, NULL),
        g_object_new(GTK_TYPE_LABEL, "wrap", TRUE, "max-width-chars", CAPTION_CHARS, "justify",
                     GTK_JUSTIFY_CENTER, NULL),
    };
    gtk_box_append(GTK_BOX(self->box), GTK_WIDGET(self->picture));
    gtk_box_append(GTK_BOX(self->box), GTK_WIDGET(self->label));
    gtk_widget_set_has_tooltip(widget, TRUE);
    g_signal_connect(widget, "query-tooltip", G_CALLBACK(on_query_tooltip), self);
    return self;
}

void
sx_portrait_preview_free(SxPortraitPreview *self)
{
    sx_portrait_preview_show(self, NULL, NULL);
    g_object_unref(self->box);
    g_free(self);
}
