#include "app/jobs/portrait-jobs.h"
#include "gui/gui.h"
#include "support/support.h"

/* Its orbit uses up all its steps. */
#define HEAVY "x' = 10 (y - x)\ny' = x (28 - z) - y\nz' = x y - 8 z / 3\norbit x = 1\ntime 1e9\n"

typedef struct {
    SxPortrait *newest;
    guint count;
} Inbox;

static void
receive(SxPortrait *portrait, gpointer data)
{
    Inbox *inbox = data;

    g_assert_true(g_main_context_is_owner(NULL));
    g_clear_pointer(&inbox->newest, sx_portrait_unref);
    inbox->newest = sx_portrait_ref(portrait);
    inbox->count++;
}

static void
inbox_clear(Inbox *inbox)
{
    g_clear_pointer(&inbox->newest, sx_portrait_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Inbox, inbox_clear)

/* Its cycle is the circle of this radius. */
static SxSystem *
hopf_system(guint hundredths_of_radius)
{
    g_autofree char *text = g_strdup_printf("x' = (r^2 - x^2 - y^2) x - y\n"
                                            "y' = (r^2 - x^2 - y^2) y + x\n"
                                            "param r = %ue-2\n"
                                            "var x in [-3, 3]\nvar y in [-3, 3]\n"
                                            "orbit x = 0.1\ntime 20\n",
                                            hundredths_of_radius);
    return sx_test_system(text);
}

static void
request(SxPortraitJobs *jobs, SxSystem *system)
{
    SxPlane plane = sx_plane_from_document(system, 400, 300);

    sx_portrait_jobs_request(jobs, system, &plane);
}

static gboolean
is_finished(const Inbox *inbox, const SxSystem *system)
{
    return inbox->newest && inbox->newest->system == system &&
           sx_portrait_has_stage(inbox->newest, SX_STAGE_SLOW);
}

static void
test_storm(void)
{
    g_auto(Inbox) inbox = {NULL};
    g_autoptr(SxPortraitJobs) jobs = sx_portrait_jobs_new(receive, &inbox);
    g_autoptr(SxSystem) last = hopf_system(200);

    for (guint i = 0; i < 500; i++) {
        g_autoptr(SxSystem) system = hopf_system(50 + i % 100);
        request(jobs, system);
        g_main_context_iteration(NULL, FALSE);
    }
    request(jobs, last);
    sx_gui_wait_until(is_finished(&inbox, last));

    g_assert_true(sx_layer_set_is_empty(inbox.newest->stale));
    g_assert_cmpuint(inbox.newest->cycles->len, ==, 1);
    const SxCycle *cycle = inbox.newest->cycles->pdata[0];
    sx_assert_close(sx_orbit_get_summary(cycle->orbit)->variables[0].max, 2.0, 1e-5);
}

/* Requests never rest here, and even the slow stage must land. */
static void
test_steady_drag(void)
{
    g_auto(Inbox) inbox = {NULL};
    g_autoptr(SxPortraitJobs) jobs = sx_portrait_jobs_new(receive, &inbox);
    gint64 began = g_get_monotonic_time();

    for (guint i = 0; !(inbox.newest && inbox.newest->cycles && inbox.count > 5); i++) {
        g_autoptr(SxSystem) system = hopf_system(100 + i % 100);
        request(jobs, system);
        sx_gui_iterate(began, "cycles during a drag");
    }
    g_assert_cmpuint(inbox.newest->cycles->len, ==, 1);
}

static void
test_await(void)
{
    g_auto(Inbox) inbox = {NULL};
    g_autoptr(SxPortraitJobs) jobs = sx_portrait_jobs_new(receive, &inbox);
    g_autoptr(SxSystem) first = hopf_system(100);
    g_autoptr(SxSystem) last = hopf_system(200);
    G_GNUC_UNUSED g_autoptr(GMainContextPusher) owner =
        g_main_context_pusher_new(g_main_context_default());

    request(jobs, first);
    request(jobs, last);
    sx_portrait_jobs_wait(jobs, G_MAXINT64);
    g_assert_cmpuint(inbox.count, ==, 1);
    g_assert_true(inbox.newest->system == last);
    g_assert_true(sx_portrait_has_stage(inbox.newest, SX_STAGE_QUICK));
}

static void
test_hold(void)
{
    g_auto(Inbox) inbox = {NULL};
    g_autoptr(SxPortraitJobs) jobs = sx_portrait_jobs_new(receive, &inbox);
    g_autoptr(SxSystem) system = hopf_system(100);

    sx_portrait_jobs_hold(jobs, SX_STAGE_SLOW, G_MAXINT64);
    request(jobs, system);
    sx_gui_wait_until(inbox.newest);
    g_usleep(100 * G_TIME_SPAN_MILLISECOND);
    while (g_main_context_iteration(NULL, FALSE))
        continue;
    g_assert_null(inbox.newest->cycles);

    sx_portrait_jobs_hold(jobs, SX_STAGE_SLOW, 0);
    sx_gui_wait_until(sx_portrait_has_stage(inbox.newest, SX_STAGE_DEEP));
    g_assert_cmpuint(inbox.newest->cycles->len, ==, 1);
}

/* However slow the machine, the deep stage cannot land sooner. */
static void
test_slow_frame_is_no_pause(void)
{
    g_auto(Inbox) inbox = {NULL};
    g_autoptr(SxPortraitJobs) jobs = sx_portrait_jobs_new(receive, &inbox);
    g_autoptr(SxSystem) saddle = sx_test_system("x' = y\ny' = x");
    gint64 requested = g_get_monotonic_time();

    request(jobs, saddle);
    sx_gui_wait_until(inbox.newest && sx_portrait_has_stage(inbox.newest, SX_STAGE_DEEP));
    g_assert_cmpint(g_get_monotonic_time() - requested, >, 100 * G_TIME_SPAN_MILLISECOND);
}

static void
test_overtakes_heavy_work(void)
{
    g_auto(Inbox) inbox = {NULL};
    g_autoptr(SxPortraitJobs) jobs = sx_portrait_jobs_new(receive, &inbox);
    g_autoptr(SxSystem) heavy = sx_test_system(HEAVY);
    g_autoptr(SxSystem) light = hopf_system(100);

    request(jobs, heavy);
    g_thread_yield();
    request(jobs, light);
    sx_gui_wait_until(is_finished(&inbox, light));
    g_assert_cmpuint(inbox.newest->equilibria->len, ==, 1);
}

static void
test_forget(void)
{
    g_auto(Inbox) inbox = {NULL};
    g_autoptr(SxPortraitJobs) jobs = sx_portrait_jobs_new(receive, &inbox);
    g_autoptr(SxSystem) first = hopf_system(100);
    g_autoptr(SxSystem) second = hopf_system(150);

    request(jobs, first);
    sx_gui_wait_until(inbox.newest);
    sx_portrait_jobs_cancel(jobs);
    inbox_clear(&inbox);
    request(jobs, second);
    sx_gui_wait_until(inbox.newest);
    g_assert_true(inbox.newest->system == second);
    g_assert_true(sx_layer_set_is_empty(inbox.newest->stale));
}

static void
test_close_mid_computation(void)
{
    g_autoptr(SxSystem) heavy = sx_test_system(HEAVY);
    g_autoptr(SxSystem) light = hopf_system(100);

    for (guint round = 0; round < 20; round++) {
        g_auto(Inbox) inbox = {NULL};
        SxPortraitJobs *jobs = sx_portrait_jobs_new(receive, &inbox);

        request(jobs, light);
        sx_gui_wait_until(inbox.count >= round % 2);
        request(jobs, heavy);
        g_thread_yield();
        sx_portrait_jobs_free(jobs);

        guint delivered = inbox.count;
        while (g_main_context_iteration(NULL, FALSE))
            continue;
        g_assert_cmpuint(inbox.count, ==, delivered);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/portrait-jobs/storm", test_storm);
    g_test_add_func("/portrait-jobs/steady-drag", test_steady_drag);
    g_test_add_func("/portrait-jobs/await", test_await);
    g_test_add_func("/portrait-jobs/hold", test_hold);
    g_test_add_func("/portrait-jobs/slow-frame-is-no-pause", test_slow_frame_is_no_pause);
    g_test_add_func("/portrait-jobs/overtakes-heavy-work", test_overtakes_heavy_work);
    g_test_add_func("/portrait-jobs/forget", test_forget);
    g_test_add_func("/portrait-jobs/close-mid-computation", test_close_mid_computation);
    return g_test_run();
}
