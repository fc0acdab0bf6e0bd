/* One open document: its text, the system from the last valid text, and the results.
 * Views and panels share no state but this. Main thread only.
 *
 * Properties, which notify only on change:
 *   text, error, system, portrait, preset, can-undo, can-redo, modified, busy
 * Signals:
 *   message (const char *text): to be shown in a toast
 */
#pragma once

#include "app/document/selection.h"
#include "app/jobs/portrait-jobs.h"

#define SX_TYPE_SESSION (sx_session_get_type())
G_DECLARE_FINAL_TYPE(SxSession, sx_session, SX, SESSION, GObject)

SxSession *sx_session_new(void);

/* Keeps @self alive until @owner is finalised, as its object data under this key. Returns @self. */
#define SX_SESSION_KEY "sx-session"
SxSession *sx_session_keep_for(SxSession *self, gpointer owner);

/* Starts afresh from @text, forgetting history, selection and preset. */
void sx_session_load(SxSession *self, const char *text);

/* What the user typed, valid or not. */
const char *sx_session_get_text(SxSession *self);
void sx_session_set_text(SxSession *self, const char *text);
/* The same, as a step of history of its own. */
void sx_session_replace_text(SxSession *self, const char *text);

/* NULL while the text is valid. */
const GError *sx_session_get_error(SxSession *self);

/* From the last valid text; NULL if there has been none since loading. */
SxSystem *sx_session_get_system(SxSession *self);
SxDocument *sx_session_get_document(SxSession *self);

/* The document as it was loaded or last typed, which is what a slider resets to. */
SxDocument *sx_session_get_original(SxSession *self);

/* Takes and frees the result of an sx_edit_…() on the document. It is refused with a message if it
 * would cause an error, or if the text has one already, since it would then undo the typing. */
gboolean sx_session_apply(SxSession *self, char *edited_text);

/* The same for the text of @edited, with @layers switched on too so that the change can be seen. */
gboolean sx_session_apply_with_layers(SxSession *self, const SxDocument *edited, SxLayerSet layers);

/* As sx_session_apply(), for a wheel's click or a key's repeat: a run of these is one undo step. */
gboolean sx_session_nudge(SxSession *self, char *edited_text);

/* Edits between these are one step of history. They nest. */
void sx_session_begin_gesture(SxSession *self);
void sx_session_end_gesture(SxSession *self);

/* Whether the last change was a nudge or part of a gesture. */
gboolean sx_session_was_dragged(SxSession *self);

gboolean sx_session_can_undo(SxSession *self);
gboolean sx_session_can_redo(SxSession *self);
void sx_session_undo(SxSession *self);
void sx_session_redo(SxSession *self);

/* Whether the text differs from what was loaded or last saved. */
gboolean sx_session_is_modified(SxSession *self);
/* Whether anything has been typed since loading, as opposed to clicked and dragged. */
gboolean sx_session_has_typing(SxSession *self);
void sx_session_mark_saved(SxSession *self);
/* Until the next saving, no text counts as saved. */
void sx_session_mark_unsaved(SxSession *self);

/* The newest portrait; NULL before the first. Its system may lag behind
 * the session's, so read names from the portrait's own. */
SxPortrait *sx_session_get_portrait(SxSession *self);

/* For a view that wants to wait for the jobs, or to hold them back. */
SxPortraitJobs *sx_session_get_portrait_jobs(SxSession *self);

/* Whether a better portrait is on its way. */
gboolean sx_session_is_busy(SxSession *self);

/* The size of the plane's rectangle in pixels. */
void sx_session_set_plot_size(SxSession *self, double width, double height);

/* The document's view at that size, which runs ahead of the portrait's. Needs a system. */
SxPlane sx_session_get_plane(SxSession *self);

/* It is cleared when an index in it could come to mean another finding. */
SxSelection *sx_session_get_selection(SxSession *self);

/* -1 for the document's own settings. */
int sx_session_get_preset(SxSession *self);
void sx_session_set_preset(SxSession *self, int preset);

/* Emits "message". */
void sx_session_show_message(SxSession *self, const char *text);
