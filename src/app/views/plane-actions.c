#include "app/views/plane-actions.h"

#include "app/document/comparing.h"
#include "app/document/starts.h"
#include "app/document/viewport.h"
#include "app/signals.h"
#include "app/views/picking.h"
#include "lang/edit/edit.h"

#define ZOOM_STEP 1.5
#define PAN_STEP 0.1   /* of the plane */
#define SHIFT_STEP 4.0 /* pixels */

static void
zoom_about_middle(SxSession *session, double factor)
{
    SxPlane plane = sx_session_get_plane(session);

    sx_viewport_zoom(session, (SxPoint){plane.width / 2, plane.height / 2}, factor);
}

static void
zoom_in(GSimpleAction *action, GVariant *parameter, gpointer session)
{
    zoom_about_middle(session, ZOOM_STEP);
}

static void
zoom_out(GSimpleAction *action, GVariant *parameter, gpointer session)
{
    zoom_about_middle(session, 1 / ZOOM_STEP);
}

static SxPoint
scale_direction(GVariant *direction, double x, double y)
{
    int right;
    int down;

    g_variant_get(direction, "(ii)", &right, &down);
    return (SxPoint){right * x, down * y};
}

static void
pan(GSimpleAction *action, GVariant *direction, gpointer session)
{
    SxViewpoint from = sx_viewport_get(session);

    sx_viewport_drag(
        session, &from,
        scale_direction(direction, -PAN_STEP * from.plane.width, -PAN_STEP * from.plane.height));
}

static void
clear(GSimpleAction *action, GVariant *parameter, gpointer session)
{
    sx_session_apply(session, sx_edit_clear_orbits(sx_session_get_document(session)));
}

static void
remove_orbit(GSimpleAction *action, GVariant *parameter, gpointer session)
{
    sx_session_apply(session, sx_edit_remove_orbit(sx_session_get_document(session),
                                                   sx_starts_get_selected(session)));
}

static void
shift_start(GSimpleAction *action, GVariant *direction, gpointer session)
{
    sx_starts_shift_selected(session, scale_direction(direction, SHIFT_STEP, SHIFT_STEP));
}

static void
select_next(GSimpleAction *action, GVariant *steps, gpointer session)
{
    const SxPortrait *portrait = sx_session_get_portrait(session);

    if (portrait)
        sx_selection_set_selected(
            sx_session_get_selection(session),
            sx_picking_step(portrait, sx_selection_get_selected(sx_session_get_selection(session)),
                            g_variant_get_int32(steps)));
}

static void
deselect(GSimpleAction *action, GVariant *parameter, gpointer session)
{
    sx_selection_set_selected(sx_session_get_selection(session), (SxItem){SX_ITEM_NONE});
}

static const GActionEntry entries[] = {
    {"zoom-in", zoom_in},
    {"zoom-out", zoom_out},
    {"pan", pan, "(ii)"},
    {"clear", clear},
    {"remove", remove_orbit},
    {"shift-start", shift_start, "(ii)"},
    {"select-next", select_next, "i"},
    {"deselect", deselect},
};

static gboolean
is_useful(SxSession *session, const char *name)
{
    const SxDocument *document = sx_session_get_document(session);

    if (!document)
        return FALSE;
    if (g_str_equal(name, "clear") || g_str_equal(name, "pin"))
        return document->study.n_starts > 0;
    if (g_str_equal(name, "remove") || g_str_equal(name, "shift-start"))
        return sx_starts_get_selected(session) >= 0;
    return TRUE;
}

static void
follow_session(GActionMap *actions)
{
    SxSession *session = g_object_get_data(G_OBJECT(actions), SX_SESSION_KEY);
    g_auto(GStrv) names = g_action_group_list_actions(G_ACTION_GROUP(actions));

    for (guint i = 0; names[i]; i++)
        g_simple_action_set_enabled(G_SIMPLE_ACTION(g_action_map_lookup_action(actions, names[i])),
                                    is_useful(session, names[i]));
}

GSimpleActionGroup *
sx_plane_actions_new(SxSession *session)
{
    GActionMap *actions = G_ACTION_MAP(g_simple_action_group_new());

    g_action_map_add_action_entries(actions, entries, G_N_ELEMENTS(entries), session);
    sx_action_add(actions, "fit", sx_viewport_fit, session);
    sx_action_add(actions, "reset-view", sx_viewport_reset, session);
    sx_action_add(actions, "fill", sx_starts_fill, session);
    sx_action_add(actions, "pin", sx_comparing_pin_ghost, session);
    sx_session_keep_for(session, actions);
    sx_signal_connect(session, "notify::system", follow_session, actions);
    sx_signal_connect(sx_session_get_selection(session), "notify::selected", follow_session,
                      actions);
    follow_session(actions);
    return G_SIMPLE_ACTION_GROUP(actions);
}
