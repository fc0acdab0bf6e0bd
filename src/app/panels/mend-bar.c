#include "app/panels/mend-bar.h"

#include "app/panels/style.h"
#include "lang/document.h"
#include "lang/mend.h"

#include <glib/gi18n.h>

/* Each further name costs a reading of the text, at every keystroke. */
#define MAX_NEW_SLIDERS 12
#define MAX_REREAD_BYTES 20000

struct _SxMendBar {
    GtkBox parent_instance;

    GtkButton *guess;
    GtkButton *sliders;

    char *with_guess; /* NULL while its button is hidden */
    char *with_sliders;
};

G_DEFINE_FINAL_TYPE(SxMendBar, sx_mend_bar, GTK_TYPE_BOX)

/* Equations copied from a book have all their parameters unknown, so this goes on to the next
 * name until one looks like a slip. */
static char *
add_sliders(const char *text, const GError *error, GStrvBuilder *names)
{
    char *mended = sx_mend_add_slider(text, error);

    if (!mended)
        return NULL;
    g_strv_builder_add(names, sx_source_error_get_names(error).unknown);
    for (guint count = 1; count < MAX_NEW_SLIDERS && strlen(mended) < MAX_REREAD_BYTES; count++) {
        g_autoptr(GError) next = NULL;
        g_autoptr(SxDocument) document = sx_document_parse(mended, &next);
        if (document || !sx_source_error_get_names(next).unknown ||
            sx_source_error_get_names(next).guess)
            break;

        g_autofree char *before = mended;
        mended = sx_mend_add_slider(before, next);
        g_strv_builder_add(names, sx_source_error_get_names(next).unknown);
    }
    return mended;
}

static void
show_button(GtkButton *button, char *label)
{
    gtk_widget_set_visible(GTK_WIDGET(button), label != NULL);
    gtk_label_set_text(GTK_LABEL(gtk_button_get_child(button)), label);
    g_free(label);
}

static void
on_clicked(SxMendBar *self, GtkButton *button)
{
    /* The handler will make a new offer. */
    g_autofree char *text = g_strdup(button == self->guess ? self->with_guess : self->with_sliders);

    g_signal_emit_by_name(self, "mended", text);
}

static void
sx_mend_bar_finalize(GObject *object)
{
    SxMendBar *self = SX_MEND_BAR(object);

    g_free(self->with_guess);
    g_free(self->with_sliders);
    G_OBJECT_CLASS(sx_mend_bar_parent_class)->finalize(object);
}

static void
sx_mend_bar_class_init(SxMendBarClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = sx_mend_bar_finalize;
    g_signal_new("mended", SX_TYPE_MEND_BAR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_STRING);
    gtk_widget_class_set_template_from_resource(widget_class, SX_PANELS_RESOURCE("mend-bar.ui"));
    gtk_widget_class_bind_template_child(widget_class, SxMendBar, guess);
    gtk_widget_class_bind_template_child(widget_class, SxMendBar, sliders);
    gtk_widget_class_bind_template_callback(widget_class, on_clicked);
}

static void
sx_mend_bar_init(SxMendBar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

void
sx_mend_bar_offer(SxMendBar *self, const char *text, const GError *error)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();

    g_free(self->with_guess);
    g_free(self->with_sliders);
    self->with_guess = error ? sx_mend_use_guess(text, error) : NULL;
    self->with_sliders = error ? add_sliders(text, error, builder) : NULL;

    g_auto(GStrv) names = g_strv_builder_end(builder);
    g_autofree char *list = g_strjoinv(", ", names);
    guint count = g_strv_length(names);
    show_button(self->guess,
                self->with_guess
                    ? g_strdup_printf(_("Write “%s”"), sx_source_error_get_names(error).guess)
                    : NULL);
    show_button(
        self->sliders,
        self->with_sliders
            ? g_strdup_printf(ngettext("Add a Slider for %s", "Add Sliders for %s", count), list)
            : NULL);
    gtk_widget_set_visible(GTK_WIDGET(self), self->with_guess || self->with_sliders);
}

gboolean
sx_mend_bar_take_first(SxMendBar *self)
{
    if (!self->with_guess && !self->with_sliders)
        return FALSE;
    on_clicked(self, self->with_guess ? self->guess : self->sliders);
    return TRUE;
}
