#include "app/jobs/background.h"

#include <sys/resource.h>

/* With less, the main thread and the X server can wait a frame for a core after an edit. */
#define LEAST_NICENESS 6
#define NICENESS_A_STEP 3
#define ERRAND_STEPS 2

typedef struct {
    GTask *task;
    GTaskThreadFunc work;
} Errand;

void
sx_background_give_way(guint steps)
{
    /* Elsewhere the priority is the whole process's. */
#ifdef __linux__
    setpriority(PRIO_PROCESS, 0,
                getpriority(PRIO_PROCESS, 0) + LEAST_NICENESS + NICENESS_A_STEP * (int)steps);
#endif
}

static gpointer
run_errand(gpointer data)
{
    g_autofree Errand *errand = data;
    g_autoptr(GTask) task = errand->task;

    sx_background_give_way(ERRAND_STEPS);
    errand->work(task, NULL, g_task_get_task_data(task), g_task_get_cancellable(task));
    return NULL;
}

void
sx_background_run(GTask *task, GTaskThreadFunc work)
{
    Errand errand = {g_object_ref(task), work};

    g_thread_unref(g_thread_new("background", run_errand, g_memdup2(&errand, sizeof errand)));
}

static gboolean
dispatch_once(GSource *source, GSourceFunc callback, gpointer data)
{
    g_source_set_ready_time(source, -1);
    return callback(data);
}

GSource *
sx_background_bell_new(GSourceFunc callback, gpointer data)
{
    static const GSourceFuncs when_ready = {.dispatch = dispatch_once};
    GSource *bell = g_source_new((GSourceFuncs *)&when_ready, sizeof(GSource));

    g_source_set_callback(bell, callback, data, NULL);
    g_source_attach(bell, NULL);
    return bell;
}

void
sx_background_bell_free(GSource *bell)
{
    g_source_destroy(bell);
    g_source_unref(bell);
}
