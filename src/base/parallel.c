#include "base/parallel.h"

#include "base/cores.h"

typedef struct {
    int next;
    guint count;
    void (*work)(guint index, gpointer data);
    gpointer data;
} Queue;

guint
sx_parallel_threads(guint wish)
{
    return wish > 0 ? wish : sx_cores_count();
}

static void
drain(gpointer data)
{
    Queue *queue = data;

    for (guint index = g_atomic_int_add(&queue->next, 1); index < queue->count;
         index = g_atomic_int_add(&queue->next, 1))
        queue->work(index, queue->data);
}

void
sx_parallel_run(guint count, guint threads, void (*work)(guint index, gpointer data), gpointer data)
{
    Queue queue = {0, count, work, data};
    g_autoptr(GPtrArray) helpers = g_ptr_array_new_with_free_func((GDestroyNotify)sx_helper_join);

    /* Where the system grants fewer threads, the others do more. */
    for (guint k = 1; k < MIN(count, sx_parallel_threads(threads)); k++) {
        SxHelper *helper = sx_helper_start(drain, &queue);
        if (helper)
            g_ptr_array_add(helpers, helper);
    }
    drain(&queue);
    g_ptr_array_set_size(helpers, 0);
}
