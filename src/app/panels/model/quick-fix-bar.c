#include "app/panels/model/quick-fix-bar.h"

#include "app/signals.h"
#include "base/ambiguity.h"
#include "lang/document.h"
#include "lang/edit/quick-fix.h"
#include "lang/table-files.h"

#include <glib/gi18n.h>

/* Each further name costs a parse of the text, at every keystroke. */
#define MAX_NEW_SLIDERS 12
#define MAX_REREAD_BYTES 20000

typedef enum {
    OFFER_ALL,
    OFFER_GUESS,
    OFFER_SLIDERS,
    OFFER_READING,
    OFFER_OTHER_READING,
    N_OFFERS,
} Offer;

struct _SxQuickFixBar {
    GtkBox parent_instance;

    GtkWidget *table_button; /* its fix needs a file, so the window makes it */
    GtkWidget *buttons[N_OFFERS];
    char *texts[N_OFFERS]; /* NULL while that button is hidden */
};

G_DEFINE_FINAL_TYPE(SxQuickFixBar, sx_quick_fix_bar, GTK_TYPE_BOX)

/* In equations copied from a book all parameters are unknown. So this adds one slider after
 * another, until a name looks like a typing error. */
static char *
add_sliders(const char *text, const GError *error, GStrvBuilder *names)
{
    char *fixed = sx_quick_fix_add_slider(text, error);

    if (!fixed)
        return NULL;
    g_strv_builder_add(names, sx_source_error_get_names(error).unknown);
    for (guint count = 1; count < MAX_NEW_SLIDERS && strlen(fixed) < MAX_REREAD_BYTES; count++) {
        g_autoptr(GError) next = NULL;
        g_autoptr(SxDocument) document = sx_document_parse(fixed, &next);
        if (document || !sx_source_error_get_names(next).unknown ||
            sx_source_error_get_names(next).guess)
            break;

        g_autofree char *before = fixed;
        fixed = sx_quick_fix_add_slider(before, next);
        g_strv_builder_add(names, sx_source_error_get_names(next).unknown);
    }
    return fixed;
}

/* Takes @text and @label. */
static void
set_offer(SxQuickFixBar *self, Offer offer, char *text, char *label)
{
    g_free(self->texts[offer]);
    self->texts[offer] = text;
    gtk_widget_set_visible(self->buttons[offer], text != NULL);
    gtk_label_set_text(GTK_LABEL(gtk_button_get_child(GTK_BUTTON(self->buttons[offer]))), label);
    g_free(label);
}

static void
take(SxQuickFixBar *self, Offer offer)
{
    /* The handler will make new offers. */
    g_autofree char *text = g_strdup(self->texts[offer]);

    g_signal_emit_by_name(self, "fixed", text);
}

static void
on_clicked(SxQuickFixBar *self, GtkWidget *button)
{
    for (Offer offer = 0; offer < N_OFFERS; offer++) {
        if (button == self->buttons[offer])
            take(self, offer);
    }
}

static void
sx_quick_fix_bar_finalize(GObject *object)
{
    for (Offer offer = 0; offer < N_OFFERS; offer++)
        g_free(SX_QUICK_FIX_BAR(object)->texts[offer]);
    G_OBJECT_CLASS(sx_quick_fix_bar_parent_class)->finalize(object);
}

static void
sx_quick_fix_bar_class_init(SxQuickFixBarClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = sx_quick_fix_bar_finalize;
    sx_signal_new(klass, "fixed", G_TYPE_STRING);
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(klass), "sx-quick-fixes");
}

static void
sx_quick_fix_bar_init(SxQuickFixBar *self)
{
    g_object_set(self, "orientation", GTK_ORIENTATION_VERTICAL, "visible", FALSE, NULL);
    self->table_button = gtk_button_new_with_label(_("Read Its Values from a File…"));
    gtk_actionable_set_action_name(GTK_ACTIONABLE(self->table_button), "win.read-table");
    gtk_box_append(GTK_BOX(self), self->table_button);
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
sx_quick_fix_bar_offer(SxQuickFixBar *self, const char *text, const GError *error)
{
    SxErrorNames names = error ? sx_source_error_get_names(error) : (SxErrorNames){NULL};
    SxAmbiguity ambiguity = error ? sx_source_error_get_ambiguity(error) : (SxAmbiguity){0};
    gboolean wants_table = sx_error_wants_table(text, error);

    gtk_widget_set_visible(GTK_WIDGET(self),
                           names.unknown || names.guess || wants_table || ambiguity.readings[0]);
    gtk_widget_set_visible(self->table_button, wants_table);
    for (Offer offer = 0; offer < N_OFFERS; offer++)
        set_offer(self, offer, NULL, g_strdup(""));
    for (guint i = 0; i < G_N_ELEMENTS(ambiguity.readings) && ambiguity.readings[i]; i++)
        set_offer(self, OFFER_READING + i, sx_quick_fix_choose_reading(text, error, i),
                  g_strdup_printf(_("Write “%s”"), ambiguity.readings[i]));
    if (!names.unknown && !names.guess)
        return;

    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    char *with_sliders = add_sliders(text, error, builder);
    g_auto(GStrv) sliders = g_strv_builder_end(builder);
    g_autofree char *list = g_strjoinv(", ", sliders);

    set_offer(self, OFFER_ALL, strlen(text) < MAX_REREAD_BYTES ? sx_quick_fix_all(text) : NULL,
              g_strdup(_("Read It as on Paper")));
    set_offer(self, OFFER_GUESS, sx_quick_fix_use_guess(text, error),
              g_strdup_printf(_("Write “%s”"), names.guess ? names.guess : ""));
    set_offer(
        self, OFFER_SLIDERS, with_sliders,
        g_strdup_printf(
            ngettext("Add a Slider for %s", "Add Sliders for %s", g_strv_length(sliders)), list));
}

gboolean
sx_quick_fix_bar_take_first(SxQuickFixBar *self)
{
    /* Neither of two readings is the likelier one, so a key takes none. */
    for (Offer offer = 0; offer < OFFER_READING && gtk_widget_get_visible(GTK_WIDGET(self));
         offer++) {
        if (self->texts[offer]) {
            take(self, offer);
            return TRUE;
        }
    }
    return gtk_widget_is_visible(self->table_button) && gtk_widget_activate(self->table_button);
}
