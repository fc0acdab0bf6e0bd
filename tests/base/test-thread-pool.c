#include "base/parallel.h"
#include "base/thread-pool.h"

#ifdef __linux__
#include <sys/resource.h>
#endif

#define SIDE 12
#define MAX_NICENESS 19

static void
count_call(guint index, gpointer counts)
{
    g_atomic_int_inc((int *)counts + index);
}

static void
test_each_index_once(void)
{
    for (guint threads = 0; threads < 6; threads++) {
        for (guint count = 0; count < SIDE; count++) {
            int counts[SIDE] = {0};

            sx_parallel_run(count, threads, count_call, counts);
            for (guint i = 0; i < SIDE; i++)
                g_assert_cmpint(counts[i], ==, i < count);
        }
    }
}

static void
count_row(guint row, gpointer counts)
{
    sx_parallel_run(SIDE, 3, count_call, (int *)counts + row * SIDE);
}

static void
test_nested(void)
{
    int counts[SIDE * SIDE] = {0};

    for (guint round = 0; round < 200; round++)
        sx_parallel_run(SIDE, 4, count_row, counts);
    for (guint i = 0; i < SIDE * SIDE; i++)
        g_assert_cmpint(counts[i], ==, 200);
}

/* Neither index can end before the other has begun, so two threads must take part. */
typedef struct {
    int arrived;
    GThread *threads[2];
    int niceness[2];
    int ended;
} Meeting;

static void
meet(guint index, gpointer data)
{
    Meeting *meeting = data;

    meeting->threads[index] = g_thread_self();
#ifdef __linux__
    meeting->niceness[index] = getpriority(PRIO_PROCESS, 0);
#endif
    g_atomic_int_inc(&meeting->arrived);
    while (g_atomic_int_get(&meeting->arrived) < 2)
        g_usleep(100);
}

static void
hold_meeting(gpointer data)
{
    Meeting *meeting = data;

    sx_parallel_run(2, 2, meet, meeting);
    g_atomic_int_inc(&meeting->ended);
}

/* Other tests have made at most 4 × 3 threads. */
static void
test_threads_are_reused(void)
{
    g_autoptr(GHashTable) seen =
        g_hash_table_new_full(NULL, NULL, (GDestroyNotify)g_thread_unref, NULL);

    for (guint round = 0; round < 100; round++) {
        Meeting meeting = {0};

        hold_meeting(&meeting);
        g_assert_true(meeting.threads[0] != meeting.threads[1]);
        for (guint i = 0; i < 2; i++)
            g_hash_table_add(seen, g_thread_ref(meeting.threads[i]));
    }
    g_assert_cmpuint(g_hash_table_size(seen), <=, 12);
}

static void
test_helpers_have_callers_priority(void)
{
#ifdef __linux__
    int own = getpriority(PRIO_PROCESS, 0);
    static const int added[SX_N_PRIORITIES] = {0, 6, 9, 12};

    /* From the lowest up, so that a thread that was reused at the wrong priority would show. */
    for (int priority = SX_PRIORITY_LOW; priority >= SX_PRIORITY_MAIN; priority--) {
        Meeting meeting = {0};

        sx_thread_pool_start(priority, hold_meeting, &meeting);
        while (!g_atomic_int_get(&meeting.ended))
            g_usleep(100);
        for (guint i = 0; i < 2; i++)
            g_assert_cmpint(meeting.niceness[i], ==, MIN(own + added[priority], MAX_NICENESS));
    }
    g_assert_cmpint(getpriority(PRIO_PROCESS, 0), ==, own);
#else
    g_test_skip("Only on Linux does a thread have a nice value of its own");
#endif
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/thread-pool/each-index-once", test_each_index_once);
    g_test_add_func("/thread-pool/nested", test_nested);
    g_test_add_func("/thread-pool/threads-are-reused", test_threads_are_reused);
    g_test_add_func("/thread-pool/helpers-have-callers-priority",
                    test_helpers_have_callers_priority);
    return g_test_run();
}
