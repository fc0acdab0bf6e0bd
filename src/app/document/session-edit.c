/* The changes to a session's text: typing, edits, gestures, presets, undo and redo. */
#include "analysis/ranges/auto-range.h"
#include "app/document/session-private.h"
#include "lang/edit/edit.h"

#include <glib/gi18n.h>

/* Keys or wheel clicks with shorter pauses between them are one undo step. */
#define BURST_PAUSE G_TIME_SPAN_SECOND

/* During a drag the slow stage waits for the frame to be drawn, for at most this long. */
#define LONGEST_FRAME (25 * G_TIME_SPAN_MILLISECOND)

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

/* Takes @parsed, which is that of @text, or empty if the text is unchanged. Notifications wait
 * until the end, so that every listener sees one consistent state. */
static void
commit(SxSession *self, const char *text, SxParseResult parsed, int preset, EditKind kind)
{
    SxRevision revision = {(char *)text, get_revision(self)->original, preset};

    if (is_drag(kind))
        sx_portrait_jobs_hold(self->portrait_jobs, SX_STAGE_SLOW,
                              g_get_monotonic_time() + LONGEST_FRAME);
    g_object_freeze_notify(G_OBJECT(self));
    if (parsed.system || parsed.error) {
        SxDocument *document = sx_session_take_result(self, parsed);
        if (document && kind == EDIT_TYPING)
            revision = (SxRevision){(char *)text, document, -1};
        g_object_notify(G_OBJECT(self), "text");
    }
    sx_history_record(self->history, &revision, joins_last_step(self, kind));
    sx_session_notify_status(self);
    g_object_thaw_notify(G_OBJECT(self));
}

static gboolean
revise(SxSession *self, const char *text, int preset, EditKind kind)
{
    gboolean changed = !g_str_equal(text, get_revision(self)->text);

    if (!changed && preset == get_revision(self)->preset)
        return TRUE;

    if (self->gesture_depth > 0 && kind != EDIT_TYPING)
        kind = EDIT_GESTURE;
    self->gesture_edited |= kind == EDIT_GESTURE;

    /* Only typing may leave an error in the text. A click or a drag that exceeds a limit is
     * refused. */
    SxSystem *boxed_like = kind == EDIT_GESTURE ? self->system : NULL;
    SxParseResult parsed = changed ? sx_parse_result_new(text, boxed_like) : (SxParseResult){NULL};
    if (parsed.error && kind != EDIT_TYPING) {
        sx_session_show_message(self, parsed.error->message);
        sx_parse_result_clear(&parsed);
        return FALSE;
    }

    gboolean keeps_view =
        kind == EDIT_NUDGE || (kind == EDIT_SINGLE && preset == get_revision(self)->preset &&
                               sx_parse_result_moves_starts(parsed, self->system));
    g_autofree char *with_view =
        keeps_view ? sx_parse_result_keep_view(parsed, self->system) : NULL;
    if (with_view) {
        sx_parse_result_clear(&parsed);
        return revise(self, with_view, preset, kind);
    }
    commit(self, text, parsed, preset, kind);
    return TRUE;
}

static gboolean
check_editable(SxSession *self)
{
    if (self->error)
        sx_session_show_message(self, _("Mend the error in the equations first"));
    return !self->error && self->system;
}

static gboolean
apply_edit(SxSession *self, char *edited_text, EditKind kind)
{
    g_autofree char *text = edited_text;

    return check_editable(self) && revise(self, text, get_revision(self)->preset, kind);
}

static void
move_in_history(SxSession *self, int steps)
{
    if (!sx_history_can_move(self->history, steps))
        return;

    g_object_freeze_notify(G_OBJECT(self));
    sx_history_move(self->history, steps);
    self->last_edit = EDIT_SINGLE;
    sx_session_take_result(self, sx_parse_result_new(get_revision(self)->text, NULL));
    g_object_notify(G_OBJECT(self), "text");
    sx_session_notify_status(self);
    g_object_thaw_notify(G_OBJECT(self));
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
    revise(self, text, get_revision(self)->preset, EDIT_TYPING);
}

gboolean
sx_session_apply(SxSession *self, char *edited_text)
{
    return apply_edit(self, edited_text, EDIT_SINGLE);
}

gboolean
sx_session_apply_with_layers(SxSession *self, const SxDocument *edited, SxLayerSet layers)
{
    return sx_session_apply(
        self, sx_edit_set_layers(edited, sx_layer_set_union(edited->portrait->layers, layers)));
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

/* The automatic ranges were kept during the gesture. Now they are found again, but the view stays.
 */
static void
update_automatic_ranges(SxSession *self)
{
    SxParseResult ranged = {
        sx_document_compile_with_auto_range(sx_session_get_document(self), NULL)};
    g_autofree char *with_view = sx_parse_result_keep_view(ranged, self->system);
    SxParseResult viewed = with_view ? sx_parse_result_new(with_view, NULL) : (SxParseResult){NULL};

    if (viewed.system) {
        commit(self, with_view, viewed, get_revision(self)->preset, EDIT_GESTURE);
    } else if (ranged.system && !sx_system_same_flow(ranged.system, self->system)) {
        sx_session_take_result(self, (SxParseResult){g_steal_pointer(&ranged.system)});
        sx_session_notify_status(self);
    }
    g_clear_error(&viewed.error);
    sx_parse_result_clear(&ranged);
}

void
sx_session_end_gesture(SxSession *self)
{
    g_return_if_fail(self->gesture_depth > 0);

    if (--self->gesture_depth == 0 && self->gesture_edited && !self->error && self->system &&
        sx_auto_range_applies(self->system))
        update_automatic_ranges(self);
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
    move_in_history(self, -1);
}

void
sx_session_redo(SxSession *self)
{
    move_in_history(self, 1);
}

void
sx_session_set_preset(SxSession *self, int preset)
{
    if (!check_editable(self))
        return;

    const SxDocument *document = sx_session_get_document(self);
    g_return_if_fail(preset >= -1 && preset < (int)document->n_presets);

    g_autofree char *restored = sx_edit_restore_settings(document, get_revision(self)->original);
    g_autoptr(SxDocument) own = preset < 0 ? NULL : sx_document_parse(restored, NULL);
    g_autofree char *applied = own ? sx_edit_apply_preset(own, preset) : NULL;
    sx_selection_clear(self->selection);
    revise(self, applied ? applied : restored, applied ? preset : -1, EDIT_SINGLE);
}
