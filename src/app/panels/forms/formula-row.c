#include "app/panels/forms/formula-row.h"

#include "app/panels/model/quick-fix-bar.h"
#include "app/ui.h"

#include <glib/gi18n.h>

struct _SxFormulaRow {
    GtkGrid parent_instance;

    GtkLabel *label;
    GtkEditable *entry;
    GtkLabel *error_box;
    SxQuickFixBar *quick_fixes;

    SxSession *session;
    const SxFormulaKind *kind;
    guint variable;
    char *written; /* as the document last had it; an entry that differs is being typed */
};

SX_DEFINE_TEMPLATE_WIDGET(SxFormulaRow, sx_formula_row, GTK_TYPE_GRID)

static void
show_error(SxFormulaRow *self, const char *text, const GError *error)
{
    gtk_label_set_text(self->error_box, error ? error->message : "");
    gtk_widget_set_visible(GTK_WIDGET(self->error_box), error != NULL);
    sx_ui_set_class(self->entry, "error", error != NULL);
    sx_quick_fix_bar_offer(self->quick_fixes, text, error);
}

static void
try_text(SxFormulaRow *self, const char *text)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(SxDocument) edited = sx_document_parse(text, &error);

    show_error(self, text, error);
    if (edited)
        sx_session_apply_with_layers(self->session, edited,
                                     self->kind->layers ? self->kind->layers(edited)
                                                        : (SxLayerSet){0});
}

static void
commit(SxFormulaRow *self)
{
    const SxDocument *document = sx_session_get_document(self->session);
    g_autofree char *formula = g_strstrip(g_strdup(gtk_editable_get_text(self->entry)));

    if (!document || !self->written || g_str_equal(formula, self->written)) {
        show_error(self, NULL, NULL);
        return;
    }

    g_autofree char *text = self->kind->set ? self->kind->set(document, self->variable, formula)
                                            : self->kind->set_single(document, formula);
    try_text(self, text);
}

static void
on_leave(SxFormulaRow *self)
{
    if (gtk_widget_get_mapped(GTK_WIDGET(self)))
        commit(self);
}

static void
sx_formula_row_finalize(GObject *object)
{
    SxFormulaRow *self = SX_FORMULA_ROW(object);

    g_free(self->written);
    G_OBJECT_CLASS(sx_formula_row_parent_class)->finalize(object);
}

static void
sx_formula_row_class_init(SxFormulaRowClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = sx_formula_row_finalize;
    g_type_ensure(SX_TYPE_QUICK_FIX_BAR);
    gtk_widget_class_set_template_from_resource(widget_class, SX_PANELS_RESOURCE("formula-row.ui"));
    gtk_widget_class_bind_template_child(widget_class, SxFormulaRow, label);
    gtk_widget_class_bind_template_child(widget_class, SxFormulaRow, entry);
    gtk_widget_class_bind_template_child(widget_class, SxFormulaRow, error_box);
    gtk_widget_class_bind_template_child(widget_class, SxFormulaRow, quick_fixes);
    gtk_widget_class_bind_template_callback(widget_class, commit);
    gtk_widget_class_bind_template_callback(widget_class, on_leave);
    gtk_widget_class_bind_template_callback(widget_class, try_text);
}

GtkWidget *
sx_formula_row_new(SxSession *session, const SxFormulaKind *kind, guint variable)
{
    SxFormulaRow *self = g_object_new(SX_TYPE_FORMULA_ROW, NULL);

    self->session = sx_session_keep_for(session, self);
    self->kind = kind;
    self->variable = variable;
    gtk_entry_set_placeholder_text(GTK_ENTRY(self->entry), _(kind->placeholder));
    return GTK_WIDGET(self);
}

gboolean
sx_formula_row_update(SxFormulaRow *self)
{
    const SxDocument *document = sx_session_get_document(self->session);
    const SxFormulaKind *kind = self->kind;
    g_autofree char *markup =
        kind->label ? kind->label(document, self->variable) : g_strdup(_(kind->single_label));
    g_autofree char *before = self->written;

    self->written = kind->get ? kind->get(document, self->variable) : kind->get_single(document);
    sx_ui_show_markup(self->label, markup);
    gtk_widget_set_visible(GTK_WIDGET(self), self->written != NULL);
    if (self->written && g_strcmp0(before, self->written) != 0) {
        gtk_editable_set_text(self->entry, self->written);
        gtk_editable_set_position(self->entry, -1);
        show_error(self, NULL, NULL);
    }
    /* A quick fix replaces the whole text, so an old one would undo later changes. */
    sx_quick_fix_bar_offer(self->quick_fixes, NULL, NULL);
    return self->written && *self->written;
}
