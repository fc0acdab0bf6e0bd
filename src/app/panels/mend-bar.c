#include "app/panels/mend-bar.h"

#include "app/signals.h"
#include "lang/document.h"
#include "lang/edit/quick-fix.h"

#include <glib/gi18n.h>

/* Each further name costs a reading of the text, at every keystroke. */
#define MAX_NEW_SLIDERS 12
#define MAX_REREAD_BYTES 20000

typedef enum {
    OFFER_ALL,
    OFFER_GUESS,
    OFFER_SLIDERS,
    N_OFFERS,
} Offer;

struct _SxMendBar {
    GtkBox parent_instance;

    GtkWidget *buttons[N_OFFERS];
    char *texts[N_OFFERS]; /* NULL while that button is hidden */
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

/* Takes @text and @label. */
static void
set_offer(SxMendBar *self, Offer offer, char *text, char *label)
{
    g_free(self->texts[offer]);
    self->texts[offer] = text;
    gtk_widget_set_visible(self->buttons[offer], text != NULL);
    gtk_label_set_text(GTK_LABEL(gtk_button_get_child(GTK_BUTTON(self->buttons[offer]))), label);
    g_free(label);
}

static void
take(SxMendBar *self, Offer offer)
{
    /* The handler will make new offers. */
    g_autofree char *text = g_strdup(self->texts[offer]);

    g_signal_emit_by_name(self, "mended", text);
}

static void
on_clicked(SxMendBar *self, GtkWidget *button)
{
    for (Offer offer = 0; offer < N_OFFERS; offer++) {
        if (button == self->buttons[offer])
            take(self, offer);
    }
}

static void
sx_mend_bar_finalize(GObject *object)
{
    for (Offer offer = 0; offer < N_OFFERS; offer++)
        g_free(SX_MEND_BAR(object)->texts[offer]);
    G_OBJECT_CLASS(sx_mend_bar_parent_class)->finalize(object);
}

static void
sx_mend_bar_class_init(SxMendBarClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = sx_mend_bar_finalize;
    sx_signal_new(klass, "mended", G_TYPE_STRING);
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(klass), "sx-mends");
}

static void
sx_mend_bar_init(SxMendBar *self)
{
    g_object_set(self, "orientation", GTK_ORIENTATION_VERTICAL, "visible", FALSE, NULL);
    for (Offer offer = 0; offer < N_OFFERS; offer++) {
        GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END, NULL);

        self->buttons[offer] = g_object_new(GTK_TYPE_BUTTON, "child", label, NULL);
        g_signal_connect_swapped(self->buttons[offer], "clicked", G_CALLBACK(on_clicked), self);
        gtk_box_append(GTK_BOX(self), self->buttons[offer]);
    }
    gtk_widget_set_tooltip_text(
        self->buttons[OFFER_ALL],
        _("Take letters that run together as products, and make a slider for each unknown one"));
}

void
sx_mend_bar_offer(SxMendBar *self, const char *text, const GError *error)
{
    SxErrorNames names = error ? sx_source_error_get_names(error) : (SxErrorNames){NULL};

    gtk_widget_set_visible(GTK_WIDGET(self), names.unknown || names.guess);
    if (!names.unknown && !names.guess)
        return;

    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    char *with_sliders = add_sliders(text, error, builder);
    g_auto(GStrv) sliders = g_strv_builder_end(builder);
    g_autofree char *list = g_strjoinv(", ", sliders);

    set_offer(self, OFFER_ALL, strlen(text) < MAX_REREAD_BYTES ? sx_mend_all(text) : NULL,
              g_strdup(_("Read It as on Paper")));
    set_offer(self, OFFER_GUESS, sx_mend_use_guess(text, error),
              g_strdup_printf(_("Write “%s”"), names.guess ? names.guess : ""));
    set_offer(
        self, OFFER_SLIDERS, with_sliders,
        g_strdup_printf(
            ngettext("Add a Slider for %s", "Add Sliders for %s", g_strv_length(sliders)), list));
}

gboolean
sx_mend_bar_take_first(SxMendBar *self)
{
    for (Offer offer = 0; offer < N_OFFERS && gtk_widget_get_visible(GTK_WIDGET(self)); offer++) {
        if (self->texts[offer]) {
            take(self, offer);
            return TRUE;
        }
    }
    return FALSE;
}
