#include "app/panels/candidates-form.h"

#include "app/panels/style.h"
#include "lang/edit.h"

struct _SxCandidatesForm {
    AdwBin parent_instance;

    GtkExpander *expander;
    GtkEditable *lyapunov;
    GtkEditable *dulac;
    GtkLabel *complaint;

    SxSession *session;
    char
        *written_lyapunov; /* as the document last had them; an entry that differs is being typed */
    char *written_dulac;
};

G_DEFINE_FINAL_TYPE(SxCandidatesForm, sx_candidates_form, ADW_TYPE_BIN)

static void
complain(SxCandidatesForm *self, GtkEditable *entry, const GError *error)
{
    gtk_label_set_text(self->complaint, error ? error->message : "");
    gtk_widget_set_visible(GTK_WIDGET(self->complaint), error != NULL);
    sx_style_set_class(entry, "error", error != NULL);
}

static void
follow(SxCandidatesForm *self, GtkEditable *entry, char **written, char *formula)
{
    g_autofree char *before = *written;

    *written = formula;
    if (g_strcmp0(before, formula) == 0)
        return;
    gtk_editable_set_text(entry, formula);
    gtk_editable_set_position(entry, -1);
    complain(self, entry, NULL);
    if (*formula)
        gtk_expander_set_expanded(self->expander, TRUE);
}

static void
update(SxCandidatesForm *self)
{
    const SxSystem *system = sx_session_get_system(self->session);

    gtk_widget_set_visible(GTK_WIDGET(self), system && sx_system_is_autonomous(system) &&
                                                 sx_system_get_dimension(system) == 2);
    if (!system) {
        g_clear_pointer(&self->written_lyapunov, g_free);
        g_clear_pointer(&self->written_dulac, g_free);
        return;
    }

    const SxDocument *document = sx_system_get_document(system);
    follow(self, self->lyapunov, &self->written_lyapunov, sx_edit_get_lyapunov(document));
    follow(self, self->dulac, &self->written_dulac, sx_edit_get_dulac(document));
}

/* A formula that will not do stays in its entry, to be mended. */
static void
commit(SxCandidatesForm *self, GtkEditable *entry)
{
    const SxDocument *document = sx_session_get_document(self->session);
    const char *formula = gtk_editable_get_text(entry);
    gboolean is_lyapunov = entry == self->lyapunov;

    if (!document ||
        g_str_equal(formula, is_lyapunov ? self->written_lyapunov : self->written_dulac)) {
        complain(self, entry, NULL);
        return;
    }

    g_autoptr(GError) error = NULL;
    g_autofree char *text = is_lyapunov ? sx_edit_set_lyapunov(document, formula)
                                        : sx_edit_set_dulac(document, formula);
    g_autoptr(SxDocument) edited = sx_document_parse(text, &error);
    complain(self, entry, error);
    if (edited)
        sx_session_apply(
            self->session,
            sx_edit_set_layers(edited, edited->layers | SX_LAYER_BIT(SX_LAYER_CANDIDATES)));
}

static void
on_leave(SxCandidatesForm *self, GtkEventController *focus)
{
    GtkEditable *entry = GTK_EDITABLE(gtk_event_controller_get_widget(focus));

    if (gtk_widget_get_mapped(GTK_WIDGET(entry)))
        commit(self, entry);
}

static void
sx_candidates_form_finalize(GObject *object)
{
    SxCandidatesForm *self = SX_CANDIDATES_FORM(object);

    g_object_unref(self->session);
    g_free(self->written_lyapunov);
    g_free(self->written_dulac);
    G_OBJECT_CLASS(sx_candidates_form_parent_class)->finalize(object);
}

static void
sx_candidates_form_class_init(SxCandidatesFormClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = sx_candidates_form_finalize;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                SX_PANELS_RESOURCE("candidates-form.ui"));
    gtk_widget_class_bind_template_child(widget_class, SxCandidatesForm, expander);
    gtk_widget_class_bind_template_child(widget_class, SxCandidatesForm, lyapunov);
    gtk_widget_class_bind_template_child(widget_class, SxCandidatesForm, dulac);
    gtk_widget_class_bind_template_child(widget_class, SxCandidatesForm, complaint);
    gtk_widget_class_bind_template_callback(widget_class, commit);
    gtk_widget_class_bind_template_callback(widget_class, on_leave);
}

static void
sx_candidates_form_init(SxCandidatesForm *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *
sx_candidates_form_new(SxSession *session)
{
    SxCandidatesForm *self = g_object_new(SX_TYPE_CANDIDATES_FORM, NULL);

    self->session = g_object_ref(session);
    g_signal_connect_object(session, "notify::system", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    update(self);
    return GTK_WIDGET(self);
}
