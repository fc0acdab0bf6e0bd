#include "app/panels/findings/orbit-inspector.h"

#include "app/panels/forms/state-form.h"
#include "app/signals.h"
#include "app/ui.h"
#include "lang/edit/edit.h"

struct _SxOrbitInspector {
    GtkBox parent_instance;

    SxStateForm *form;

    SxSession *session;
    guint orbit; /* whose start the form shows */
};

SX_DEFINE_TEMPLATE_WIDGET(SxOrbitInspector, sx_orbit_inspector, GTK_TYPE_BOX)

/* NULL unless one of its orbits is selected. */
static const SxDocument *
document_with_selection(SxOrbitInspector *self)
{
    const SxDocument *document = sx_session_get_document(self->session);
    SxItem selected = sx_selection_get_selected(sx_session_get_selection(self->session));

    if (!document || selected.kind != SX_ITEM_ORBIT || selected.index >= document->study.n_starts)
        return NULL;
    return document;
}

static void
update(SxOrbitInspector *self)
{
    const SxDocument *document = document_with_selection(self);

    if (!document)
        return;
    self->orbit = sx_selection_get_selected(sx_session_get_selection(self->session)).index;
    sx_state_form_set_start(self->form, &document->model,
                            document->study.starts[self->orbit].state);
}

static void
on_edited(SxOrbitInspector *self)
{
    const SxDocument *document = document_with_selection(self);
    g_autofree double *state = sx_state_form_read_start(self->form, document);

    if (!state ||
        self->orbit != sx_selection_get_selected(sx_session_get_selection(self->session)).index)
        return;
    if (!sx_session_apply(self->session, sx_edit_move_orbit(document, self->orbit, state)))
        update(self);
}

static void
activate_delete(GtkWidget *widget, const char *action, GVariant *argument)
{
    SxOrbitInspector *self = SX_ORBIT_INSPECTOR(widget);
    const SxDocument *document = document_with_selection(self);

    if (document)
        sx_session_apply(self->session, sx_edit_remove_orbit(document, self->orbit));
}

static void
sx_orbit_inspector_class_init(SxOrbitInspectorClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    gtk_widget_class_install_action(widget_class, "orbit.delete", NULL, activate_delete);
    g_type_ensure(SX_TYPE_STATE_FORM);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                SX_PANELS_RESOURCE("orbit-inspector.ui"));
    gtk_widget_class_bind_template_child(widget_class, SxOrbitInspector, form);
    gtk_widget_class_bind_template_callback(widget_class, on_edited);
}

GtkWidget *
sx_orbit_inspector_new(SxSession *session)
{
    SxOrbitInspector *self = g_object_new(SX_TYPE_ORBIT_INSPECTOR, NULL);

    self->session = sx_session_keep_for(session, self);
    sx_signal_connect(session, "notify::system", update, self);
    sx_signal_connect(sx_session_get_selection(session), "notify::selected", update, self);
    update(self);
    return GTK_WIDGET(self);
}
