#include "app/panels/forms/formula-form.h"

#include "app/signals.h"
#include "app/ui.h"

#include <glib/gi18n.h>

struct _SxFormulaForm {
    AdwBin parent_instance;

    GtkExpander *expander;
    GtkLabel *hint;
    GtkBox *content;
    GtkBox *rows;
    GtkSizeGroup *labels;

    SxSession *session;
    const SxFormSpec *spec;
    gboolean in_use;
};

SX_DEFINE_TEMPLATE_WIDGET(SxFormulaForm, sx_formula_form, ADW_TYPE_BIN)

static guint
count_singles(const SxFormSpec *spec)
{
    guint count = 0;

    while (spec->singles[count])
        count++;
    return count;
}

static GtkWidget *
add_row(SxFormulaForm *self, guint place)
{
    guint singles = count_singles(self->spec);
    GtkWidget *row =
        place < singles
            ? sx_formula_row_new(self->session, self->spec->singles[place], 0)
            : sx_formula_row_new(self->session, self->spec->per_variable, place - singles);

    gtk_size_group_add_widget(self->labels, gtk_grid_get_child_at(GTK_GRID(row), 0, 0));
    gtk_box_append(self->rows, row);
    return row;
}

static void
update(SxFormulaForm *self)
{
    const SxSystem *system = sx_session_get_system(self->session);
    GtkWidget *row = gtk_widget_get_first_child(GTK_WIDGET(self->rows));
    gboolean in_use = FALSE;
    guint count = 0;

    if (system && self->spec->applies(system))
        count = count_singles(self->spec) +
                (self->spec->per_variable ? sx_system_get_dimension(system) : 0);
    for (guint i = 0; i < count; i++) {
        row = row ? row : add_row(self, i);
        in_use |= sx_formula_row_update(SX_FORMULA_ROW(row));
        row = gtk_widget_get_next_sibling(row);
    }
    sx_ui_remove_from(self->rows, row);
    gtk_widget_set_visible(GTK_WIDGET(self), count > 0);
    if (in_use && !self->in_use && !self->spec->stays_collapsed)
        gtk_expander_set_expanded(self->expander, TRUE);
    self->in_use = in_use;
}

static void
sx_formula_form_class_init(SxFormulaFormClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    gtk_widget_class_set_template_from_resource(widget_class,
                                                SX_PANELS_RESOURCE("formula-form.ui"));
    gtk_widget_class_bind_template_child(widget_class, SxFormulaForm, expander);
    gtk_widget_class_bind_template_child(widget_class, SxFormulaForm, hint);
    gtk_widget_class_bind_template_child(widget_class, SxFormulaForm, content);
    gtk_widget_class_bind_template_child(widget_class, SxFormulaForm, rows);
    gtk_widget_class_bind_template_child(widget_class, SxFormulaForm, labels);
}

GtkWidget *
sx_formula_form_new(SxSession *session, const SxFormSpec *spec)
{
    SxFormulaForm *self = g_object_new(SX_TYPE_FORMULA_FORM, NULL);

    self->session = sx_session_keep_for(session, self);
    self->spec = spec;
    gtk_expander_set_label(self->expander, _(spec->title));
    sx_ui_show_markup(self->hint, spec->hint ? _(spec->hint) : NULL);
    if (spec->new_tools)
        gtk_box_insert_child_after(self->content, spec->new_tools(session), GTK_WIDGET(self->hint));
    sx_signal_connect(session, "notify::system", update, self);
    update(self);
    return GTK_WIDGET(self);
}
