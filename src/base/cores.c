#include "base/cores.h"

#include <pthread.h>
#include <sched.h>

struct SxHelper {
    pthread_t thread;
    pthread_t parent;
    void (*work)(gpointer data);
    gpointer data;
    GMutex lock;
    gboolean has_begun;
};

#ifdef __GLIBC__

/* GLib's count reads a file each time, and includes cores that the process may not use. */
guint
sx_cores_count(void)
{
    cpu_set_t cores;

    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? (guint)CPU_COUNT(&cores)
                                                           : g_get_num_processors();
}

/* Linux may leave a new thread waiting behind its parent for milliseconds, beside an idle core. */
static void
aim_elsewhere(pthread_attr_t *attributes)
{
    int here = sched_getcpu();
    cpu_set_t cores;

    if (here < 0 || sched_getaffinity(0, sizeof cores, &cores) != 0 || CPU_COUNT(&cores) < 2)
        return;
    CPU_CLR(here, &cores);
    pthread_attr_setaffinity_np(attributes, sizeof cores, &cores);
}

static void
roam_like(pthread_t parent)
{
    cpu_set_t cores;

    if (pthread_getaffinity_np(parent, sizeof cores, &cores) == 0)
        sched_setaffinity(0, sizeof cores, &cores);
}

static void
fetch(pthread_t thread)
{
    int here = sched_getcpu();
    cpu_set_t cores;

    if (here < 0)
        return;
    CPU_ZERO(&cores);
    CPU_SET(here, &cores);
    pthread_setaffinity_np(thread, sizeof cores, &cores);
}

#else

guint
sx_cores_count(void)
{
    return g_get_num_processors();
}

#define aim_elsewhere(attributes)
#define roam_like(parent)
#define fetch(thread)

#endif

static gpointer
help(gpointer data)
{
    SxHelper *self = data;

    g_mutex_lock(&self->lock);
    self->has_begun = TRUE;
    g_mutex_unlock(&self->lock);
    roam_like(self->parent);
    self->work(self->data);
    return NULL;
}

SxHelper *
sx_helper_start(void (*work)(gpointer data), gpointer data)
{
    g_autofree SxHelper *self = g_new(SxHelper, 1);
    pthread_attr_t attributes;

    *self = (SxHelper){.parent = pthread_self(), .work = work, .data = data};
    g_mutex_init(&self->lock);
    pthread_attr_init(&attributes);
    aim_elsewhere(&attributes);

    int error = pthread_create(&self->thread, &attributes, help, self);
    pthread_attr_destroy(&attributes);
    return error ? NULL : g_steal_pointer(&self);
}

void
sx_helper_join(SxHelper *self)
{
    /* One that still waits for its core can have this one. */
    g_mutex_lock(&self->lock);
    if (!self->has_begun)
        fetch(self->thread);
    g_mutex_unlock(&self->lock);
    pthread_join(self->thread, NULL);
    g_mutex_clear(&self->lock);
    g_free(self);
}
