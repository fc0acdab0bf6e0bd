#include "app/document/session-private.h"

#include "app/signals.h"

/* The size of the plane until a view has set it. */
#define DEFAULT_WIDTH 800
#define DEFAULT_HEIGHT 600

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

static void
notify_if_changed(SxSession *self, const char *property, int *notified, int value)
{
    if (*notified == value)
        return;
    *notified = value;
    g_object_notify(G_OBJECT(self), property);
}

void
sx_session_notify_status(SxSession *self)
{
    notify_if_changed(self, "preset", &self->status.preset, sx_session_get_preset(self));
    notify_if_changed(self, "can-undo", &self->status.can_undo, sx_session_can_undo(self));
    notify_if_changed(self, "can-redo", &self->status.can_redo, sx_session_can_redo(self));
    notify_if_changed(self, "modified", &self->status.modified, sx_session_is_modified(self));
    notify_if_changed(self, "busy", &self->status.busy, sx_session_is_busy(self));
}

static void
set_portrait(SxPortrait *portrait, gpointer data)
{
    SxSession *self = data;

    if (portrait == self->portrait)
        return;
    g_clear_pointer(&self->portrait, sx_portrait_unref);
    self->portrait = portrait ? sx_portrait_ref(portrait) : NULL;
    sx_memory_trimmer_note_work(self->trimmer);
    g_object_notify(G_OBJECT(self), "portrait");
    sx_session_notify_status(self);
}

static void
request_portrait(SxSession *self)
{
    if (!self->system)
        return;

    SxPlane plane = sx_session_get_plane(self);
    sx_portrait_jobs_request(self->portrait_jobs, self->system, &plane);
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

SxDocument *
sx_session_take_result(SxSession *self, SxParseResult parsed)
{
    if (parsed.error || self->error)
        g_object_notify(G_OBJECT(self), "error");
    g_clear_error(&self->error);
    self->error = parsed.error;
    if (!parsed.system)
        return NULL;
    take_system(self, parsed.system);
    return sx_document_of(parsed.system);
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

    sx_portrait_jobs_free(self->portrait_jobs);
    sx_memory_trimmer_free(self->trimmer);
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
    sx_signal_new(klass, "message", G_TYPE_STRING);
}

static void
sx_session_init(SxSession *self)
{
    self->loaded_text = g_strdup("");
    self->saved_text = g_strdup("");
    self->history = sx_history_new(&(SxRevision){self->loaded_text, NULL, -1});
    self->portrait_jobs = sx_portrait_jobs_new(set_portrait, self);
    self->trimmer = sx_memory_trimmer_new(SX_MEMORY_TRIM_DELAY_MS);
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

SxSession *
sx_session_keep_for(SxSession *self, gpointer owner)
{
    g_object_set_data_full(owner, SX_SESSION_KEY, g_object_ref(self), g_object_unref);
    return self;
}

void
sx_session_load(SxSession *self, const char *text)
{
    g_autoptr(SxHistory) forgotten = self->history;
    char *copy = g_strdup(text);

    g_object_freeze_notify(G_OBJECT(self));
    self->last_edit = EDIT_SINGLE;
    sx_portrait_jobs_cancel(self->portrait_jobs);
    sx_selection_clear(self->selection);
    take_system(self, NULL);
    set_portrait(NULL, self);
    self->history = sx_history_new(
        &(SxRevision){copy, sx_session_take_result(self, sx_parse_result_new(copy, NULL)), -1});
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
    return get_revision(self)->text;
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
    if (self->error && !get_revision(self)->original)
        return sx_session_get_document(self);
    return get_revision(self)->original;
}

gboolean
sx_session_is_modified(SxSession *self)
{
    return g_strcmp0(get_revision(self)->text, self->saved_text) != 0;
}

gboolean
sx_session_has_typing(SxSession *self)
{
    const SxRevision *now = get_revision(self);
    const char *typed = self->error || !now->original ? now->text : now->original->text;

    return !g_str_equal(typed, self->loaded_text);
}

void
sx_session_mark_saved(SxSession *self)
{
    g_free(self->saved_text);
    self->saved_text = g_strdup(get_revision(self)->text);
    self->last_edit = EDIT_SINGLE;
    sx_session_notify_status(self);
}

void
sx_session_mark_unsaved(SxSession *self)
{
    g_clear_pointer(&self->saved_text, g_free);
    sx_session_notify_status(self);
}

SxPortrait *
sx_session_get_portrait(SxSession *self)
{
    return self->portrait;
}

SxPortraitJobs *
sx_session_get_portrait_jobs(SxSession *self)
{
    return self->portrait_jobs;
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
    sx_session_notify_status(self);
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
    return get_revision(self)->preset;
}

void
sx_session_show_message(SxSession *self, const char *text)
{
    g_signal_emit_by_name(self, "message", text);
}
