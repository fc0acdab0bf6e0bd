#include "app/document/session.h"

#include "analysis/ranges/auto-range.h"
#include "app/document/history.h"
#include "app/document/reading.h"
#include "app/jobs/memory.h"
#include "app/jobs/worker.h"
#include "lang/edit/edit.h"

#include <glib/gi18n.h>

/* A longer pause ends a run of keys or of a wheel's clicks. */
#define BURST_PAUSE G_TIME_SPAN_SECOND

/* In a drag the slow stage leaves the cores to the frame, for at most this long. */
#define LONGEST_FRAME (25 * G_TIME_SPAN_MILLISECOND)

/* Until a view tells its size. */
#define DEFAULT_WIDTH 800
#define DEFAULT_HEIGHT 600

/* What made the newest step of history; the next edit joins it if it is of the same kind. */
typedef enum {
    EDIT_SINGLE,
    EDIT_TYPING,
    EDIT_NUDGE,
    EDIT_GESTURE,
} EditKind;

/* The properties that follow from the rest, as they were last announced. */
typedef struct {
    int preset;
    gboolean can_undo;
    gboolean can_redo;
    gboolean modified;
    gboolean busy;
} Status;

struct _SxSession {
    GObject parent_instance;

    SxHistory *history;
    EditKind last_edit;
    gint64 last_edit_time;
    guint gesture_depth;
    gboolean gesture_edited;
    char *loaded_text;
    char *saved_text;

    GError *error;
    SxSystem *system;
    SxWorker *worker;
    SxSweeper *sweeper;
    SxPortrait *portrait;
    double width;
    double height;

    SxSelection *selection;
    Status status;
};

G_DEFINE_FINAL_TYPE(SxSession, sx_session, G_TYPE_OBJECT)

enum {
    PROP_TEXT = 1,
    PROP_ERROR,
    PROP_SYSTEM,
    PROP_PORTRAIT,
    PROP_PRESET,
    PROP_CAN_UNDO,
    PROP_CAN_REDO,
    PROP_MODIFIED,
    PROP_BUSY,
    N_PROPS,
};

static const SxRevision *
current(SxSession *self)
{
    return sx_history_get_current(self->history);
}

static void
announce(SxSession *self, const char *property, int *announced, int value)
{
    if (*announced == value)
        return;
    *announced = value;
    g_object_notify(G_OBJECT(self), property);
}

static void
announce_status(SxSession *self)
{
    announce(self, "preset", &self->status.preset, sx_session_get_preset(self));
    announce(self, "can-undo", &self->status.can_undo, sx_session_can_undo(self));
    announce(self, "can-redo", &self->status.can_redo, sx_session_can_redo(self));
    announce(self, "modified", &self->status.modified, sx_session_is_modified(self));
    announce(self, "busy", &self->status.busy, sx_session_is_busy(self));
}

static void
set_portrait(SxPortrait *portrait, gpointer data)
{
    SxSession *self = data;

    if (portrait == self->portrait)
        return;
    g_clear_pointer(&self->portrait, sx_portrait_unref);
    self->portrait = portrait ? sx_portrait_ref(portrait) : NULL;
    sx_sweeper_note_work(self->sweeper);
    g_object_notify(G_OBJECT(self), "portrait");
    announce_status(self);
}

static void
request_portrait(SxSession *self)
{
    if (!self->system)
        return;

    SxPlane plane = sx_session_get_plane(self);
    sx_worker_request(self->worker, self->system, &plane);
}

static void
take_system(SxSession *self, SxSystem *system)
{
    if (system == self->system)
        return;

    /* Once an orbit is gone, an index may mean its neighbour. */
    if (system && self->system &&
        sx_system_get_study(system)->n_starts < sx_session_get_document(self)->study.n_starts)
        sx_selection_clear(self->selection);
    g_clear_pointer(&self->system, sx_system_unref);
    self->system = system;
    g_object_notify(G_OBJECT(self), "system");
    request_portrait(self);
}

/* Returns the reading's document, or NULL if it has an error. */
static SxDocument *
take_reading(SxSession *self, SxReading reading)
{
    if (reading.error || self->error)
        g_object_notify(G_OBJECT(self), "error");
    g_clear_error(&self->error);
    self->error = reading.error;
    if (!reading.system)
        return NULL;
    take_system(self, reading.system);
    return sx_document_of(reading.system);
}

static gboolean
is_drag(EditKind kind)
{
    return kind == EDIT_GESTURE || kind == EDIT_NUDGE;
}

static gboolean
joins_last_step(SxSession *self, EditKind kind)
{
    gint64 now = g_get_monotonic_time();
    gboolean joins = kind != EDIT_SINGLE && kind == self->last_edit &&
                     (kind == EDIT_GESTURE || now - self->last_edit_time < BURST_PAUSE);

    self->last_edit = kind;
    self->last_edit_time = now;
    return joins;
}

/* Notifications wait until the end, so that every listener sees one consistent state. */
static gboolean
revise(SxSession *self, const char *text, int preset, EditKind kind)
{
    SxRevision revision = {(char *)text, current(self)->original, preset};
    gboolean changed = !g_str_equal(text, current(self)->text);

    if (!changed && preset == current(self)->preset)
        return TRUE;

    if (self->gesture_depth > 0 && kind != EDIT_TYPING)
        kind = EDIT_GESTURE;
    self->gesture_edited |= kind == EDIT_GESTURE;

    /* Only typing may break the text. A click or a drag can do so by reaching a limit. */
    SxSystem *boxed_like = kind == EDIT_GESTURE ? self->system : NULL;
    SxReading reading = changed ? sx_reading_in_box_of(text, boxed_like) : (SxReading){NULL};
    if (reading.error && kind != EDIT_TYPING) {
        sx_session_tell(self, reading.error->message);
        sx_reading_clear(&reading);
        return FALSE;
    }

    gboolean holds_view =
        kind == EDIT_NUDGE || (kind == EDIT_SINGLE && preset == current(self)->preset &&
                               sx_reading_moves_starts(reading, self->system));
    g_autofree char *held = holds_view ? sx_reading_keep_view(reading, self->system) : NULL;
    if (held) {
        sx_reading_clear(&reading);
        return revise(self, held, preset, kind);
    }
    if (is_drag(kind))
        sx_worker_hold(self->worker, SX_STAGE_SLOW, g_get_monotonic_time() + LONGEST_FRAME);
    g_object_freeze_notify(G_OBJECT(self));
    if (changed) {
        SxDocument *document = take_reading(self, reading);
        if (document && kind == EDIT_TYPING)
            revision = (SxRevision){(char *)text, document, -1};
        g_object_notify(G_OBJECT(self), "text");
    }
    sx_history_record(self->history, &revision, joins_last_step(self, kind));
    announce_status(self);
    g_object_thaw_notify(G_OBJECT(self));
    return TRUE;
}

static gboolean
check_editable(SxSession *self)
{
    if (self->error)
        sx_session_tell(self, _("Mend the error in the equations first"));
    return !self->error && self->system;
}

static gboolean
apply_edit(SxSession *self, char *edited_text, EditKind kind)
{
    g_autofree char *text = edited_text;

    return check_editable(self) && revise(self, text, current(self)->preset, kind);
}

static void
travel(SxSession *self, int steps)
{
    if (!sx_history_can_move(self->history, steps))
        return;

    g_object_freeze_notify(G_OBJECT(self));
    sx_history_move(self->history, steps);
    self->last_edit = EDIT_SINGLE;
    take_reading(self, sx_reading_of(current(self)->text));
    g_object_notify(G_OBJECT(self), "text");
    announce_status(self);
    g_object_thaw_notify(G_OBJECT(self));
}

static void
sx_session_get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
    SxSession *self = SX_SESSION(object);

    switch (id) {
    case PROP_TEXT:
        g_value_set_string(value, sx_session_get_text(self));
        break;
    case PROP_ERROR:
        g_value_set_boxed(value, self->error);
        break;
    case PROP_SYSTEM:
        g_value_set_pointer(value, self->system);
        break;
    case PROP_PORTRAIT:
        g_value_set_pointer(value, self->portrait);
        break;
    case PROP_PRESET:
        g_value_set_int(value, sx_session_get_preset(self));
        break;
    case PROP_CAN_UNDO:
        g_value_set_boolean(value, sx_session_can_undo(self));
        break;
    case PROP_CAN_REDO:
        g_value_set_boolean(value, sx_session_can_redo(self));
        break;
    case PROP_MODIFIED:
        g_value_set_boolean(value, sx_session_is_modified(self));
        break;
    case PROP_BUSY:
        g_value_set_boolean(value, sx_session_is_busy(self));
        break;
    default:
        G_OBJECT_WARN_INVALID_PROPERTY_ID(object, id, spec);
    }
}

static void
sx_session_finalize(GObject *object)
{
    SxSession *self = SX_SESSION(object);

    sx_worker_free(self->worker);
    sx_sweeper_free(self->sweeper);
    sx_history_free(self->history);
    g_object_unref(self->selection);
    g_clear_pointer(&self->portrait, sx_portrait_unref);
    g_clear_pointer(&self->system, sx_system_unref);
    g_clear_error(&self->error);
    g_free(self->loaded_text);
    g_free(self->saved_text);
    G_OBJECT_CLASS(sx_session_parent_class)->finalize(object);
}

static void
sx_session_class_init(SxSessionClass *klass)
{
    GObjectClass *object_class = G_OBJECT_CLASS(klass);
    GParamFlags flags = G_PARAM_READABLE | G_PARAM_STATIC_STRINGS;
    GParamSpec *specs[N_PROPS] = {
        [PROP_TEXT] = g_param_spec_string("text", NULL, NULL, "", flags),
        [PROP_ERROR] = g_param_spec_boxed("error", NULL, NULL, G_TYPE_ERROR, flags),
        [PROP_SYSTEM] = g_param_spec_pointer("system", NULL, NULL, flags),
        [PROP_PORTRAIT] = g_param_spec_pointer("portrait", NULL, NULL, flags),
        [PROP_PRESET] = g_param_spec_int("preset", NULL, NULL, -1, G_MAXINT, -1, flags),
        [PROP_CAN_UNDO] = g_param_spec_boolean("can-undo", NULL, NULL, FALSE, flags),
        [PROP_CAN_REDO] = g_param_spec_boolean("can-redo", NULL, NULL, FALSE, flags),
        [PROP_MODIFIED] = g_param_spec_boolean("modified", NULL, NULL, FALSE, flags),
        [PROP_BUSY] = g_param_spec_boolean("busy", NULL, NULL, FALSE, flags),
    };

    object_class->get_property = sx_session_get_property;
    object_class->finalize = sx_session_finalize;
    for (guint id = PROP_TEXT; id < N_PROPS; id++)
        g_object_class_install_property(object_class, id, specs[id]);
    g_signal_new("message", SX_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_STRING);
}

static void
sx_session_init(SxSession *self)
{
    self->loaded_text = g_strdup("");
    self->saved_text = g_strdup("");
    self->history = sx_history_new(&(SxRevision){self->loaded_text, NULL, -1});
    self->worker = sx_worker_new(set_portrait, self);
    self->sweeper = sx_sweeper_new(SX_SWEEP_DELAY_MS);
    self->width = DEFAULT_WIDTH;
    self->height = DEFAULT_HEIGHT;
    self->selection = sx_selection_new();
    self->status.preset = -1;
}

SxSession *
sx_session_new(void)
{
    return g_object_new(SX_TYPE_SESSION, NULL);
}

void
sx_session_load(SxSession *self, const char *text)
{
    g_autoptr(SxHistory) forgotten = self->history;
    char *copy = g_strdup(text);

    g_object_freeze_notify(G_OBJECT(self));
    self->last_edit = EDIT_SINGLE;
    sx_worker_forget(self->worker);
    sx_selection_clear(self->selection);
    take_system(self, NULL);
    set_portrait(NULL, self);
    self->history =
        sx_history_new(&(SxRevision){copy, take_reading(self, sx_reading_of(copy)), -1});
    if (!g_str_equal(copy, sx_history_get_current(forgotten)->text))
        g_object_notify(G_OBJECT(self), "text");
    g_free(self->loaded_text);
    self->loaded_text = copy;
    sx_session_mark_saved(self);
    g_object_thaw_notify(G_OBJECT(self));
}

const char *
sx_session_get_text(SxSession *self)
{
    return current(self)->text;
}

void
sx_session_replace_text(SxSession *self, const char *text)
{
    self->last_edit = EDIT_SINGLE;
    sx_session_set_text(self, text);
    self->last_edit = EDIT_SINGLE;
}

void
sx_session_set_text(SxSession *self, const char *text)
{
    revise(self, text, current(self)->preset, EDIT_TYPING);
}

const GError *
sx_session_get_error(SxSession *self)
{
    return self->error;
}

SxSystem *
sx_session_get_system(SxSession *self)
{
    return self->system;
}

SxDocument *
sx_session_get_document(SxSession *self)
{
    return self->system ? sx_document_of(self->system) : NULL;
}

SxDocument *
sx_session_get_original(SxSession *self)
{
    /* Undo can lead back to a text with an error, and so away from the last good one. */
    if (self->error && !current(self)->original)
        return sx_session_get_document(self);
    return current(self)->original;
}

gboolean
sx_session_apply(SxSession *self, char *edited_text)
{
    return apply_edit(self, edited_text, EDIT_SINGLE);
}

gboolean
sx_session_nudge(SxSession *self, char *edited_text)
{
    return apply_edit(self, edited_text, EDIT_NUDGE);
}

void
sx_session_begin_gesture(SxSession *self)
{
    if (self->gesture_depth++ > 0)
        return;
    self->last_edit = EDIT_SINGLE;
    self->gesture_edited = FALSE;
}

void
sx_session_end_gesture(SxSession *self)
{
    g_return_if_fail(self->gesture_depth > 0);

    if (--self->gesture_depth > 0 || !self->gesture_edited || self->error || !self->system)
        return;

    /* The gesture has held the box still. Now it may follow, but the view stays. */
    if (!sx_auto_range_applies(self->system))
        return;

    SxReading reading = sx_reading_of(current(self)->text);
    g_autofree char *held = sx_reading_keep_view(reading, self->system);
    if (held) {
        sx_reading_clear(&reading);
        revise(self, held, current(self)->preset, EDIT_GESTURE);
        reading = sx_reading_of(current(self)->text);
    }
    if (reading.system && !sx_system_same_flow(reading.system, self->system)) {
        take_reading(self, reading);
        announce_status(self);
    } else {
        sx_reading_clear(&reading);
    }
}

gboolean
sx_session_was_dragged(SxSession *self)
{
    return is_drag(self->last_edit);
}

gboolean
sx_session_can_undo(SxSession *self)
{
    return sx_history_can_move(self->history, -1);
}

gboolean
sx_session_can_redo(SxSession *self)
{
    return sx_history_can_move(self->history, 1);
}

void
sx_session_undo(SxSession *self)
{
    travel(self, -1);
}

void
sx_session_redo(SxSession *self)
{
    travel(self, 1);
}

gboolean
sx_session_is_modified(SxSession *self)
{
    return g_strcmp0(current(self)->text, self->saved_text) != 0;
}

gboolean
sx_session_has_typing(SxSession *self)
{
    const SxRevision *now = current(self);
    const char *typed = self->error || !now->original ? now->text : now->original->text;

    return !g_str_equal(typed, self->loaded_text);
}

void
sx_session_mark_saved(SxSession *self)
{
    g_free(self->saved_text);
    self->saved_text = g_strdup(current(self)->text);
    self->last_edit = EDIT_SINGLE;
    announce_status(self);
}

void
sx_session_mark_unsaved(SxSession *self)
{
    g_clear_pointer(&self->saved_text, g_free);
    announce_status(self);
}

SxPortrait *
sx_session_get_portrait(SxSession *self)
{
    return self->portrait;
}

void
sx_session_await_portrait(SxSession *self, gint64 deadline)
{
    sx_worker_await(self->worker, deadline);
}

void
sx_session_hold_stages(SxSession *self, SxStage first, gint64 deadline)
{
    sx_worker_hold(self->worker, first, deadline);
}

gboolean
sx_session_is_busy(SxSession *self)
{
    const SxPortrait *portrait = self->portrait;

    if (!self->system)
        return FALSE;
    return !portrait || portrait->system != self->system || portrait->plane.width != self->width ||
           portrait->plane.height != self->height ||
           !sx_portrait_has_stage(portrait, SX_N_STAGES - 1);
}

void
sx_session_set_plot_size(SxSession *self, double width, double height)
{
    if (width == self->width && height == self->height)
        return;
    self->width = width;
    self->height = height;
    request_portrait(self);
    announce_status(self);
}

SxPlane
sx_session_get_plane(SxSession *self)
{
    return sx_plane_from_document(self->system, self->width, self->height);
}

SxSelection *
sx_session_get_selection(SxSession *self)
{
    return self->selection;
}

int
sx_session_get_preset(SxSession *self)
{
    return current(self)->preset;
}

void
sx_session_set_preset(SxSession *self, int preset)
{
    if (!check_editable(self))
        return;

    const SxDocument *document = sx_session_get_document(self);
    g_return_if_fail(preset >= -1 && preset < (int)document->n_presets);

    g_autofree char *restored = sx_edit_restore_settings(document, current(self)->original);
    g_autoptr(SxDocument) own = preset < 0 ? NULL : sx_document_parse(restored, NULL);
    g_autofree char *applied = own ? sx_edit_apply_preset(own, preset) : NULL;
    sx_selection_clear(self->selection);
    revise(self, applied ? applied : restored, applied ? preset : -1, EDIT_SINGLE);
}

void
sx_session_tell(SxSession *self, const char *text)
{
    g_signal_emit_by_name(self, "message", text);
}
