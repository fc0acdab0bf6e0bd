#include "base/parallel.h"

#include "base/thread-pool.h"

#include <sched.h>

typedef struct {
    int next; /* atomic */
    guint count;
    void (*work)(guint index, gpointer data);
    gpointer data;
} Loop;

guint
sx_parallel_threads(guint wish)
{
    if (wish > 0)
        return wish;

        /* GLib's count reads a file each time, and includes cores that the process may not use. */
#ifdef __GLIBC__
    cpu_set_t cores;
    if (sched_getaffinity(0, sizeof cores, &cores) == 0)
        return (guint)CPU_COUNT(&cores);
#endif
    return g_get_num_processors();
}

static void
run_remaining(gpointer data)
{
    Loop *loop = data;

    for (guint index = g_atomic_int_add(&loop->next, 1); index < loop->count;
         index = g_atomic_int_add(&loop->next, 1))
        loop->work(index, loop->data);
}

void
sx_parallel_run(guint count, guint threads, void (*work)(guint index, gpointer data), gpointer data)
{
    Loop loop = {0, count, work, data};
    guint n_threads = MIN(count, sx_parallel_threads(threads));

    if (n_threads > 1)
        sx_thread_pool_share(n_threads - 1, run_remaining, &loop);
    else
        run_remaining(&loop);
}
