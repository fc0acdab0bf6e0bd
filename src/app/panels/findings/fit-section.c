#include "app/panels/findings/fit-section.h"

#include "app/document/fit-run.h"
#include "app/panels/findings/fit-results.h"
#include "app/signals.h"
#include "app/ui.h"
#include "lang/fitting.h"

#include <glib/gi18n.h>

/* Of each kind. Others can be named in the `fit` statement. */
#define MOST_PARAMETERS 24
#define MOST_STARTS 8

struct _SxFitSection {
    GtkBox parent_instance;

    GtkButton *fit_button;
    GtkFlowBox *choices; /* a toggle for each of the candidates */
    GtkDropDown *scale;  /* in the order of SxMisfit */

    SxSession *session;
    SxFitRun *run;
    SxUnknown candidates[MOST_PARAMETERS + MOST_STARTS];
    gboolean updating;
};

SX_DEFINE_TEMPLATE_WIDGET(SxFitSection, sx_fit_section, GTK_TYPE_BOX)

static int
find_unknown(const SxFitChoice *choice, SxUnknown unknown)
{
    for (guint j = 0; j < choice->n_unknowns; j++) {
        if (choice->unknowns[j].is_start == unknown.is_start &&
            choice->unknowns[j].index == unknown.index)
            return (int)j;
    }
    return -1;
}

static void update(SxFitSection *self);

static void
choose(SxFitSection *self, SxFitChoice *choice)
{
    choice->misfit = gtk_drop_down_get_selected(self->scale);
    if (!sx_session_apply(self->session,
                          sx_edit_set_fit(sx_session_get_document(self->session), choice)))
        update(self);
}

static void
on_toggled(SxFitSection *self, GtkWidget *toggle)
{
    if (self->updating)
        return;

    SxFitChoice choice = sx_session_get_document(self->session)->fit;
    SxUnknown unknown = self->candidates[gtk_flow_box_child_get_index(
        GTK_FLOW_BOX_CHILD(gtk_widget_get_parent(toggle)))];
    int place = find_unknown(&choice, unknown);

    if (place >= 0)
        memmove(choice.unknowns + place, choice.unknowns + place + 1,
                (--choice.n_unknowns - place) * sizeof unknown);
    else if (choice.n_unknowns < SX_MAX_UNKNOWNS)
        choice.unknowns[choice.n_unknowns++] = unknown;
    choose(self, &choice);
}

static void
on_scale_chosen(SxFitSection *self)
{
    if (!self->updating && self->session) {
        SxFitChoice choice = sx_session_get_document(self->session)->fit;

        choose(self, &choice);
    }
}

static void
show_candidate(SxFitSection *self, const SxDocument *document, guint place, SxUnknown unknown)
{
    if (!gtk_flow_box_get_child_at_index(self->choices, (int)place)) {
        GtkWidget *added = g_object_new(
            GTK_TYPE_TOGGLE_BUTTON, "child",
            g_object_new(GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END, NULL), NULL);

        g_signal_connect_swapped(added, "toggled", G_CALLBACK(on_toggled), self);
        gtk_flow_box_append(self->choices, added);
        gtk_widget_set_focusable(gtk_widget_get_parent(added), FALSE);
    }

    GtkWidget *toggle =
        gtk_flow_box_child_get_child(gtk_flow_box_get_child_at_index(self->choices, (int)place));
    g_autofree char *name = sx_fit_results_name_unknown(unknown, &document->model);

    self->candidates[place] = unknown;
    sx_ui_show_markup(GTK_LABEL(gtk_button_get_child(GTK_BUTTON(toggle))), name);
    gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(toggle),
                                 find_unknown(&document->fit, unknown) >= 0);
}

static void
show_button(SxFitSection *self)
{
    const SxDocument *document = sx_session_get_document(self->session);

    gtk_button_set_label(self->fit_button, self->run ? _("Cancel") : _("Fit"));
    sx_ui_set_class(self->fit_button, "suggested-action", !self->run);
    gtk_widget_set_sensitive(GTK_WIDGET(self->fit_button),
                             document && document->fit.n_unknowns > 0 &&
                                 !sx_session_get_error(self->session));
}

static void
update(SxFitSection *self)
{
    const SxDocument *document = sx_session_get_document(self->session);
    gboolean applies = document && sx_document_can_fit(document);
    guint count = 0;

    gtk_widget_set_visible(GTK_WIDGET(self), applies);
    if (!applies)
        return;

    const SxModel *model = &document->model;
    self->updating = TRUE;
    for (guint i = 0; i < MIN(model->n_parameters, MOST_PARAMETERS); i++)
        show_candidate(self, document, count++, (SxUnknown){FALSE, i});
    for (guint i = 0; i < MIN(model->n_variables - model->n_delayed, MOST_STARTS); i++)
        show_candidate(self, document, count++, (SxUnknown){TRUE, i});
    for (GtkFlowBoxChild *spare;
         (spare = gtk_flow_box_get_child_at_index(self->choices, (int)count));)
        gtk_flow_box_remove(self->choices, GTK_WIDGET(spare));
    if (document->fit.n_unknowns > 0)
        gtk_drop_down_set_selected(self->scale, document->fit.misfit);
    self->updating = FALSE;
    show_button(self);
}

static void
end_run(gpointer data)
{
    SxFitSection *self = data;

    g_clear_pointer(&self->run, sx_fit_run_free);
    show_button(self);
}

static void
on_clicked(SxFitSection *self)
{
    if (self->run) {
        end_run(self);
        return;
    }
    self->run = sx_fit_run_new(self->session, end_run, self);
    show_button(self);
}

static void
sx_fit_section_dispose(GObject *object)
{
    g_clear_pointer(&SX_FIT_SECTION(object)->run, sx_fit_run_free);
    G_OBJECT_CLASS(sx_fit_section_parent_class)->dispose(object);
}

static void
sx_fit_section_class_init(SxFitSectionClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = sx_fit_section_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, SX_PANELS_RESOURCE("fit-section.ui"));
    gtk_widget_class_bind_template_child(widget_class, SxFitSection, fit_button);
    gtk_widget_class_bind_template_child(widget_class, SxFitSection, choices);
    gtk_widget_class_bind_template_child(widget_class, SxFitSection, scale);
    gtk_widget_class_bind_template_callback(widget_class, on_clicked);
    gtk_widget_class_bind_template_callback(widget_class, on_scale_chosen);
}

GtkWidget *
sx_fit_section_new(SxSession *session)
{
    SxFitSection *self = g_object_new(SX_TYPE_FIT_SECTION, NULL);

    self->session = sx_session_keep_for(session, self);
    gtk_box_append(GTK_BOX(self), sx_fit_results_new(session));
    sx_signal_connect(session, "notify::system", update, self);
    sx_signal_connect(session, "notify::error", show_button, self);
    update(self);
    return GTK_WIDGET(self);
}
