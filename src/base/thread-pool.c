#include "base/thread-pool.h"

#include "base/platform/platform.h"

/* With less than 6, the main thread and the X server can wait a frame for a core after an edit. */
static const int niceness[SX_N_PRIORITIES] = {0, 6, 9, 12};

typedef struct {
    SxThreadFunc func;
    gpointer data;
    guint unclaimed; /* calls that no thread has begun; the task is queued while there are any */
    guint running;
    gboolean detached; /* nobody waits for it, so the pool frees it */
} Task;

/* A thread can never lower its nice value again, so each priority has threads of its own. That
 * rules out GThreadPool, which either passes threads between pools or makes them all at once. */
typedef struct {
    GMutex lock;
    GCond task_queued;
    GCond task_ended;
    GQueue tasks;
    int n_spare; /* idle threads less unclaimed calls */
} Level;

/* The only global state: threads belong to the process, and no result depends on them. */
static Level levels[SX_N_PRIORITIES];
static _Thread_local SxPriority own_priority = SX_PRIORITY_MAIN;

static gpointer
run_thread(gpointer priority)
{
    Level *level = &levels[GPOINTER_TO_UINT(priority)];

    own_priority = GPOINTER_TO_UINT(priority);
    sx_platform_set_up_thread(niceness[own_priority]);
    g_mutex_lock(&level->lock);
    for (;;) {
        while (g_queue_is_empty(&level->tasks))
            g_cond_wait(&level->task_queued, &level->lock);

        Task *task = g_queue_peek_head(&level->tasks);
        if (--task->unclaimed == 0)
            g_queue_pop_head(&level->tasks);
        task->running++;

        g_mutex_unlock(&level->lock);
        task->func(task->data);
        g_mutex_lock(&level->lock);

        level->n_spare++;
        if (task->detached)
            g_free(task);
        else if (--task->running == 0)
            g_cond_broadcast(&level->task_ended);
    }
    return NULL;
}

/* Every call gets a thread at once, since a task may block. FALSE if the system grants too few. */
static gboolean
enqueue(SxPriority priority, Task *task)
{
    Level *level = &levels[priority];
    guint n_calls = task->unclaimed;

    g_mutex_lock(&level->lock);
    g_queue_push_tail(&level->tasks, task);
    level->n_spare -= (int)n_calls;
    while (level->n_spare < 0) {
        GThread *thread = g_thread_try_new("pool", run_thread, GUINT_TO_POINTER(priority), NULL);

        if (!thread)
            break;
        g_thread_unref(thread);
        level->n_spare++;
    }

    gboolean has_threads = level->n_spare >= 0;
    g_mutex_unlock(&level->lock);
    for (guint i = 0; i < n_calls; i++)
        g_cond_signal(&level->task_queued);
    return has_threads;
}

void
sx_thread_pool_start(SxPriority priority, SxThreadFunc func, gpointer data)
{
    g_return_if_fail(priority >= own_priority);

    Task task = {func, data, .unclaimed = 1, .detached = TRUE};
    if (!enqueue(priority, g_memdup2(&task, sizeof task)))
        g_error("The system grants no more threads");
}

void
sx_thread_pool_share(guint n_helpers, SxThreadFunc func, gpointer data)
{
    g_return_if_fail(n_helpers > 0);

    Level *level = &levels[own_priority];
    Task task = {func, data, .unclaimed = n_helpers};

    /* Where the system grants fewer threads, the others do more. */
    enqueue(own_priority, &task);
    func(data);

    g_mutex_lock(&level->lock);
    g_queue_remove(&level->tasks, &task);
    level->n_spare += (int)task.unclaimed;
    while (task.running > 0)
        g_cond_wait(&level->task_ended, &level->lock);
    g_mutex_unlock(&level->lock);
}
