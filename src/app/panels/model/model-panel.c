#include "app/panels/forms/formula-forms.h"
#include "app/panels/forms/method-form.h"
#include "app/panels/forms/slice-form.h"
#include "app/panels/model/editor.h"
#include "app/panels/model/equations-view.h"
#include "app/panels/model/parameter-row.h"
#include "app/panels/panels.h"
#include "app/signals.h"
#include "app/ui.h"
#include "figure/math/notation.h"
#include "model/quantities.h"

#include <glib/gi18n.h>

/* A row is some dozens of widgets; beyond this many the text is the better tool. */
#define MAX_ROWS 100

#define MAX_CONSTANTS 12
#define CONSTANT_DIGITS 5

#define SX_TYPE_MODEL_PANEL (sx_model_panel_get_type())
G_DECLARE_FINAL_TYPE(SxModelPanel, sx_model_panel, SX, MODEL_PANEL, AdwBin)

struct _SxModelPanel {
    AdwBin parent_instance;

    GtkBox *editor_page;
    GtkLabel *about;
    GtkWidget *equations_button;
    SxEquationsView *equations;
    GtkWidget *error_notice;
    GtkLabel *constants;
    GtkBox *parameters;
    GtkLabel *remark;
    GtkBox *settings;

    SxSession *session;
    SxEditor *editor; /* made when first needed */
    gboolean editing;
    char *typeset; /* what the typeset equations were made from */
};

G_DEFINE_FINAL_TYPE(SxModelPanel, sx_model_panel, ADW_TYPE_BIN)

enum {
    PROP_EDITING = 1,
};

static void
update_rows(SxModelPanel *self, guint count)
{
    GtkWidget *row = gtk_widget_get_first_child(GTK_WIDGET(self->parameters));

    for (guint i = 0; i < count; i++) {
        if (!row) {
            row = sx_parameter_row_new(self->session, i);
            gtk_box_append(self->parameters, row);
        }
        sx_parameter_row_update(SX_PARAMETER_ROW(row));
        row = gtk_widget_get_next_sibling(row);
    }
    sx_ui_remove_from(self->parameters, row);
}

static const char *
remark_on_parameters(guint count)
{
    if (count == 0)
        return _("A line such as <tt>param a = 1</tt> makes a slider.");
    return count > MAX_ROWS ? _("The remaining parameters can be set in the text.") : NULL;
}

static void
append_source(GString *formulas, const SxDocument *document, const SxExpr *expr)
{
    if (expr)
        g_string_append_len(formulas, document->text + expr->span.start,
                            expr->span.end - expr->span.start);
    g_string_append_c(formulas, '\n');
}

/* Only typing and the forms change the equations, so a drag does not typeset them again. */
static void
update_equations(SxModelPanel *self)
{
    SxDocument *document = sx_session_get_document(self->session);
    SxDocument *typed = sx_session_get_original(self->session);
    g_autoptr(GString) formulas = g_string_new(typed ? typed->text : NULL);

    for (guint i = 0; document && i < document->model.n_variables; i++) {
        const SxVariable *variable = &document->model.variables[i];
        append_source(formulas, document, variable->threshold);
        append_source(formulas, document, variable->n_noise ? variable->noise->coefficient : NULL);
    }
    /* An import adds tables without any typing. */
    g_string_append_printf(formulas, "\n%u", document ? document->model.n_functions : 0);
    if (g_strcmp0(formulas->str, self->typeset) == 0)
        return;
    g_free(self->typeset);
    self->typeset = g_strdup(formulas->str);
    sx_equations_view_set_document(self->equations, document);
}

static void
update_constants(SxModelPanel *self)
{
    SxSystem *system = sx_session_get_system(self->session);
    g_autoptr(GArray) constants = system ? sx_quantities_list_constants(system) : NULL;
    g_autoptr(GString) markup = g_string_new(NULL);

    for (guint k = 0; k < MIN(sx_count(constants), MAX_CONSTANTS); k++) {
        SxNamedValue named = g_array_index(constants, SxNamedValue, k);
        g_autofree char *name = sx_notation_name_markup(named.definition->name);
        g_autofree char *value = sx_notation_number(named.value, CONSTANT_DIGITS);

        g_string_append_printf(markup, "%s%s\u00a0=\u00a0%s", k > 0 ? ",  " : "", name, value);
    }
    g_string_append(markup, sx_count(constants) > MAX_CONSTANTS ? ", …" : "");
    sx_ui_show_markup(self->constants, markup->str);
}

static void
on_system_changed(SxModelPanel *self)
{
    const SxDocument *document = sx_session_get_document(self->session);
    guint count = document ? document->model.n_parameters : 0;
    g_autofree char *about =
        document && document->about ? g_markup_escape_text(document->about, -1) : NULL;

    sx_ui_show_markup(self->about, about);
    update_equations(self);
    update_constants(self);
    update_rows(self, MIN(count, MAX_ROWS));
    sx_ui_show_markup(self->remark, remark_on_parameters(count));
}

static void
on_error_changed(SxModelPanel *self)
{
    gboolean broken = sx_session_get_error(self->session) != NULL;

    gtk_widget_set_sensitive(GTK_WIDGET(self->parameters), !broken);
    gtk_widget_set_visible(self->error_notice, broken);
    if (broken)
        sx_model_panel_set_editing(GTK_WIDGET(self), TRUE);
}

static void
activate_edit(GtkWidget *widget, const char *action, GVariant *editing)
{
    sx_model_panel_set_editing(widget, g_variant_get_boolean(editing));
}

static void
sx_model_panel_get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
    g_value_set_boolean(value, SX_MODEL_PANEL(object)->editing);
}

static void
sx_model_panel_set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
    sx_model_panel_set_editing(GTK_WIDGET(object), g_value_get_boolean(value));
}

static void
sx_model_panel_finalize(GObject *object)
{
    g_free(SX_MODEL_PANEL(object)->typeset);
    G_OBJECT_CLASS(sx_model_panel_parent_class)->finalize(object);
}

static void
sx_model_panel_class_init(SxModelPanelClass *klass)
{
    GObjectClass *object_class = G_OBJECT_CLASS(klass);
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    GParamFlags flags = G_PARAM_READWRITE | G_PARAM_EXPLICIT_NOTIFY | G_PARAM_STATIC_STRINGS;

    object_class->get_property = sx_model_panel_get_property;
    object_class->set_property = sx_model_panel_set_property;
    object_class->finalize = sx_model_panel_finalize;
    g_object_class_install_property(object_class, PROP_EDITING,
                                    g_param_spec_boolean("editing", NULL, NULL, FALSE, flags));
    gtk_widget_class_install_action(widget_class, "model.edit", "b", activate_edit);

    g_type_ensure(SX_TYPE_EQUATIONS_VIEW);
    gtk_widget_class_set_template_from_resource(widget_class, SX_PANELS_RESOURCE("model-panel.ui"));
    gtk_widget_class_bind_template_child(widget_class, SxModelPanel, editor_page);
    gtk_widget_class_bind_template_child(widget_class, SxModelPanel, about);
    gtk_widget_class_bind_template_child(widget_class, SxModelPanel, equations_button);
    gtk_widget_class_bind_template_child(widget_class, SxModelPanel, equations);
    gtk_widget_class_bind_template_child(widget_class, SxModelPanel, error_notice);
    gtk_widget_class_bind_template_child(widget_class, SxModelPanel, constants);
    gtk_widget_class_bind_template_child(widget_class, SxModelPanel, parameters);
    gtk_widget_class_bind_template_child(widget_class, SxModelPanel, remark);
    gtk_widget_class_bind_template_child(widget_class, SxModelPanel, settings);
}

static void
sx_model_panel_init(SxModelPanel *self)
{
    sx_ui_install_css();
    gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *
sx_model_panel_new(SxSession *session)
{
    SxModelPanel *self = g_object_new(SX_TYPE_MODEL_PANEL, NULL);

    self->session = sx_session_keep_for(session, self);
    gtk_box_append(self->settings, sx_formula_form_new(session, &sx_labels_form));
    gtk_box_append(self->settings, sx_formula_form_new(session, &sx_extinction_form));
    gtk_box_append(self->settings, sx_formula_form_new(session, &sx_noise_form));
    gtk_box_append(self->settings, sx_formula_form_new(session, &sx_passage_form));
    gtk_box_append(self->settings, sx_slice_form_new(session));
    gtk_box_append(self->settings, sx_method_form_new(session));
    gtk_box_append(self->settings, sx_formula_form_new(session, &sx_candidates_form));
    gtk_box_append(self->settings, sx_formula_form_new(session, &sx_reproduction_form));
    sx_signal_connect(session, "notify::system", on_system_changed, self);
    sx_signal_connect(session, "notify::error", on_error_changed, self);
    on_system_changed(self);
    on_error_changed(self);
    return GTK_WIDGET(self);
}

void
sx_model_panel_set_editing(GtkWidget *panel, gboolean editing)
{
    SxModelPanel *self = SX_MODEL_PANEL(panel);
    gboolean had_focus = gtk_widget_get_focus_child(GTK_WIDGET(self->editor_page)) != NULL;

    if (self->editing == !!editing)
        return;
    self->editing = !!editing;
    if (!self->editor) {
        self->editor = SX_EDITOR(sx_editor_new(self->session));
        gtk_box_append(self->editor_page, GTK_WIDGET(self->editor));
    }
    g_object_notify(G_OBJECT(self), "editing");
    if (editing)
        sx_editor_enter(self->editor);
    else if (had_focus)
        gtk_widget_grab_focus(self->equations_button);
}

void
sx_model_panel_focus_sliders(GtkWidget *panel)
{
    GtkWidget *row = gtk_widget_get_first_child(GTK_WIDGET(SX_MODEL_PANEL(panel)->parameters));

    if (row)
        sx_parameter_row_focus(SX_PARAMETER_ROW(row));
}
