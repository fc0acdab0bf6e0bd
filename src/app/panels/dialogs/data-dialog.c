#include "app/panels/dialogs/data-dialog.h"

#include "app/compat/alert.h"
#include "app/dialogs.h"
#include "app/document/comparing.h"
#include "app/document/provenance.h"
#include "app/signals.h"
#include "app/widgets/number-entry.h"
#include "figure/math/notation.h"
#include "io/file.h"
#include "io/import/calendar.h"
#include "io/import/data.h"

#include <glib/gi18n.h>
#include <math.h>

#define SAMPLE_VALUES 3
#define SAMPLE_DIGITS 5
#define TITLE_LENGTH 60
#define MAX_NOTES 6
#define MAX_ROWS 64 /* further columns keep their guessed roles */

/* It is the child of an alert, which has the heading and the buttons. */
struct _SxDataDialog {
    AdwBin parent_instance;

    GtkWindow *window;
    GtkWidget *alert;
    SxSession *session;
    SxCsv *table;
    char *dated_text; /* the document's, with the calendar of the table's dates */
    char *label;
    int *roles;

    GtkListBox *columns;
    GtkWidget *origin_row;
    SxNumberEntry *origin;
};

G_DEFINE_FINAL_TYPE(SxDataDialog, sx_data_dialog, ADW_TYPE_BIN)

static gboolean
has_role(const SxDataDialog *self, int least, int greatest)
{
    for (guint i = 0; i < self->table->n_columns; i++) {
        if (self->roles[i] >= least && self->roles[i] <= greatest)
            return TRUE;
    }
    return FALSE;
}

static void
follow_roles(SxDataDialog *self)
{
    gboolean has_time = has_role(self, SX_DATA_TIME, SX_DATA_TIME);
    gboolean has_input = has_role(self, SX_DATA_INPUT, SX_DATA_INPUT);
    const SxModel *model = &sx_session_get_document(self->session)->model;

    gtk_widget_set_visible(self->origin_row, has_time);
    sx_number_entry_set_value(self->origin, sx_data_guess_origin(model, self->table, self->roles));
    sx_alert_allow(self->alert, "import", has_input ? has_time : has_role(self, 0, G_MAXINT));
}

/* A row's choices are the roles in order, from SX_DATA_UNUSED up. Only inputs can be several. */
static void
on_role_chosen(SxDataDialog *self, GParamSpec *spec, AdwComboRow *row)
{
    int column = gtk_list_box_row_get_index(GTK_LIST_BOX_ROW(row));
    int role = (int)adw_combo_row_get_selected(row) + SX_DATA_UNUSED;

    for (int i = 0; role >= SX_DATA_TIME && i < (int)self->table->n_columns; i++) {
        if (i == column || self->roles[i] != role)
            continue;
        self->roles[i] = SX_DATA_UNUSED;
        if (i < MAX_ROWS)
            adw_combo_row_set_selected(
                ADW_COMBO_ROW(gtk_list_box_get_row_at_index(self->columns, i)), 0);
    }
    self->roles[column] = role;
    follow_roles(self);
}

static GtkStringList *
list_roles(const SxModel *model)
{
    GtkStringList *roles = gtk_string_list_new(
        (const char *[]){_("Not used"), _("Input to the equations"), _("Time"), NULL});

    for (guint i = 0; i < model->n_variables + model->n_quantities; i++) {
        const char *name = sx_model_coordinate_name(model, i);
        const char *label = sx_model_coordinate_label(model, i);

        gtk_string_list_take(roles,
                             label ? g_strdup_printf("%s, %s", label, name) : g_strdup(name));
    }
    return roles;
}

static char *
sample_column(const SxCsv *table, const SxCsvColumn *column, const SxModel *model)
{
    const char *dates =
        model->is_map ? _("dates, counted as one step a day; for longer steps, number the rows")
                      : _("dates, counted in days");
    GString *sample = g_string_new(column->dates ? dates : NULL);

    for (guint row = 0, count = 0; !column->dates && row < table->n_rows; row++) {
        if (isnan(column->values[row]))
            continue;
        if (count++ == SAMPLE_VALUES) {
            g_string_append(sample, "…");
            break;
        }

        g_autofree char *number = sx_notation_number(column->values[row], SAMPLE_DIGITS);
        g_string_append_printf(sample, "%s\u2002", number);
    }
    return g_string_free(sample, FALSE);
}

/* As markup. It is cut here, since GTK warns of an ellipsized label that is a single letter. */
static char *
title_column(const SxCsvColumn *column, guint index)
{
    if (!*column->name)
        return column->is_index ? g_strdup(_("Row names"))
                                : g_strdup_printf(_("Column %u"), index + 1);

    g_autofree char *start =
        g_utf8_substring(column->name, 0, MIN(g_utf8_strlen(column->name, -1), TITLE_LENGTH));
    return g_markup_printf_escaped("%s%s", start, g_str_equal(start, column->name) ? "" : "…");
}

static void
add_rows(SxDataDialog *self, const SxModel *model)
{
    g_autoptr(GtkStringList) roles = list_roles(model);

    for (guint i = 0; i < MIN(self->table->n_columns, MAX_ROWS); i++) {
        const SxCsvColumn *column = &self->table->columns[i];
        g_autofree char *title = title_column(column, i);
        g_autofree char *sample = sample_column(self->table, column, model);
        AdwComboRow *row = g_object_new(ADW_TYPE_COMBO_ROW, "title", title, "subtitle", sample,
                                        "model", roles, NULL);

        adw_combo_row_set_selected(row, self->roles[i] - SX_DATA_UNUSED);
        sx_signal_connect(row, "notify::selected", on_role_chosen, self);
        gtk_list_box_append(self->columns, GTK_WIDGET(row));
    }
}

static char *
describe_table(const SxCsv *table, const char *name)
{
    GString *text = g_string_new(NULL);
    guint n_shown = MIN(table->notes->len, MAX_NOTES);
    guint n_more = table->notes->len - n_shown;

    g_string_printf(text,
                    ngettext("“%s” has %u row. It will be kept in the document.",
                             "“%s” has %u rows. They will be kept in the document.", table->n_rows),
                    name, table->n_rows);
    for (guint i = 0; i < n_shown; i++)
        g_string_append_printf(text, "%s%s", i == 0 ? "\n\n" : "\n",
                               (char *)table->notes->pdata[i]);
    if (n_more > 0)
        g_string_append_printf(g_string_append_c(text, '\n'),
                               ngettext("%u more column is not read in full.",
                                        "%u more columns are not read in full.", n_more),
                               n_more);
    return g_string_free(text, FALSE);
}

/* Gives @document with the inputs, or NULL after telling the user why not. */
static SxDocument *
add_inputs(SxDataDialog *self, const SxDocument *document, double origin, GPtrArray *names)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text =
        sx_edit_add_inputs(document, self->table, self->roles, origin, names, &error);
    SxDocument *edited = text ? sx_document_parse(text, &error) : NULL;

    if (!edited)
        sx_dialogs_show_failure(self->window, _("Could Not Read the Table"), error->message);
    return edited;
}

static void
import(SxDataDialog *self)
{
    g_autoptr(SxSession) session = g_object_ref(self->session);
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(0, g_free, TRUE);

    sx_number_entry_commit(self->origin);

    double origin = sx_number_entry_get_value(self->origin);
    g_autoptr(SxDocument) parsed = sx_document_parse(self->dated_text, NULL);
    SxDocument *dated = parsed ? parsed : sx_session_get_document(session);
    g_autoptr(SxDocument) document = has_role(self, SX_DATA_INPUT, SX_DATA_INPUT)
                                         ? add_inputs(self, dated, origin, names)
                                         : sx_document_ref(dated);
    if (!document)
        return;

    if (has_role(self, 0, G_MAXINT))
        sx_comparing_apply(
            session, sx_edit_add_data(document, self->label, self->table, self->roles, origin),
            SX_LAYER_DATA);
    else
        sx_session_apply(session, g_strdup(document->text));
    if (names->len > 0) {
        g_autofree char *list = g_strjoinv("(t), ", (char **)names->pdata);
        g_autofree char *message = g_strdup_printf(_("The equations can now use %s(t)"), list);

        sx_session_show_message(session, message);
    }
}

static void
sx_data_dialog_finalize(GObject *object)
{
    SxDataDialog *self = SX_DATA_DIALOG(object);

    sx_csv_free(self->table);
    g_free(self->label);
    g_free(self->dated_text);
    g_free(self->roles);
    G_OBJECT_CLASS(sx_data_dialog_parent_class)->finalize(object);
}

static void
sx_data_dialog_class_init(SxDataDialogClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = sx_data_dialog_finalize;
    g_type_ensure(SX_TYPE_NUMBER_ENTRY);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/separatrix/Separatrix/data-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, SxDataDialog, columns);
    gtk_widget_class_bind_template_child(widget_class, SxDataDialog, origin_row);
    gtk_widget_class_bind_template_child(widget_class, SxDataDialog, origin);
    gtk_widget_class_bind_template_callback(widget_class, sx_number_entry_set_value);
}

static void
sx_data_dialog_init(SxDataDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

/* The roles are indices into the document, so the dialog closes if a reload replaces that. */
static void
on_document_changed(SxDataDialog *self)
{
    sx_alert_close(self->alert);
}

static void
on_answer(SxDataDialog *self, const char *answer)
{
    g_signal_handlers_disconnect_by_data(self->session, self);
    if (g_str_equal(answer, "import"))
        import(self);
}

void
sx_data_dialog_present(GtkWindow *parent, SxSession *session, GFile *file)
{
    const SxDocument *document = sx_session_get_document(session);
    g_autofree char *name = sx_file_dup_display_name(file);
    g_autoptr(GError) error = NULL;
    g_autofree char *text = sx_file_read_text(file, &error);
    g_autoptr(SxCsv) table = text ? sx_csv_parse(text, &error) : NULL;

    if (text && !table)
        sx_source_error_add_place(&error, name, text);
    if (!table || !document) {
        sx_dialogs_show_failure(parent, _("Could Not Import the Observations"),
                                error ? error->message
                                      : _("Mend the error in the equations first"));
        return;
    }

    SxDataDialog *self = g_object_new(SX_TYPE_DATA_DIALOG, NULL);
    g_autofree char *body = describe_table(table, name);
    const SxAlertAnswer answers[] = {
        {"close", _("_Cancel")}, {"import", _("_Import"), ADW_RESPONSE_SUGGESTED}, {0}};

    self->window = parent;
    self->session = sx_session_keep_for(session, self);
    self->label = sx_data_choose_label(table, name);
    self->dated_text = sx_calendar_align(document->text, table);
    self->roles = sx_data_guess_roles(document, table);
    self->table = g_steal_pointer(&table);
    add_rows(self, &document->model);
    self->alert =
        sx_alert_present(parent, _("Import Observations"), body, GTK_WIDGET(self), answers);
    follow_roles(self);
    sx_signal_connect(self->alert, "response", on_answer, self);
    sx_signal_connect(session, "notify::system", on_document_changed, self);
}
