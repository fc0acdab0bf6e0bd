#include "app/panels/findings/orbit-tools.h"

#include "app/panels/forms/state-form.h"
#include "app/signals.h"
#include "app/ui.h"
#include "base/number.h"
#include "lang/edit/edit.h"
#include "model/past.h"

/* With no orbit to copy, the suggested start is rounded to this share of the box's width. */
#define OFFER_RESOLUTION 0.1

struct _SxOrbitTools {
    GtkBox parent_instance;

    GtkPopover *popover;
    SxStateForm *form;

    SxSession *session;
};

G_DEFINE_FINAL_TYPE(SxOrbitTools, sx_orbit_tools, GTK_TYPE_BOX)

static void
offer_start(SxOrbitTools *self)
{
    const SxDocument *document = sx_session_get_document(self->session);
    const SxRange *box = sx_system_get_box(sx_session_get_system(self->session));
    g_autofree double *state = g_new(double, document->model.n_variables);

    for (guint i = 0; i < document->model.n_variables; i++) {
        double width = box[i].hi - box[i].lo;
        state[i] = document->study.n_starts > 0
                       ? document->study.starts[document->study.n_starts - 1].state[i]
                       : sx_number_round(box[i].lo + width / 3, OFFER_RESOLUTION * width);
    }
    if (document->study.n_starts == 0)
        sx_state_make_past_constant(state, &document->model);
    sx_state_form_set_start(self->form, &document->model, state);
}

static void
add_orbit(SxOrbitTools *self)
{
    const SxDocument *document = sx_session_get_document(self->session);

    if (!sx_state_form_commit(self->form))
        return;

    g_autofree double *state = sx_state_form_read_start(self->form, document);
    gtk_popover_popdown(self->popover);
    if (!state)
        return;

    SxItem added = {SX_ITEM_ORBIT, document->study.n_starts};
    if (sx_session_apply(self->session, sx_edit_add_orbits(document, state, 1)))
        sx_selection_set_selected(sx_session_get_selection(self->session), added);
}

static void
activate_clear(GtkWidget *widget, const char *action, GVariant *argument)
{
    SxSession *session = SX_ORBIT_TOOLS(widget)->session;

    sx_session_apply(session, sx_edit_clear_orbits(sx_session_get_document(session)));
}

static void
update(SxOrbitTools *self)
{
    const SxDocument *document = sx_session_get_document(self->session);

    gtk_widget_set_sensitive(GTK_WIDGET(self), document != NULL);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "orbits.clear",
                                  document && document->study.n_starts > 0);
}

static void
sx_orbit_tools_class_init(SxOrbitToolsClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    gtk_widget_class_install_action(widget_class, "orbits.clear", NULL, activate_clear);
    g_type_ensure(SX_TYPE_STATE_FORM);
    gtk_widget_class_set_template_from_resource(widget_class, SX_PANELS_RESOURCE("orbit-tools.ui"));
    gtk_widget_class_bind_template_child(widget_class, SxOrbitTools, popover);
    gtk_widget_class_bind_template_child(widget_class, SxOrbitTools, form);
    gtk_widget_class_bind_template_callback(widget_class, add_orbit);
}

static void
prepare_popover(GtkMenuButton *button, gpointer data)
{
    offer_start(data);
}

static void
sx_orbit_tools_init(SxOrbitTools *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_menu_button_set_create_popup_func(
        GTK_MENU_BUTTON(gtk_widget_get_parent(GTK_WIDGET(self->popover))), prepare_popover, self,
        NULL);
}

GtkWidget *
sx_orbit_tools_new(SxSession *session)
{
    SxOrbitTools *self = g_object_new(SX_TYPE_ORBIT_TOOLS, NULL);

    self->session = sx_session_keep_for(session, self);
    sx_signal_connect(session, "notify::system", update, self);
    update(self);
    return GTK_WIDGET(self);
}
