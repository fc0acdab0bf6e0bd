/* What session.c, which holds the state, shares with session-edit.c, which changes the text. */
#pragma once

#include "app/document/history.h"
#include "app/document/parse-result.h"
#include "app/document/session.h"
#include "app/jobs/memory.h"

/* What made the newest undo step. The next edit joins that step if it is of the same kind. */
typedef enum {
    EDIT_SINGLE,
    EDIT_TYPING,
    EDIT_NUDGE,
    EDIT_GESTURE,
} EditKind;

/* The properties that follow from the rest, as they were last notified. */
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
    SxPortraitJobs *portrait_jobs;
    SxMemoryTrimmer *trimmer;
    SxPortrait *portrait;
    double width;
    double height;

    SxSelection *selection;
    Status status;
};

static inline const SxRevision *
get_revision(SxSession *self)
{
    return sx_history_get_current(self->history);
}

/* Takes the system or the error. Returns the system's document, or NULL for an error. */
SxDocument *sx_session_take_result(SxSession *self, SxParseResult parsed);

/* Notifies those of the properties in Status that have changed. */
void sx_session_notify_status(SxSession *self);
