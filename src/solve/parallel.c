#include "solve/parallel.h"

#include <sched.h>

typedef struct {
    int next;
    guint count;
    void (*work)(guint index, gpointer data);
    gpointer data;
} Queue;

/* GLib's count reads a file each time, and includes cores that the process may not use. */
static guint
count_cores(void)
{
#ifdef CPU_COUNT
    cpu_set_t allowed;

    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
#endif
    return g_get_num_processors();
}

guint
sx_parallel_threads(guint wish)
{
    return wish > 0 ? wish : count_cores();
}

static gpointer
drain(gpointer data)
{
    Queue *queue = data;

    for (guint index = g_atomic_int_add(&queue->next, 1); index < queue->count;
         index = g_atomic_int_add(&queue->next, 1))
        queue->work(index, queue->data);
    return NULL;
}

void
sx_parallel_run(guint count, guint threads, void (*work)(guint index, gpointer data), gpointer data)
{
    Queue queue = {0, count, work, data};
    g_autoptr(GPtrArray) helpers = g_ptr_array_new();

    /* Where the system grants fewer threads, the others do more. */
    for (guint k = 1; k < MIN(count, sx_parallel_threads(threads)); k++) {
        GThread *helper = g_thread_try_new("parallel", drain, &queue, NULL);
        if (helper)
            g_ptr_array_add(helpers, helper);
    }
    drain(&queue);
    for (guint k = 0; k < helpers->len; k++)
        g_thread_join(helpers->pdata[k]);
}
