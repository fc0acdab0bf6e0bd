#include "gui/gui.h"
#include "lang/edit/edit.h"

#include <math.h>

#define MODEL                                                                                      \
    "x' = a - x\ny' = -y\nparam a = 1 in [0, 4]\nvar x in [-5, 5]\nvar y in [-5, 5]\n"             \
    "orbit x = 2, y = 2\norbit x = 3, y = 3\ntime 10\n"                                            \
    "preset \"High\": a = 3; time 5\npreset \"Long\": time 50\n"

static void
count(guint *counter)
{
    (*counter)++;
}

static gboolean
set_a(SxSession *session, double value)
{
    return sx_session_apply(session,
                            sx_edit_set_parameter(sx_session_get_document(session), 0, value));
}

static double
get_a(SxSession *session)
{
    return sx_session_get_document(session)->model.parameters[0].value;
}

static void
test_portrait_follows(void)
{
    g_autoptr(SxSession) session = sx_gui_session_new(MODEL);

    g_assert_true(set_a(session, 2.5));
    g_assert_true(sx_session_is_busy(session));
    sx_session_set_plot_size(session, 300, 200);
    sx_gui_wait_until(!sx_session_is_busy(session));

    const SxPortrait *portrait = sx_session_get_portrait(session);
    const SxEquilibrium *equilibrium = portrait->equilibria->pdata[0];
    g_assert_cmpfloat_with_epsilon(equilibrium->state[0], 2.5, 1e-9);
    g_assert_cmpfloat(portrait->plane.width, ==, 300);
}

static void
test_error_keeps_last_good(void)
{
    g_autoptr(SxSession) session = sx_gui_session_new(MODEL);
    const SxSystem *system = sx_session_get_system(session);
    guint messages = 0;

    g_signal_connect_swapped(session, "message", G_CALLBACK(count), &messages);
    sx_session_set_text(session, MODEL "z' = (");
    g_assert_nonnull(sx_session_get_error(session));
    g_assert_true(sx_session_get_system(session) == system);

    g_assert_false(set_a(session, 2));
    g_assert_cmpuint(messages, ==, 1);
    g_assert_cmpstr(sx_session_get_text(session), ==, MODEL "z' = (");

    sx_session_undo(session);
    g_assert_null(sx_session_get_error(session));
}

static void
test_broken_from_the_start(void)
{
    g_autoptr(SxSession) session = sx_gui_session_new(MODEL);

    sx_session_load(session, "x' = ");
    g_assert_null(sx_session_get_system(session));
    g_assert_null(sx_session_get_portrait(session));
    g_assert_false(sx_session_is_busy(session));
    g_assert_false(sx_session_can_undo(session));

    sx_session_set_text(session, "x' = -x");
    sx_gui_wait_until(!sx_session_is_busy(session));
    g_assert_nonnull(sx_session_get_portrait(session));

    sx_session_undo(session);
    g_assert_nonnull(sx_session_get_error(session));
    g_assert_nonnull(sx_session_get_original(session));
}

static void
test_gesture_is_one_step(void)
{
    g_autoptr(SxSession) session = sx_gui_session_new(MODEL);

    for (int drag = 0; drag < 2; drag++) {
        sx_session_begin_gesture(session);
        set_a(session, 2 + drag - 0.5);
        set_a(session, 2 + drag);
        sx_session_end_gesture(session);
    }
    g_assert_true(sx_session_was_dragged(session));
    sx_session_undo(session);
    g_assert_false(sx_session_was_dragged(session));
    g_assert_cmpfloat(get_a(session), ==, 2);
    sx_session_undo(session);
    g_assert_cmpstr(sx_session_get_text(session), ==, MODEL);
    g_assert_false(sx_session_can_undo(session));
    sx_session_redo(session);
    g_assert_cmpfloat(get_a(session), ==, 2);
}

static void
test_modified_and_typed(void)
{
    g_autoptr(SxSession) session = sx_gui_session_new(MODEL);

    set_a(session, 2);
    g_assert_true(sx_session_is_modified(session));
    g_assert_false(sx_session_has_typing(session));
    g_assert_cmpfloat(sx_session_get_original(session)->model.parameters[0].value, ==, 1);

    sx_session_set_text(session, MODEL "# mine\n");
    set_a(session, 3);
    g_assert_true(sx_session_has_typing(session));
    sx_session_mark_saved(session);
    g_assert_false(sx_session_is_modified(session));
    sx_session_undo(session);
    g_assert_true(sx_session_is_modified(session));
}

static void
test_presets_do_not_pile_up(void)
{
    g_autoptr(SxSession) session = sx_gui_session_new(MODEL);

    sx_session_set_preset(session, 0);
    g_assert_cmpfloat(get_a(session), ==, 3);
    sx_session_set_preset(session, 1);
    g_assert_cmpfloat(get_a(session), ==, 1);
    g_assert_cmpfloat(sx_session_get_document(session)->study.time, ==, 50);
    sx_session_set_preset(session, -1);
    g_assert_cmpfloat(sx_session_get_document(session)->study.time, ==, 10);
    sx_session_undo(session);
    g_assert_cmpint(sx_session_get_preset(session), ==, 1);
}

static void
test_removal_drops_selection(void)
{
    g_autoptr(SxSession) session = sx_gui_session_new(MODEL);

    sx_selection_set_selected(sx_session_get_selection(session), (SxItem){SX_ITEM_ORBIT, 0});
    set_a(session, 2);
    g_assert_cmpint(sx_selection_get_selected(sx_session_get_selection(session)).kind, ==,
                    SX_ITEM_ORBIT);
    sx_session_apply(session, sx_edit_remove_orbit(sx_session_get_document(session), 0));
    g_assert_cmpint(sx_selection_get_selected(sx_session_get_selection(session)).kind, ==,
                    SX_ITEM_NONE);
}

static void
test_notifies_only_on_change(void)
{
    g_autoptr(SxSession) session = sx_gui_session_new(MODEL);
    guint notifications = 0;

    g_signal_connect_swapped(session, "notify", G_CALLBACK(count), &notifications);
    g_signal_connect_swapped(sx_session_get_selection(session), "notify", G_CALLBACK(count),
                             &notifications);
    sx_session_set_text(session, MODEL);
    set_a(session, 1);
    sx_selection_set_hovered(sx_session_get_selection(session), (SxItem){SX_ITEM_NONE, 7});
    sx_selection_set_cursor_time(sx_session_get_selection(session), NAN);
    sx_session_redo(session);
    g_assert_cmpuint(notifications, ==, 0);
    sx_selection_set_cursor_time(sx_session_get_selection(session), 1);
    g_assert_cmpuint(notifications, ==, 1);
}

static void
test_finalizes_while_busy(void)
{
    SxSession *session = sx_gui_session_new(MODEL);

    set_a(session, 2);
    g_assert_true(sx_session_is_busy(session));
    sx_gui_assert_finalizes(session);
}

static double
get_top(SxSession *session)
{
    return sx_session_get_plane(session).y.range.hi;
}

/* The view follows a typed value, and a drag leaves it where it is. */
static void
test_automatic_range(void)
{
    g_autoptr(SxSession) session = sx_gui_session_new("x' = x (1 - x/a)\nparam a = 100");

    g_assert_cmpfloat(get_top(session), ==, 120);
    set_a(session, 5000);
    g_assert_cmpfloat(get_top(session), ==, 6000);

    sx_session_begin_gesture(session);
    set_a(session, 4900);
    set_a(session, 9000);
    g_assert_cmpfloat(get_top(session), ==, 6000);
    sx_session_end_gesture(session);
    g_assert_cmpfloat(get_a(session), ==, 9000);
    g_assert_nonnull(strstr(sx_session_get_text(session), "view x in [0, 6000]"));

    /* Only the view is kept, so nothing bounds the search. */
    g_assert_null(strstr(sx_session_get_text(session), "var"));
    g_assert_cmpfloat(sx_system_get_box(sx_session_get_system(session))->hi, >, 9000);

    sx_session_undo(session);
    g_assert_cmpfloat(get_a(session), ==, 5000);

    sx_session_begin_gesture(session);
    set_a(session, 1000);
    set_a(session, 4900);
    sx_session_end_gesture(session);
    g_assert_null(strstr(sx_session_get_text(session), "view"));
}

static void
test_saving_in_a_gesture_keeps_the_view(void)
{
    g_autoptr(SxSession) session = sx_gui_session_new("x' = x (1 - x/a)\nparam a = 5000");

    sx_session_begin_gesture(session);
    set_a(session, 1000);
    sx_session_mark_saved(session);
    sx_session_end_gesture(session);
    set_a(session, 1001);
    g_assert_cmpfloat(get_top(session), ==, 6000);
}

static void
test_a_click_keeps_the_view(void)
{
    g_autoptr(SxSession) session = sx_gui_session_new("x' = x - x y\ny' = x y - y");
    SxPlane before = sx_session_get_plane(session);

    sx_session_apply(
        session, sx_edit_add_orbits(sx_session_get_document(session), (double[]){0.01, 0.01}, 1));

    SxPlane after = sx_session_get_plane(session);
    g_assert_true(sx_plane_equal(&before, &after));
    g_assert_cmpfloat(sx_system_get_box(sx_session_get_system(session))->hi, >, before.x.range.hi);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/session/portrait-follows", test_portrait_follows);
    g_test_add_func("/session/error-keeps-last-good", test_error_keeps_last_good);
    g_test_add_func("/session/broken-from-the-start", test_broken_from_the_start);
    g_test_add_func("/session/gesture-is-one-step", test_gesture_is_one_step);
    g_test_add_func("/session/modified-and-typed", test_modified_and_typed);
    g_test_add_func("/session/presets-do-not-pile-up", test_presets_do_not_pile_up);
    g_test_add_func("/session/removal-drops-selection", test_removal_drops_selection);
    g_test_add_func("/session/notifies-only-on-change", test_notifies_only_on_change);
    g_test_add_func("/session/finalizes-while-busy", test_finalizes_while_busy);
    g_test_add_func("/session/automatic-range", test_automatic_range);
    g_test_add_func("/session/a-click-keeps-the-view", test_a_click_keeps_the_view);
    g_test_add_func("/session/saving-in-a-gesture-keeps-the-view",
                    test_saving_in_a_gesture_keeps_the_view);
    return g_test_run();
}
