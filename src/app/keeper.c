#include "app/keeper.h"

#include "app/dialogs.h"
#include "lang/edit.h"
#include "lang/file.h"
#include "lang/gallery.h"

#include <adwaita.h>
#include <glib/gi18n.h>

typedef struct {
    char *text;
    GFile *file; /* where it is saved; NULL if nowhere yet */
    char *stem;  /* without a file, the name of the gallery model or figure that it came from */
} Source;

typedef enum {
    THEN_STAY,
    THEN_OPEN,
    THEN_CLOSE,
} Sequel;

struct _SxKeeper {
    GObject parent_instance;

    GtkWindow *window;
    SxSession *session;
    Source current;

    /* What the user was about to do when asked about unsaved work. */
    Sequel sequel;
    Source next;
    GtkWindow *question;
};

G_DEFINE_FINAL_TYPE(SxKeeper, sx_keeper, G_TYPE_OBJECT)

static void
source_replace(Source *source, Source other)
{
    g_free(source->text);
    g_clear_object(&source->file);
    g_free(source->stem);
    *source = other;
}

static GtkWindow *
dialog_new(SxKeeper *self, const char *heading, const char *body)
{
    GtkWindow *dialog = GTK_WINDOW(adw_message_dialog_new(self->window, heading, body));

    gtk_window_set_destroy_with_parent(dialog, TRUE);
    return dialog;
}

static void
show_failure(SxKeeper *self, const char *heading, const char *cause)
{
    GtkWindow *dialog = dialog_new(self, heading, cause);

    adw_message_dialog_add_response(ADW_MESSAGE_DIALOG(dialog), "close", _("_Close"));
    adw_message_dialog_set_default_response(ADW_MESSAGE_DIALOG(dialog), "close");
    gtk_window_present(dialog);
}

static void
go_on(SxKeeper *self)
{
    Sequel sequel = self->sequel;

    self->sequel = THEN_STAY;
    if (sequel == THEN_CLOSE) {
        gtk_window_destroy(self->window);
    } else if (sequel == THEN_OPEN) {
        source_replace(&self->current, self->next);
        self->next = (Source){NULL};
        sx_session_load(self->session, self->current.text);
        g_signal_emit_by_name(self, "changed");
        g_signal_emit_by_name(self, "opened");
    }
}

static void
on_destination_chosen(GObject *owner, GFile *file)
{
    if (sx_keeper_save_to(SX_KEEPER(owner), file))
        go_on(SX_KEEPER(owner));
}

static void
choose_destination(SxKeeper *self)
{
    const char *stem = self->current.stem ? self->current.stem : _("model");
    g_autofree char *name =
        self->current.file ? sx_keeper_dup_file_name(self) : g_strconcat(stem, ".phase", NULL);

    sx_dialogs_choose_destination(self->window, _("Save the Model"), name, on_destination_chosen,
                                  G_OBJECT(self));
}

static void
save_and_go_on(SxKeeper *self)
{
    if (self->current.file)
        on_destination_chosen(G_OBJECT(self), self->current.file);
    else
        choose_destination(self);
}

static void
on_answer(SxKeeper *self, const char *answer)
{
    g_clear_weak_pointer(&self->question);
    if (g_str_equal(answer, "save"))
        save_and_go_on(self);
    else if (g_str_equal(answer, "discard"))
        go_on(self);
}

static void
ask_then(SxKeeper *self, Sequel sequel)
{
    self->sequel = sequel;
    if (!sx_keeper_has_unsaved_work(self)) {
        go_on(self);
        return;
    }
    if (!self->question) {
        g_set_weak_pointer(&self->question,
                           dialog_new(self, _("Save Changes?"),
                                      _("Changes to this model that are not saved will be lost.")));

        AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(self->question);
        adw_message_dialog_add_responses(dialog, "close", _("_Cancel"), "discard", _("_Discard"),
                                         "save", _("_Save"), NULL);
        adw_message_dialog_set_response_appearance(dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
        adw_message_dialog_set_response_appearance(dialog, "save", ADW_RESPONSE_SUGGESTED);
        adw_message_dialog_set_default_response(dialog, "save");
        g_signal_connect_object(dialog, "response", G_CALLBACK(on_answer), self, G_CONNECT_SWAPPED);
    }
    gtk_window_present(self->question);
}

static void
open_source(SxKeeper *self, Source source)
{
    source_replace(&self->next, source);
    ask_then(self, THEN_OPEN);
}

/* NULL for a file that holds a document's own text, and that saving may therefore replace. */
static char *
find_stem_of_import(GFile *file)
{
    static const char *const endings[] = {".png", ".svg", ".ode"};
    g_autofree char *base = g_file_get_basename(file);
    g_autofree char *name = g_filename_display_name(base);
    const char *ending = strrchr(name, '.');

    for (guint i = 0; ending && i < G_N_ELEMENTS(endings); i++) {
        if (g_ascii_strcasecmp(ending, endings[i]) == 0)
            return g_strndup(name, ending - name);
    }
    return NULL;
}

static void
sx_keeper_finalize(GObject *object)
{
    SxKeeper *self = SX_KEEPER(object);

    g_clear_weak_pointer(&self->question);
    source_replace(&self->current, (Source){NULL});
    source_replace(&self->next, (Source){NULL});
    g_object_unref(self->session);
    G_OBJECT_CLASS(sx_keeper_parent_class)->finalize(object);
}

static void
sx_keeper_class_init(SxKeeperClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = sx_keeper_finalize;
    g_signal_new("changed", SX_TYPE_KEEPER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    g_signal_new("opened", SX_TYPE_KEEPER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void
sx_keeper_init(SxKeeper *self)
{
}

SxKeeper *
sx_keeper_new(GtkWindow *window, SxSession *session)
{
    SxKeeper *self = g_object_new(SX_TYPE_KEEPER, NULL);

    self->window = window;
    self->session = g_object_ref(session);
    return self;
}

gboolean
sx_keeper_open_file(SxKeeper *self, GFile *file)
{
    g_autoptr(GError) error = NULL;
    char *text = sx_file_read_text(file, &error);

    if (!text) {
        show_failure(self, _("Could Not Open the Model"), error->message);
        return FALSE;
    }

    char *stem = find_stem_of_import(file);
    open_source(self, (Source){text, stem ? NULL : g_object_ref(file), stem});
    return TRUE;
}

gboolean
sx_keeper_open_gallery(SxKeeper *self, const char *name)
{
    char *text = sx_gallery_read(name);

    if (!text) {
        g_autofree char *cause = g_strdup_printf(_("The gallery has no model named “%s”."), name);
        show_failure(self, _("Could Not Open the Model"), cause);
        return FALSE;
    }
    open_source(self, (Source){text, .stem = g_strdup(name)});
    return TRUE;
}

void
sx_keeper_open_new(SxKeeper *self)
{
    open_source(self, (Source){g_strdup_printf("# %s\n"
                                               "x' = y\n"
                                               "y' = a (1 - x^2) y - x\n\n"
                                               "param a = 1 in [-1, 3]\n"
                                               "var x in [-4, 4]\n"
                                               "var y in [-4, 4]\n",
                                               _("Type your own over these."))});
}

static void
on_document_chosen(GObject *owner, GFile *file)
{
    sx_keeper_open_file(SX_KEEPER(owner), file);
}

void
sx_keeper_choose_and_open(SxKeeper *self)
{
    sx_dialogs_choose_document(self->window, on_document_chosen, G_OBJECT(self));
}

void
sx_keeper_save(SxKeeper *self)
{
    self->sequel = THEN_STAY;
    save_and_go_on(self);
}

void
sx_keeper_save_as(SxKeeper *self)
{
    self->sequel = THEN_STAY;
    choose_destination(self);
}

gboolean
sx_keeper_save_to(SxKeeper *self, GFile *file)
{
    const SxDocument *document = sx_session_get_document(self->session);
    /* A text with an error is the user's work too, and is saved as it stands. */
    char *text = document && !sx_session_get_error(self->session)
                     ? sx_edit_stamp_version(document)
                     : g_strdup(sx_session_get_text(self->session));
    g_autoptr(GBytes) contents = g_bytes_new_take(text, strlen(text));
    g_autoptr(GError) error = NULL;

    if (!sx_file_write(file, contents, &error)) {
        show_failure(self, _("Could Not Save the Model"), error->message);
        return FALSE;
    }
    g_set_object(&self->current.file, file);
    sx_session_mark_saved(self->session);
    g_signal_emit_by_name(self, "changed");

    g_autofree char *name = sx_keeper_dup_file_name(self);
    g_autofree char *message = g_strdup_printf(_("Saved “%s”"), name);
    sx_session_tell(self->session, message);
    return TRUE;
}

gboolean
sx_keeper_has_unsaved_work(SxKeeper *self)
{
    return sx_session_is_modified(self->session) &&
           (self->current.file || sx_session_has_typing(self->session));
}

void
sx_keeper_ask_to_close(SxKeeper *self)
{
    ask_then(self, THEN_CLOSE);
}

char *
sx_keeper_dup_file_name(SxKeeper *self)
{
    g_autofree char *name = self->current.file ? g_file_get_basename(self->current.file) : NULL;

    return name ? g_filename_display_name(name) : NULL;
}

gboolean
sx_keeper_is_new(SxKeeper *self)
{
    return !self->current.file && !self->current.stem;
}
