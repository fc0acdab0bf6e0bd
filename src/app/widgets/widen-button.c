#include "app/widgets/widen-button.h"

#include "app/signals.h"
#include "lang/edit/edit-model.h"

#include <glib/gi18n.h>

struct _SxWidenButton {
    GtkButton parent_instance;

    SxSession *session;
    GStrv names; /* of the variables; the text may have changed by the time of a click */
};

G_DEFINE_FINAL_TYPE(SxWidenButton, sx_widen_button, GTK_TYPE_BUTTON)

static void
sx_widen_button_clicked(GtkButton *button)
{
    SxWidenButton *self = SX_WIDEN_BUTTON(button);
    const SxDocument *document = sx_session_get_document(self->session);

    if (!document || !self->names)
        return;

    g_autofree gboolean *chosen = g_new(gboolean, document->model.n_variables);
    for (guint i = 0; i < document->model.n_variables; i++)
        chosen[i] =
            g_strv_contains((const char *const *)self->names, document->model.variables[i].name);
    sx_session_apply(self->session, sx_edit_remove_ranges(document, chosen));
}

static void
sx_widen_button_finalize(GObject *object)
{
    g_strfreev(SX_WIDEN_BUTTON(object)->names);
    G_OBJECT_CLASS(sx_widen_button_parent_class)->finalize(object);
}

static void
sx_widen_button_class_init(SxWidenButtonClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = sx_widen_button_finalize;
    GTK_BUTTON_CLASS(klass)->clicked = sx_widen_button_clicked;
}

static void
sx_widen_button_init(SxWidenButton *self)
{
    gtk_button_set_label(GTK_BUTTON(self), _("Widen"));
    gtk_widget_add_css_class(GTK_WIDGET(self), "flat");
    gtk_widget_add_css_class(GTK_WIDGET(self), "accent");
    gtk_widget_set_visible(GTK_WIDGET(self), FALSE);
}

SxWidenButton *
sx_widen_button_new(SxSession *session)
{
    SxWidenButton *self = g_object_new(SX_TYPE_WIDEN_BUTTON, NULL);

    self->session = sx_session_keep_for(session, self);
    return self;
}

static void
follow_portrait(SxWidenButton *self)
{
    const SxPortrait *portrait = sx_session_get_portrait(self->session);

    if (portrait && portrait->outside)
        sx_widen_button_offer(self, portrait->system, portrait->outside->cut_off);
    else
        sx_widen_button_offer(self, NULL, NULL);
}

GtkWidget *
sx_widen_button_new_for_portrait(SxSession *session)
{
    SxWidenButton *self = sx_widen_button_new(session);

    sx_signal_connect(session, "notify::portrait", follow_portrait, self);
    follow_portrait(self);
    return GTK_WIDGET(self);
}

void
sx_widen_button_offer(SxWidenButton *self, const SxSystem *system, const gboolean *cut_off)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();

    for (guint i = 0; system && cut_off && i < sx_system_get_dimension(system); i++) {
        if (cut_off[i])
            g_strv_builder_add(builder, sx_system_get_model(system)->variables[i].name);
    }

    g_auto(GStrv) names = g_strv_builder_end(builder);
    if (self->names && g_strv_equal((const char *const *)names, (const char *const *)self->names))
        return;

    g_autofree char *list = g_strjoinv(", ", names);
    /* Translators: %s is a list of variables. */
    g_autofree char *tooltip = g_strdup_printf(_("Choose the Range of %s Automatically"), list);

    gtk_widget_set_tooltip_text(GTK_WIDGET(self), tooltip);
    gtk_widget_set_visible(GTK_WIDGET(self), names[0] != NULL);
    g_strfreev(self->names);
    self->names = g_steal_pointer(&names);
}
