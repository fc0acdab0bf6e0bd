#include "app/jobs/job-queue.h"
#include "gui/gui.h"

typedef struct {
    SxJobQueue *queue;
    GString *delivered;
    /* These are atomic. */
    int blocked; /* while it is set, a running job does not end */
    int n_begun;
    int n_cancelled;
    int n_alive;
} Fixture;

typedef struct {
    Fixture *fixture;
    char name; /* '-' gives no result */
} Job;

static gboolean
run_job(gpointer data, GCancellable *cancellable)
{
    Job *job = data;

    g_atomic_int_inc(&job->fixture->n_begun);
    while (g_atomic_int_get(&job->fixture->blocked))
        g_usleep(100);
    g_atomic_int_add(&job->fixture->n_cancelled, g_cancellable_is_cancelled(cancellable));
    return job->name != '-';
}

static void
job_free(gpointer job)
{
    g_atomic_int_add(&((Job *)job)->fixture->n_alive, -1);
    g_free(job);
}

static void
on_done(gpointer data, gpointer fixture)
{
    Fixture *f = fixture;
    const Job *job = data;

    g_string_append_c(f->delivered, job->name);
    if (job->name == '.')
        g_clear_pointer(&f->queue, sx_job_queue_free);
}

static void
submit(Fixture *f, const char *names)
{
    for (; *names; names++) {
        g_atomic_int_inc(&f->n_alive);
        sx_job_queue_submit(f->queue, g_memdup2(&(Job){f, *names}, sizeof(Job)));
    }
}

static void
wait_for_count(int *counter, int count)
{
    while (g_atomic_int_get(counter) != count)
        g_usleep(100);
}

static void
begin_blocked_job(Fixture *f)
{
    g_atomic_int_set(&f->blocked, TRUE);
    submit(f, "a");
    wait_for_count(&f->n_begun, 1);
}

static void
finish(Fixture *f)
{
    g_atomic_int_set(&f->blocked, FALSE);
    sx_job_queue_wait(f->queue, G_MAXINT64);
    g_assert_false(sx_job_queue_is_busy(f->queue));
}

static void
set_up(Fixture *f, gconstpointer data)
{
    static const SxJobFuncs funcs = {run_job, job_free};

    f->queue = sx_job_queue_new(&funcs, SX_PRIORITY_HIGH, on_done, f);
    f->delivered = g_string_new(NULL);
}

static void
tear_down(Fixture *f, gconstpointer expected)
{
    g_clear_pointer(&f->queue, sx_job_queue_free);
    wait_for_count(&f->n_alive, 0);
    while (g_main_context_iteration(NULL, FALSE))
        continue;
    g_assert_cmpstr(f->delivered->str, ==, expected);
    g_string_free(f->delivered, TRUE);
}

static void
test_newest_wins(Fixture *f, gconstpointer data)
{
    begin_blocked_job(f);
    submit(f, "bcd");
    finish(f);
    g_assert_cmpint(f->n_begun, ==, 2);
    g_assert_cmpint(f->n_cancelled, ==, 0);
}

static void
test_result_outlasts_empty_job(Fixture *f, gconstpointer data)
{
    begin_blocked_job(f);
    submit(f, "-");
    finish(f);
}

static void
test_cancel(Fixture *f, gconstpointer data)
{
    begin_blocked_job(f);
    submit(f, "b");
    sx_job_queue_cancel(f->queue);
    g_assert_false(sx_job_queue_is_busy(f->queue));
    finish(f);
    g_assert_cmpint(f->n_cancelled, ==, 1);
    submit(f, "c");
    finish(f);
}

static void
test_hold(Fixture *f, gconstpointer data)
{
    sx_job_queue_hold(f->queue, G_MAXINT64);
    submit(f, "a");
    sx_job_queue_wait(f->queue, g_get_monotonic_time() + 20 * G_TIME_SPAN_MILLISECOND);
    g_assert_cmpint(g_atomic_int_get(&f->n_begun), ==, 0);
    g_assert_true(sx_job_queue_is_busy(f->queue));

    gint64 until = g_get_monotonic_time() + 20 * G_TIME_SPAN_MILLISECOND;
    sx_job_queue_hold(f->queue, until);
    finish(f);
    g_assert_cmpint(g_get_monotonic_time(), >=, until);
}

static void
test_free_does_not_wait(Fixture *f, gconstpointer data)
{
    begin_blocked_job(f);
    g_clear_pointer(&f->queue, sx_job_queue_free);
    g_atomic_int_set(&f->blocked, FALSE);
}

static void
test_free_when_done(Fixture *f, gconstpointer data)
{
    submit(f, ".");
    sx_gui_wait_until(!f->queue);
}

/* @delivered names the jobs that must have been handed over by the end. */
static void
add(const char *path, void (*test)(Fixture *, gconstpointer), const char *delivered)
{
    g_test_add(path, Fixture, delivered, set_up, test, tear_down);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    add("/job-queue/newest-wins", test_newest_wins, "d");
    add("/job-queue/result-outlasts-empty-job", test_result_outlasts_empty_job, "a");
    add("/job-queue/cancel", test_cancel, "c");
    add("/job-queue/hold", test_hold, "a");
    add("/job-queue/free-does-not-wait", test_free_does_not_wait, "");
    add("/job-queue/free-when-done", test_free_when_done, ".");
    return g_test_run();
}
