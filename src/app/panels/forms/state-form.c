#include "app/panels/forms/state-form.h"

#include "app/signals.h"
#include "app/ui.h"
#include "app/widgets/number-entry.h"
#include "figure/math/notation.h"
#include "model/evaluate.h"
#include "model/past.h"

#include <math.h>

struct _SxStateForm {
    GtkGrid parent_instance;

    int dimension;
};

G_DEFINE_FINAL_TYPE(SxStateForm, sx_state_form, GTK_TYPE_GRID)

static SxNumberEntry *
entry_at(SxStateForm *self, int variable)
{
    return SX_NUMBER_ENTRY(gtk_grid_get_child_at(GTK_GRID(self), 1, variable));
}

static void
on_entered(SxStateForm *self, double value, SxNumberEntry *entry)
{
    sx_number_entry_set_value(entry, value);
    g_signal_emit_by_name(self, "edited");
}

static void
on_activate(SxStateForm *self)
{
    if (sx_state_form_commit(self))
        g_signal_emit_by_name(self, "activated");
}

static void
add_line(SxStateForm *self)
{
    GtkWidget *entry = g_object_new(SX_TYPE_NUMBER_ENTRY, "hexpand", TRUE, NULL);
    GtkWidget *name = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "wrap", TRUE, "wrap-mode",
                                   PANGO_WRAP_CHAR, "mnemonic-widget", entry, NULL);

    g_signal_connect_swapped(entry, "entered", G_CALLBACK(on_entered), self);
    g_signal_connect_swapped(entry, "activate", G_CALLBACK(on_activate), self);
    gtk_grid_attach(GTK_GRID(self), name, 0, self->dimension, 1, 1);
    gtk_grid_attach(GTK_GRID(self), entry, 1, self->dimension++, 1, 1);
}

static void
sx_state_form_class_init(SxStateFormClass *klass)
{
    sx_signal_new(klass, "edited", G_TYPE_NONE);
    sx_signal_new(klass, "activated", G_TYPE_NONE);
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(klass), "sx-state-form");
}

static void
sx_state_form_init(SxStateForm *self)
{
}

void
sx_state_form_set(SxStateForm *self, const SxModel *model, const double *state)
{
    while (self->dimension > (int)model->n_variables)
        gtk_grid_remove_row(GTK_GRID(self), --self->dimension);
    while (self->dimension < (int)model->n_variables)
        add_line(self);

    for (int i = 0; i < self->dimension; i++) {
        g_autofree char *name = sx_notation_name_markup(model->variables[i].name);
        sx_ui_show_markup(GTK_LABEL(gtk_grid_get_child_at(GTK_GRID(self), 0, i)),
                          isnan(state[i]) ? NULL : name);
        gtk_widget_set_visible(GTK_WIDGET(entry_at(self, i)), !isnan(state[i]));
        sx_number_entry_set_value(entry_at(self, i), state[i]);
    }
}

void
sx_state_form_set_start(SxStateForm *self, const SxModel *model, const double *state)
{
    g_autofree double *shown = g_memdup2(state, model->n_variables * sizeof *state);

    for (guint i = 0; i < model->n_variables; i++) {
        if (model->variables[i].delay && sx_start_may_omit(model, state, i))
            shown[i] = NAN;
    }
    sx_state_form_set(self, model, shown);
}

double *
sx_state_form_read_start(SxStateForm *self, const SxDocument *document)
{
    double *state = sx_state_form_read(self, document);

    for (int i = 0; state && i < self->dimension; i++) {
        if (document->model.variables[i].delay && isnan(state[i]))
            state[i] =
                sx_expr_evaluate(document->model.variables[i].source, &document->model, state);
    }
    return state;
}

gboolean
sx_state_form_commit(SxStateForm *self)
{
    for (int i = 0; i < self->dimension; i++) {
        if (!sx_number_entry_commit(entry_at(self, i)))
            return FALSE;
    }
    return TRUE;
}

double *
sx_state_form_read(SxStateForm *self, const SxDocument *document)
{
    if (!document || (int)document->model.n_variables != self->dimension)
        return NULL;

    double *state = g_new(double, self->dimension);
    for (int i = 0; i < self->dimension; i++)
        state[i] = sx_number_entry_get_value(entry_at(self, i));
    return state;
}
