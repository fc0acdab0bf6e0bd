#include "app/paper/floating-sliders.h"

#include "app/panels/model/parameter-row.h"
#include "app/signals.h"
#include "app/ui.h"
#include "app/views/choice-menu.h"

/* The session leads to the widget by this key, for the functions of the menu. */
#define WIDGET_KEY "sx-floating-sliders"
#define MOST_ROWS 6

struct _SxFloatingSliders {
    AdwBin parent_instance;

    SxSession *session;
    guint parameters[MOST_ROWS]; /* of the rows */
    guint n_rows;

    GtkBox *rows;
    GtkMenuButton *choice_button;
};

SX_DEFINE_TEMPLATE_WIDGET(SxFloatingSliders, sx_floating_sliders, ADW_TYPE_BIN)

static gboolean
is_chosen(SxFloatingSliders *self, guint parameter)
{
    for (guint i = 0; i < self->n_rows; i++) {
        if (self->parameters[i] == parameter)
            return TRUE;
    }
    return FALSE;
}

static void
rebuild(SxFloatingSliders *self)
{
    sx_ui_remove_from(self->rows, gtk_widget_get_first_child(GTK_WIDGET(self->rows)));
    for (guint i = 0; i < self->n_rows && gtk_widget_get_visible(GTK_WIDGET(self)); i++) {
        GtkWidget *row = sx_parameter_row_new(self->session, self->parameters[i]);

        gtk_box_append(self->rows, row);
        sx_parameter_row_update(SX_PARAMETER_ROW(row));
    }
    gtk_widget_set_visible(GTK_WIDGET(self->rows), self->n_rows > 0);
}

/* With too many, the one that was chosen first gives way. */
static void
toggle(SxSession *session, guint parameter)
{
    SxFloatingSliders *self = g_object_get_data(G_OBJECT(session), WIDGET_KEY);
    gboolean adding = !is_chosen(self, parameter);
    guint kept = 0;

    for (guint i = adding && self->n_rows == MOST_ROWS; i < self->n_rows; i++) {
        if (self->parameters[i] != parameter)
            self->parameters[kept++] = self->parameters[i];
    }
    if (adding)
        self->parameters[kept++] = parameter;
    self->n_rows = kept;
    rebuild(self);
    gtk_menu_button_popdown(self->choice_button);
}

static void
fill_menu(SxChoiceMenu *menu, const SxDocument *document)
{
    SxFloatingSliders *self =
        g_object_get_data(G_OBJECT(sx_choice_menu_get_session(menu)), WIDGET_KEY);

    sx_choice_menu_begin_section(menu, NULL);
    for (guint i = 0; i < document->model.n_parameters; i++)
        sx_choice_menu_add(
            menu, SX_CHOICE_SWITCH,
            (SxChoice){NULL, document->model.parameters[i].name, is_chosen(self, i), toggle, i});
}

/* At first, and if the model has changed, the diagram's parameter is the chosen one. */
static void
start_over(SxFloatingSliders *self)
{
    const SxDocument *document = sx_session_get_document(self->session);
    guint count = document ? document->model.n_parameters : 0;
    gboolean usable = self->n_rows > 0;

    for (guint i = 0; i < self->n_rows; i++)
        usable &= self->parameters[i] < count;
    if (!usable) {
        self->n_rows = count > 0;
        self->parameters[0] = count > 0 ? document->diagram->along.parameter : 0;
    }
    gtk_widget_set_visible(GTK_WIDGET(self->choice_button), count > 0);
    rebuild(self);
}

static void
follow_session(SxFloatingSliders *self)
{
    const SxDocument *document = sx_session_get_document(self->session);
    GtkWidget *row = gtk_widget_get_first_child(GTK_WIDGET(self->rows));

    for (guint i = 0; row; i++, row = gtk_widget_get_next_sibling(row)) {
        if (!document || self->parameters[i] >= document->model.n_parameters) {
            start_over(self);
            return;
        }
        sx_parameter_row_update(SX_PARAMETER_ROW(row));
    }
}

static void
sx_floating_sliders_dispose(GObject *object)
{
    g_signal_handlers_disconnect_by_data(SX_FLOATING_SLIDERS(object)->session, object);
    G_OBJECT_CLASS(sx_floating_sliders_parent_class)->dispose(object);
}

static void
sx_floating_sliders_class_init(SxFloatingSlidersClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = sx_floating_sliders_dispose;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                SX_PANELS_RESOURCE("floating-sliders.ui"));
    gtk_widget_class_bind_template_child(widget_class, SxFloatingSliders, rows);
    gtk_widget_class_bind_template_child(widget_class, SxFloatingSliders, choice_button);
}

GtkWidget *
sx_floating_sliders_new(SxSession *session)
{
    SxFloatingSliders *self = g_object_new(SX_TYPE_FLOATING_SLIDERS, "visible", FALSE, NULL);

    self->session = sx_session_keep_for(session, self);
    g_object_set_data(G_OBJECT(session), WIDGET_KEY, self);
    sx_choice_menu_attach(self->choice_button, session, fill_menu);
    sx_signal_connect(session, "notify::system", follow_session, self);
    g_signal_connect(self, "notify::visible", G_CALLBACK(start_over), NULL);
    return GTK_WIDGET(self);
}
