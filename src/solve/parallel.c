#include "solve/parallel.h"

typedef struct {
    int next;
    guint count;
    void (*work)(guint index, gpointer data);
    gpointer data;
} Queue;

guint
sx_parallel_threads(guint wish)
{
    return wish > 0 ? wish : g_get_num_processors();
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
