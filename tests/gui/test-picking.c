#include "app/views/picking.h"
#include "app/views/readout.h"
#include "gui/gui.h"

#include <math.h>

/* Everything turns at unit speed. The unit circle repels, and the orbit falls from it. */
#define MODEL                                                                                      \
    "x' = (x^2 + y^2 - 1) x / 5 - y\ny' = (x^2 + y^2 - 1) y / 5 + x\n"                             \
    "var x in [-2, 2]\nvar y in [-1.5, 1.5]\norbit x = 0.6, y = 0\ntime 5\n"

static const SxItem orbit = {SX_ITEM_ORBIT, 0};
static const SxItem cycle = {SX_ITEM_CYCLE, 0};

static SxPick
pick(SxSession *session, double x, double y)
{
    const SxPortrait *portrait = sx_session_get_portrait(session);

    return sx_picking_find(portrait, &portrait->plane, (SxPoint){x, y});
}

static void
test_find(void)
{
    g_autoptr(SxSession) session = sx_gui_session_new(MODEL);
    g_autoptr(SxSession) hidden = sx_gui_session_new(MODEL "hide cycles");
    double state[2];

    g_assert_true(pick(session, 0.62, 0.02).start);
    g_assert_cmpint(pick(session, 0.02, 0).item.kind, ==, SX_ITEM_EQUILIBRIUM);
    g_assert_cmpint(pick(session, 0, 1.01).item.kind, ==, SX_ITEM_CYCLE);
    g_assert_cmpint(pick(session, 0, 1.1).item.kind, ==, SX_ITEM_NONE);
    g_assert_cmpint(pick(hidden, 0, 1.01).item.kind, ==, SX_ITEM_NONE);

    sx_picking_state_at(sx_session_get_portrait(session), orbit, 2, state, NULL);
    g_assert_cmpint(pick(session, state[0], state[1]).item.kind, ==, SX_ITEM_ORBIT);
    g_assert_false(pick(session, state[0], state[1]).start);
}

static void
test_time_and_back(void)
{
    g_autoptr(SxSession) session = sx_gui_session_new(MODEL);
    const SxPortrait *portrait = sx_session_get_portrait(session);
    const SxItem items[] = {orbit, cycle};
    double state[2];

    for (guint i = 0; i < G_N_ELEMENTS(items); i++) {
        for (int step = 1; step < 5; step++) {
            double time = items[i].kind == SX_ITEM_CYCLE ? -step : step;

            g_assert_true(sx_picking_state_at(portrait, items[i], time, state, NULL));
            SxPoint point = {state[0], state[1]};
            g_assert_cmpfloat_with_epsilon(
                sx_picking_find_time(portrait, &portrait->plane, items[i], point), time, 0.02);
        }
    }
    g_assert_true(isnan(sx_picking_find_time(portrait, &portrait->plane, orbit, (SxPoint){2, 1})));
    g_assert_false(sx_picking_state_at(portrait, orbit, 6, state, NULL));
}

static void
test_step(void)
{
    g_autoptr(SxSession) session = sx_gui_session_new(MODEL);
    const SxPortrait *portrait = sx_session_get_portrait(session);
    SxItem none = {SX_ITEM_NONE};

    g_assert_cmpint(sx_picking_step(portrait, none, 1).kind, ==, SX_ITEM_EQUILIBRIUM);
    g_assert_cmpint(sx_picking_step(portrait, none, -1).kind, ==, SX_ITEM_ORBIT);
    g_assert_cmpint(sx_picking_step(portrait, cycle, 1).kind, ==, SX_ITEM_ORBIT);
    g_assert_cmpint(sx_picking_step(portrait, orbit, 1).kind, ==, SX_ITEM_EQUILIBRIUM);
}

static void
test_readout(void)
{
    g_autoptr(SxSession) session =
        sx_gui_session_new("x' = -x\ny' = -y\nview x in [1e-40, 1] log, y in [0, 9]\n"
                           "orbit x = 1, y = 1\ntime 1000");
    const SxPortrait *portrait = sx_session_get_portrait(session);
    g_autofree char *point = sx_readout_point(&sx_session_get_document(session)->model,
                                              &portrait->plane, (SxPoint){-30.5, G_PI});
    g_autofree char *moment = sx_readout_moment(portrait, orbit, 1000);

    g_assert_nonnull(strstr(point, "= 3.2×10⁻³¹"));
    g_assert_true(g_str_has_suffix(point, "= 3.14"));
    g_assert_nonnull(strstr(moment, "= 5.076×10⁻⁴³⁵"));
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/picking/find", test_find);
    g_test_add_func("/picking/time-and-back", test_time_and_back);
    g_test_add_func("/picking/step", test_step);
    g_test_add_func("/picking/readout", test_readout);
    return g_test_run();
}
