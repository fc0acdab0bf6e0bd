#include "base/parallel.h"

#include "base/platform/platform.h"
#include "base/thread-pool.h"

typedef struct {
    int next; /* atomic */
    guint count;
    void (*work)(guint index, gpointer data);
    gpointer data;
} Loop;

guint
sx_parallel_threads(guint wish)
{
    return wish > 0 ? wish : sx_platform_count_cores();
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
