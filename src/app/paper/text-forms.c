/* The forms that take a text: a note, a panel's label, and formulas to graph. */
#include "app/paper/form-dialog.h"
#include "app/paper/forms.h"
#include "lang/edit/edit-appearance.h"
#include "lang/sheet.h"

#include <glib/gi18n.h>

#define TEXT_CHARACTERS 28

typedef struct {
    SxFormDialog *dialog;
    SxSession *session;
    guint index;
    GtkEditable *text;

    SxNote note;
    GtkSwitch *arrow;
    GtkDropDown *argument;
} TextForm;

static TextForm *
form_new(GtkWidget *origin, SxSession *session, const char *title, const char *label,
         const char *text, GCallback apply)
{
    SxFormDialog *dialog = sx_form_dialog_new(origin, session, title);
    TextForm *self = sx_form_dialog_new_state(dialog, sizeof *self);
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "text", text ? text : "", "activates-default",
                                    TRUE, "width-chars", TEXT_CHARACTERS, NULL);

    *self = (TextForm){dialog, session, .text = sx_form_dialog_add(dialog, label, entry)};
    sx_form_dialog_set_action(dialog, _("_Apply"), apply, self);
    return self;
}

static void
present(TextForm *self, const char *remark)
{
    sx_form_dialog_set_remark(self->dialog, remark, FALSE);
    gtk_window_present(GTK_WINDOW(self->dialog));
    gtk_widget_grab_focus(GTK_WIDGET(self->text));
}

static void
apply_note(TextForm *self)
{
    const SxDocument *document = sx_session_get_document(self->session);
    SxNote note = self->note;

    note.text = gtk_editable_get_text(self->text);
    note.arrow = gtk_switch_get_active(self->arrow);
    if (note.arrow && note.offset[0] == 0 && note.offset[1] == 0)
        note.has_offset = FALSE;
    if (*note.text || self->index < document->n_notes)
        sx_form_dialog_finish(self->dialog,
                              sx_edit_set_note(document, self->index, *note.text ? &note : NULL));
    else
        gtk_window_close(GTK_WINDOW(self->dialog));
}

void
sx_note_form_present(GtkWidget *origin, SxSession *session, guint index, const SxNote *note)
{
    TextForm *self =
        form_new(origin, session, _("Note"), _("Text"), note->text, G_CALLBACK(apply_note));

    self->index = index;
    self->note = *note;
    self->arrow = sx_form_dialog_add_switch(self->dialog, _("Arrow to the Point"), note->arrow);
    present(self, _("Mathematics goes between dollar signs: $\\alpha < K_1$. Drag the note, or the "
                    "tip of its arrow, to move it."));
}

static void
apply_label(TextForm *self)
{
    const SxDocument *document = sx_session_get_document(self->session);
    const char *label = gtk_editable_get_text(self->text);

    if (self->index < document->n_sheet_panels)
        sx_form_dialog_finish(self->dialog,
                              sx_edit_label_panel(document, self->index, *label ? label : NULL));
}

void
sx_label_form_present(GtkWidget *origin, SxSession *session, guint panel)
{
    TextForm *self =
        form_new(origin, session, _("Panel"), _("Label"),
                 sx_session_get_document(session)->sheet[panel].label, G_CALLBACK(apply_label));

    self->index = panel;
    present(self,
            _("Without a label, a panel shows the values in which it differs from the others. "
              "Mathematics goes between dollar signs."));
}

static void
apply_graph(TextForm *self)
{
    const SxDocument *document = sx_session_get_document(self->session);
    guint chosen = gtk_drop_down_get_selected(self->argument);
    int argument = chosen < document->model.n_variables ? (int)chosen : SX_DATA_TIME;
    SxViewAxis axis = argument == document->graph.argument ? document->graph.axis : (SxViewAxis){0};

    sx_form_dialog_finish(self->dialog, sx_edit_set_graph(document, argument, &axis,
                                                          gtk_editable_get_text(self->text)));
}

void
sx_graph_form_present(GtkWidget *origin, SxSession *session)
{
    const SxDocument *document = sx_session_get_document(session);
    guint count = document->model.n_variables;
    g_autofree char *formulas = sx_edit_get_graph_formulas(document);
    g_autofree const char **names = g_new0(const char *, count + 2);
    TextForm *self = form_new(origin, session, _("Graphs of Functions"), _("Formulas"), formulas,
                              G_CALLBACK(apply_graph));

    for (guint i = 0; i <= count; i++)
        names[i] = i < count ? document->model.variables[i].name : "t";
    self->argument = sx_form_dialog_add_choice(
        self->dialog, _("Against"), names,
        document->graph.argument == SX_DATA_TIME ? count : (guint)document->graph.argument);
    present(self,
            _("Put commas between formulas. They may use the model’s parameters, functions and "
              "named quantities. Other variables are held at the first start."));
}
