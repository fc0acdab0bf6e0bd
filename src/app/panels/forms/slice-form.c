#include "app/panels/forms/slice-form.h"

#include "app/panels/forms/formula-forms.h"
#include "app/panels/forms/state-form.h"
#include "app/signals.h"
#include "app/ui.h"
#include "app/widgets/number-entry.h"
#include "base/number.h"
#include "lang/edit/edit.h"
#include "portrait/plane/slice.h"

#include <glib/gi18n.h>
#include <math.h>

#define LEVEL_RESOLUTION 0.05 /* of the box, for a first level that is a round number */

struct _SxSliceForm {
    AdwBin parent_instance;

    SxStateForm *slice;
    GtkWidget *section;
    GtkDropDown *variable;
    GtkStringList *variables; /* "Automatic", the names, their rates, and any other section */
    SxNumberEntry *level;
    GtkDropDown *sense; /* rising, either way, falling */

    SxSession *session;
    gboolean updating;
};

SX_DEFINE_TEMPLATE_WIDGET(SxSliceForm, sx_slice_form, ADW_TYPE_BIN)

static void
show_slice(SxSliceForm *self, SxSystem *system)
{
    const SxModel *model = sx_system_get_model(system);
    const SxPortraitPanel *panel = sx_document_of(system)->portrait;
    guint x = panel->view[0].coordinate, y = panel->view[1].coordinate;
    gboolean sliced = panel->n_view_axes == 2 && MAX(x, y) < model->n_variables;
    const SxTotals *totals = sx_slice_find_totals(system, x, y);
    double held[SX_FORM_MAX_VARIABLES];
    guint n_held = 0;

    for (guint i = 0; i < model->n_variables; i++) {
        gboolean shown = i == x || i == y || model->variables[i].delay;
        held[i] = shown || (totals && sx_totals_give(totals, i)) ? NAN : sx_slice_value(system, i);
        n_held += !isnan(held[i]);
    }
    sx_state_form_set(self->slice, model, held);
    gtk_widget_set_visible(GTK_WIDGET(self->slice), sliced && n_held > 0);
}

static guint
find_place(const SxModel *model, const SxPortraitPanel *panel)
{
    const SxPoincareSection *section = &panel->section;

    if (!panel->has_section)
        return 0;
    if (section->formula || section->coordinate >= model->n_variables)
        return 1 + 2 * model->n_variables;
    return 1 + section->coordinate + (section->of_rate ? model->n_variables : 0);
}

static void
list_variables(SxSliceForm *self, const SxModel *model, const SxPortraitPanel *panel)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(0, g_free, TRUE);
    guint listed = g_list_model_get_n_items(G_LIST_MODEL(self->variables)) - 1;
    guint n = model->n_variables;

    for (guint i = 0; i < 2 * n; i++)
        g_ptr_array_add(
            names, g_strconcat(model->variables[i < n ? i : i - n].name, i < n ? "" : "′", NULL));
    if (find_place(model, panel) > 2 * n)
        g_ptr_array_add(names, g_strdup(_("As Written")));

    gboolean same = listed == names->len;
    for (guint i = 0; same && i < listed; i++)
        same = g_str_equal(names->pdata[i], gtk_string_list_get_string(self->variables, i + 1));
    if (!same)
        gtk_string_list_splice(self->variables, 1, listed, (const char *const *)names->pdata);
}

static void
show_section(SxSliceForm *self, const SxSystem *system)
{
    const SxPortraitPanel *panel = sx_document_of(system)->portrait;

    list_variables(self, sx_system_get_model(system), panel);
    gtk_drop_down_set_selected(self->variable, find_place(sx_system_get_model(system), panel));
    gtk_drop_down_set_selected(self->sense, panel->has_section ? 1 - panel->section.sense : 0);
    sx_number_entry_set_value(self->level, panel->section.level);
    gtk_widget_set_visible(GTK_WIDGET(self->level), panel->has_section && !panel->section.formula);
    gtk_widget_set_visible(self->section,
                           sx_system_is_autonomous(system) && !sx_system_get_model(system)->is_map);
}

static void
update(SxSliceForm *self)
{
    SxSystem *system = sx_session_get_system(self->session);
    guint dimension = system ? sx_system_get_dimension(system) : 0;
    gboolean applies = dimension > 2 && dimension <= SX_FORM_MAX_VARIABLES;

    if (applies) {
        self->updating = TRUE;
        show_slice(self, system);
        show_section(self, system);
        self->updating = FALSE;
    }
    gtk_widget_set_visible(GTK_WIDGET(self),
                           applies && (gtk_widget_get_visible(GTK_WIDGET(self->slice)) ||
                                       gtk_widget_get_visible(self->section)));
}

static void
on_slice_edited(SxSliceForm *self)
{
    const SxDocument *document = sx_session_get_document(self->session);
    g_autofree double *held = sx_state_form_read(self->slice, document);

    if (held)
        sx_session_apply(self->session, sx_edit_set_slice(document, held));
}

/* @section may be NULL. */
static void
set_section(SxSliceForm *self, const SxPoincareSection *section)
{
    g_autofree char *text = sx_edit_set_section(sx_session_get_document(self->session), section);
    g_autoptr(SxDocument) edited = sx_document_parse(text, NULL);

    if (!edited ||
        !sx_session_apply(self->session, sx_edit_show_layer(edited, SX_LAYER_SECTION, TRUE)))
        update(self);
}

static void
on_chosen(SxSliceForm *self, GParamSpec *spec, GtkDropDown *list)
{
    if (self->updating || !self->session)
        return;

    guint place = gtk_drop_down_get_selected(self->variable);
    if (place == 0) {
        set_section(self, NULL);
        return;
    }

    const SxDocument *document = sx_session_get_document(self->session);
    SxPoincareSection section = document->portrait->section;
    guint n = document->model.n_variables;

    section.sense = 1 - (int)gtk_drop_down_get_selected(self->sense);
    if (list == self->variable && place <= n) {
        SxRange range = sx_system_get_box(sx_session_get_system(self->session))[place - 1];

        section = (SxPoincareSection){
            place - 1,
            sx_number_round((range.lo + range.hi) / 2, LEVEL_RESOLUTION * (range.hi - range.lo)),
            section.sense};
    } else if (list == self->variable && place <= 2 * n) {
        section = sx_poincare_peaks(place - 1 - n);
    }
    set_section(self, &section);
}

static void
on_level_entered(SxSliceForm *self, double level)
{
    SxPoincareSection section = sx_session_get_document(self->session)->portrait->section;

    section.level = level;
    set_section(self, &section);
}

static void
sx_slice_form_class_init(SxSliceFormClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    g_type_ensure(SX_TYPE_NUMBER_ENTRY);
    g_type_ensure(SX_TYPE_STATE_FORM);
    gtk_widget_class_set_template_from_resource(widget_class, SX_PANELS_RESOURCE("slice-form.ui"));
    gtk_widget_class_bind_template_child(widget_class, SxSliceForm, slice);
    gtk_widget_class_bind_template_child(widget_class, SxSliceForm, section);
    gtk_widget_class_bind_template_child(widget_class, SxSliceForm, variable);
    gtk_widget_class_bind_template_child(widget_class, SxSliceForm, variables);
    gtk_widget_class_bind_template_child(widget_class, SxSliceForm, level);
    gtk_widget_class_bind_template_child(widget_class, SxSliceForm, sense);
    gtk_widget_class_bind_template_callback(widget_class, on_slice_edited);
    gtk_widget_class_bind_template_callback(widget_class, on_chosen);
    gtk_widget_class_bind_template_callback(widget_class, on_level_entered);
}

GtkWidget *
sx_slice_form_new(SxSession *session)
{
    SxSliceForm *self = g_object_new(SX_TYPE_SLICE_FORM, NULL);

    self->session = sx_session_keep_for(session, self);
    sx_signal_connect(session, "notify::system", update, self);
    update(self);
    return GTK_WIDGET(self);
}
