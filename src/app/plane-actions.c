#include "app/plane-actions.h"

#include "app/picking.h"
#include "app/starts.h"
#include "app/viewport.h"
#include "figure/notation.h"
#include "lang/edit.h"

#include <glib/gi18n.h>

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
    SxPlane plane = sx_session_get_plane(session);

    sx_viewport_pan(session, &plane,
                    scale_direction(direction, -PAN_STEP * plane.width, -PAN_STEP * plane.height));
}

static void
fit(GSimpleAction *action, GVariant *parameter, gpointer session)
{
    sx_viewport_fit(session);
}

static void
reset_view(GSimpleAction *action, GVariant *parameter, gpointer session)
{
    sx_viewport_reset(session);
}

static void
fill(GSimpleAction *action, GVariant *parameter, gpointer session)
{
    sx_starts_fill(session);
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
        sx_session_set_selected(session, sx_picking_step(portrait, sx_session_get_selected(session),
                                                         g_variant_get_int32(steps)));
}

static void
deselect(GSimpleAction *action, GVariant *parameter, gpointer session)
{
    sx_session_set_selected(session, (SxItem){SX_ITEM_NONE});
}

/* The name of an axis's action begins with its letter. */
static int
find_axis(SxSession *session, gpointer action)
{
    const SxDocument *document = sx_session_get_document(session);

    return document ? sx_viewport_find_axis(document, g_action_get_name(action)[0] == 'y') : -1;
}

static void
change_coordinate(GSimpleAction *action, GVariant *coordinate, gpointer session)
{
    sx_viewport_set_coordinate(session, find_axis(session, action),
                               g_variant_get_uint32(coordinate));
}

static void
change_log(GSimpleAction *action, GVariant *log, gpointer session)
{
    sx_viewport_set_log(session, find_axis(session, action), g_variant_get_boolean(log));
}

static const GActionEntry entries[] = {
    {"zoom-in", zoom_in},
    {"zoom-out", zoom_out},
    {"pan", pan, "(ii)"},
    {"fit", fit},
    {"reset-view", reset_view},
    {"fill", fill},
    {"clear", clear},
    {"remove", remove_orbit},
    {"shift-start", shift_start, "(ii)"},
    {"select-next", select_next, "i"},
    {"deselect", deselect},
    {"x-coordinate", NULL, "u", "uint32 0", change_coordinate},
    {"y-coordinate", NULL, "u", "uint32 0", change_coordinate},
    {"x-log", NULL, NULL, "false", change_log},
    {"y-log", NULL, NULL, "false", change_log},
};

static gboolean
is_useful(SxSession *session, GSimpleAction *action, const GActionEntry *entry)
{
    const SxDocument *document = sx_session_get_document(session);

    if (!document)
        return FALSE;
    if (entry->activate == clear)
        return document->n_starts > 0;
    if (entry->activate == remove_orbit || entry->activate == shift_start)
        return sx_starts_get_selected(session) >= 0;
    return !entry->change_state || find_axis(session, action) >= 0;
}

static void
follow_session(SxSession *session, GParamSpec *spec, GActionMap *actions)
{
    for (guint i = 0; i < G_N_ELEMENTS(entries); i++) {
        const GActionEntry *entry = &entries[i];
        GSimpleAction *action = G_SIMPLE_ACTION(g_action_map_lookup_action(actions, entry->name));
        gboolean useful = is_useful(session, action, entry);

        g_simple_action_set_enabled(action, useful);
        if (!useful || !entry->change_state)
            continue;

        SxViewAxis axis = sx_session_get_document(session)->view[find_axis(session, action)];
        g_simple_action_set_state(action, entry->change_state == change_log
                                              ? g_variant_new_boolean(axis.log)
                                              : g_variant_new_uint32(axis.coordinate));
    }
}

GSimpleActionGroup *
sx_plane_actions_new(SxSession *session)
{
    GActionMap *actions = G_ACTION_MAP(g_simple_action_group_new());

    g_action_map_add_action_entries(actions, entries, G_N_ELEMENTS(entries), session);
    g_object_set_data_full(G_OBJECT(actions), "session", g_object_ref(session), g_object_unref);
    g_signal_connect_object(session, "notify::system", G_CALLBACK(follow_session), actions, 0);
    g_signal_connect_object(session, "notify::selected", G_CALLBACK(follow_session), actions, 0);
    follow_session(session, NULL, actions);
    return G_SIMPLE_ACTION_GROUP(actions);
}

static void
append_coordinate(GMenu *menu, const SxDocument *document, char letter, guint coordinate)
{
    g_autofree char *markup =
        sx_notation_name_markup(sx_document_coordinate_name(document, coordinate));
    g_autofree char *action = g_strdup_printf("plane.%c-coordinate(uint32 %u)", letter, coordinate);
    g_autoptr(GMenuItem) item = g_menu_item_new(markup, action);

    g_menu_item_set_attribute(item, "use-markup", "s", "yes");
    g_menu_append_item(menu, item);
}

static void
append_axis(GMenu *menu, const SxDocument *document, char letter, const char *title)
{
    g_autoptr(GMenu) section = g_menu_new();
    g_autofree char *log_action = g_strdup_printf("plane.%c-log", letter);

    for (guint i = 0; i < document->n_variables + document->n_quantities; i++)
        append_coordinate(section, document, letter, i);
    g_menu_append(section, _("Logarithmic"), log_action);
    g_menu_append_section(menu, title, G_MENU_MODEL(section));
}

void
sx_plane_actions_fill_axes_menu(GMenu *menu, const SxDocument *document)
{
    g_menu_remove_all(menu);
    if (!document)
        return;
    if (sx_viewport_find_axis(document, FALSE) >= 0)
        append_axis(menu, document, 'x', _("Horizontal Axis"));
    append_axis(menu, document, 'y', _("Vertical Axis"));
}
