#include "app/document/file-controller.h"

#include "app/compat/alert.h"
#include "app/dialogs.h"
#include "app/document/provenance.h"
#include "app/settings.h"
#include "app/signals.h"
#include "io/file.h"
#include "lang/edit/edit.h"
#include "lang/gallery.h"

#include <adwaita.h>
#include <glib/gi18n.h>

typedef enum {
    THEN_STAY,
    THEN_OPEN,
    THEN_RECOVER,
    THEN_CLOSE,
} NextAction;

struct _SxFileController {
    GObject parent_instance;

    GtkWindow *window;
    SxSession *session;
    GSettings *settings;
    SxProvenance current;

    /* What the user was about to do when asked about unsaved work. */
    NextAction next_action;
    SxProvenance next;
    char *recovered_text;
    GtkWidget *question;
};

G_DEFINE_FINAL_TYPE(SxFileController, sx_file_controller, G_TYPE_OBJECT)

/* If a table cannot be read, the text stays as it is, and the user is told. */
static char *
read_tables(SxFileController *self)
{
    g_autoptr(GError) error = NULL;
    char *text = sx_provenance_read_tables(&self->current, &error);

    if (!text)
        sx_dialogs_show_failure(self->window, _("Could Not Read the Table"), error->message);
    return text ? text : g_strdup(self->current.text);
}

static void
open_next(SxFileController *self, const char *recovered_text)
{
    sx_provenance_clear(&self->current);
    self->current = self->next;
    self->next = (SxProvenance){NULL};

    g_autofree char *text = recovered_text ? g_strdup(recovered_text) : read_tables(self);
    sx_session_load(self->session, text);
    if (recovered_text)
        sx_session_mark_unsaved(self->session);
    g_signal_emit_by_name(self, "changed");
    g_signal_emit_by_name(self, "opened");
    if (recovered_text)
        g_signal_emit_by_name(self, "recovered");

    guint count = self->current.n_notes;
    g_autofree char *notes =
        g_strdup_printf(ngettext("Converted, with %u note in the text",
                                 "Converted, with %u notes in the text", count),
                        count);
    if (count > 0)
        sx_session_show_message(self->session, notes);
}

static void
do_next_action(SxFileController *self)
{
    NextAction next_action = self->next_action;

    self->next_action = THEN_STAY;
    if (next_action == THEN_CLOSE)
        gtk_window_destroy(self->window);
    else if (next_action != THEN_STAY)
        open_next(self, next_action == THEN_RECOVER ? self->recovered_text : NULL);
}

static void
on_destination_chosen(GObject *owner, GFile *file)
{
    if (sx_file_controller_save_to(SX_FILE_CONTROLLER(owner), file))
        do_next_action(SX_FILE_CONTROLLER(owner));
}

static void
choose_destination(SxFileController *self)
{
    const char *stem = self->current.stem ? self->current.stem : _("model");
    g_autofree char *name = self->current.file ? sx_file_controller_dup_file_name(self)
                                               : g_strconcat(stem, ".phase", NULL);

    sx_dialogs_choose_destination(self->window, _("Save the Model"), name, on_destination_chosen,
                                  G_OBJECT(self));
}

static void
on_overwrite_answer(SxFileController *self, const char *answer)
{
    if (g_str_equal(answer, "replace"))
        on_destination_chosen(G_OBJECT(self), self->current.file);
    else if (g_str_equal(answer, "save-as"))
        choose_destination(self);
}

static void
ask_to_overwrite(SxFileController *self)
{
    const SxAlertAnswer answers[] = {{"close", _("_Cancel")},
                                     {"replace", _("_Replace"), ADW_RESPONSE_DESTRUCTIVE},
                                     {"save-as", _("Save _As…")},
                                     {0}};
    GtkWidget *alert = sx_alert_present(
        self->window, _("Replace the File?"),
        _("Another program has changed it. Those changes would be lost."), NULL, answers);

    sx_signal_connect(alert, "response", on_overwrite_answer, self);
}

static void
save_then_continue(SxFileController *self)
{
    if (!self->current.file)
        choose_destination(self);
    else if (sx_file_controller_check_disk(self) == SX_DISK_CHANGED)
        ask_to_overwrite(self);
    else
        on_destination_chosen(G_OBJECT(self), self->current.file);
}

static void
on_answer(SxFileController *self, const char *answer)
{
    g_clear_weak_pointer(&self->question);
    if (g_str_equal(answer, "save"))
        save_then_continue(self);
    else if (g_str_equal(answer, "discard"))
        do_next_action(self);
}

/* Removes the lines that sliders, presets and gestures rewrite. */
static char *
strip_gesture_lines(const char *text)
{
    g_autoptr(GRegex) play =
        g_regex_new("^(?:(?:separatrix|param|view|camera|orbit|time|method|show|hide|seed|horizon|"
                    "moment|slice|section|series|diagram|regimes) .*)?\n",
                    G_REGEX_MULTILINE, 0, NULL);

    return g_regex_replace_literal(play, text, -1, 0, "", 0, NULL);
}

/* Whether a gallery model has only had its sliders, orbits and view changed. Opening another model
 * then does not ask to save. */
static gboolean
has_only_gesture_changes(SxFileController *self)
{
    const SxDocument *now = sx_session_get_document(self->session);
    g_autofree char *model =
        self->current.stem ? sx_gallery_read_translated(self->current.stem) : NULL;

    if (self->current.file || !now || g_strcmp0(model, self->current.text) != 0 ||
        sx_session_has_typing(self->session))
        return FALSE;

    const SxDocument *then = sx_session_get_original(self->session);
    g_autofree char *before = strip_gesture_lines(then->text);
    g_autofree char *after = strip_gesture_lines(now->text);
    return now->model.n_parameters == then->model.n_parameters && g_strcmp0(before, after) == 0;
}

static void
ask_then(SxFileController *self, NextAction next_action)
{
    self->next_action = next_action;
    if (!sx_session_is_modified(self->session) ||
        (next_action != THEN_CLOSE && has_only_gesture_changes(self))) {
        do_next_action(self);
        return;
    }
    if (self->question)
        return;

    const SxAlertAnswer answers[] = {{"close", _("_Cancel")},
                                     {"discard", _("_Discard"), ADW_RESPONSE_DESTRUCTIVE},
                                     {"save", _("_Save"), ADW_RESPONSE_SUGGESTED},
                                     {0}};
    GtkWidget *alert = sx_alert_present(self->window, _("Save Changes?"),
                                        _("Changes to this model that are not saved will be lost."),
                                        NULL, answers);
    g_set_weak_pointer(&self->question, alert);
    sx_signal_connect(alert, "response", on_answer, self);
}

static void
open_source(SxFileController *self, SxProvenance source, NextAction next_action)
{
    sx_provenance_clear(&self->next);
    self->next = source;
    ask_then(self, next_action);
}

static void
sx_file_controller_finalize(GObject *object)
{
    SxFileController *self = SX_FILE_CONTROLLER(object);

    g_clear_weak_pointer(&self->question);
    sx_provenance_clear(&self->current);
    sx_provenance_clear(&self->next);
    g_free(self->recovered_text);
    g_clear_object(&self->settings);
    G_OBJECT_CLASS(sx_file_controller_parent_class)->finalize(object);
}

static void
sx_file_controller_class_init(SxFileControllerClass *klass)
{
    static const char *const signals[] = {"changed", "opened", "recovered"};

    G_OBJECT_CLASS(klass)->finalize = sx_file_controller_finalize;
    for (guint i = 0; i < G_N_ELEMENTS(signals); i++)
        sx_signal_new(klass, signals[i], G_TYPE_NONE);
}

static void
sx_file_controller_init(SxFileController *self)
{
    self->settings = sx_settings_new();
}

SxFileController *
sx_file_controller_new(GtkWindow *window, SxSession *session)
{
    SxFileController *self = g_object_new(SX_TYPE_FILE_CONTROLLER, NULL);

    self->window = window;
    self->session = sx_session_keep_for(session, self);
    return self;
}

gboolean
sx_file_controller_open_file(SxFileController *self, GFile *file)
{
    g_autoptr(GError) error = NULL;
    SxProvenance source;
    gboolean read = sx_provenance_read(&source, file, &error);

    if (read || g_error_matches(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND))
        sx_settings_set_recent(self->settings, file, read);
    if (read)
        open_source(self, source, THEN_OPEN);
    else
        sx_dialogs_show_failure(self->window, _("Could Not Open the Model"), error->message);
    return read;
}

void
sx_file_controller_recover(SxFileController *self, const char *text, GFile *file)
{
    g_free(self->recovered_text);
    self->recovered_text = g_strdup(text);
    open_source(self,
                (SxProvenance){file ? sx_file_read_text(file, NULL) : NULL,
                               file ? g_object_ref(file) : NULL, g_strdup(_("model"))},
                THEN_RECOVER);
}

SxDiskState
sx_file_controller_check_disk(SxFileController *self)
{
    if (!self->current.file)
        return SX_DISK_SAME;

    /* Reading a pipe again would wait for ever. */
    GFileType type = g_file_query_file_type(self->current.file, G_FILE_QUERY_INFO_NONE, NULL);
    if (type == G_FILE_TYPE_SPECIAL)
        return SX_DISK_SAME;

    g_autofree char *text = sx_file_read_text(self->current.file, NULL);
    if (!text)
        return SX_DISK_GONE;
    return g_strcmp0(text, self->current.text) == 0 ? SX_DISK_SAME : SX_DISK_CHANGED;
}

void
sx_file_controller_reload(SxFileController *self)
{
    g_autoptr(GError) error = NULL;
    char *text = sx_file_read_text(self->current.file, &error);

    if (!text) {
        sx_dialogs_show_failure(self->window, _("Could Not Open the Model"), error->message);
        return;
    }
    g_free(self->current.text);
    self->current.text = text;

    g_autofree char *filled = read_tables(self);
    sx_session_replace_text(self->session, filled);
    sx_session_mark_saved(self->session);
    g_signal_emit_by_name(self, "changed");
    sx_session_show_message(self->session, _("Reloaded, since the file has changed"));
}

gboolean
sx_file_controller_open_gallery(SxFileController *self, const char *name)
{
    char *text = sx_gallery_read_translated(name);

    if (!text) {
        g_autofree char *cause = g_strdup_printf(_("The gallery has no model named “%s”."), name);
        sx_dialogs_show_failure(self->window, _("Could Not Open the Model"), cause);
        return FALSE;
    }
    open_source(self, (SxProvenance){text, .stem = g_strdup(name)}, THEN_OPEN);
    return TRUE;
}

void
sx_file_controller_open_new(SxFileController *self)
{
    open_source(self,
                (SxProvenance){g_strdup_printf("# %s\n"
                                               "x' = y\n"
                                               "y' = a (1 - x^2) y - x\n\n"
                                               "param a = 1 in [-1, 3]\n"
                                               "var x in [-4, 4]\n"
                                               "var y in [-4, 4]\n",
                                               _("Type your own over these."))},
                THEN_OPEN);
}

static void
on_document_chosen(GObject *owner, GFile *file)
{
    sx_file_controller_open_file(SX_FILE_CONTROLLER(owner), file);
}

void
sx_file_controller_choose_and_open(SxFileController *self)
{
    sx_dialogs_choose_document(self->window, _("Open a Model"), on_document_chosen, G_OBJECT(self));
}

void
sx_file_controller_save(SxFileController *self)
{
    self->next_action = THEN_STAY;
    save_then_continue(self);
}

void
sx_file_controller_save_as(SxFileController *self)
{
    self->next_action = THEN_STAY;
    choose_destination(self);
}

gboolean
sx_file_controller_save_to(SxFileController *self, GFile *file)
{
    const SxDocument *document = sx_session_get_document(self->session);
    /* A text with an error is saved unchanged, so that no work is lost. */
    char *text = document && !sx_session_get_error(self->session)
                     ? sx_edit_stamp_version(document)
                     : g_strdup(sx_session_get_text(self->session));
    g_autoptr(GBytes) contents = g_bytes_new_take(text, strlen(text));
    g_autoptr(GError) error = NULL;

    if (!sx_file_write(file, contents, &error)) {
        sx_dialogs_show_failure(self->window, _("Could Not Save the Model"), error->message);
        return FALSE;
    }
    g_set_object(&self->current.file, file);
    g_free(self->current.text);
    self->current.text = g_strdup(text);
    sx_settings_set_recent(self->settings, file, TRUE);
    sx_session_mark_saved(self->session);
    g_signal_emit_by_name(self, "changed");

    g_autofree char *name = sx_file_controller_dup_file_name(self);
    g_autofree char *message = g_strdup_printf(_("Saved “%s”"), name);
    sx_session_show_message(self->session, message);
    return TRUE;
}

void
sx_file_controller_ask_to_close(SxFileController *self)
{
    ask_then(self, THEN_CLOSE);
}

GFile *
sx_file_controller_get_file(SxFileController *self)
{
    return self->current.file;
}

char *
sx_file_controller_dup_file_name(SxFileController *self)
{
    return self->current.file ? sx_file_dup_display_name(self->current.file) : NULL;
}

char *
sx_file_controller_dup_title(SxFileController *self)
{
    const SxDocument *document = sx_session_get_document(self->session);

    if (document && document->title)
        return g_strdup(document->title);
    if (self->current.file)
        return sx_file_controller_dup_file_name(self);
    return g_strdup(self->current.stem ? self->current.stem : _("Untitled Model"));
}

gboolean
sx_file_controller_is_new(SxFileController *self)
{
    return !self->current.file && !self->current.stem;
}
