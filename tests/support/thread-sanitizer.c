/* GLib synchronises by futexes and atomics, which ThreadSanitizer cannot see in a library that was
 * built without it. The linker sends the program's calls through these wrappers, which tell it. */
#include <gio/gio.h>

void __tsan_acquire(void *address);
void __tsan_release(void *address);
const char *__tsan_default_options(void);

#define WRAP(Result, name, parameters)                                                             \
    Result __real_##name parameters;                                                               \
    Result __wrap_##name parameters;                                                               \
    Result __wrap_##name parameters

/* The libraries' own memory and counts of references are synchronised out of its sight too. So it
 * judges the program's reads and writes, and leaves freeing to AddressSanitizer. */
const char *
__tsan_default_options(void)
{
    return "ignore_noninstrumented_modules=1";
}

WRAP(void, g_atomic_rc_box_release_full, (gpointer box, GDestroyNotify clear))
{
    __tsan_release(box);
    __tsan_acquire(box);
    __real_g_atomic_rc_box_release_full(box, clear);
}

WRAP(void, g_mutex_lock, (GMutex * mutex))
{
    __real_g_mutex_lock(mutex);
    __tsan_acquire(mutex);
}

WRAP(void, g_mutex_unlock, (GMutex * mutex))
{
    __tsan_release(mutex);
    __real_g_mutex_unlock(mutex);
}

WRAP(void, g_cond_wait, (GCond * condition, GMutex *mutex))
{
    __tsan_release(mutex);
    __real_g_cond_wait(condition, mutex);
    __tsan_acquire(mutex);
}

WRAP(gboolean, g_cond_wait_until, (GCond * condition, GMutex *mutex, gint64 end))
{
    __tsan_release(mutex);

    gboolean signalled = __real_g_cond_wait_until(condition, mutex, end);
    __tsan_acquire(mutex);
    return signalled;
}

WRAP(void, g_task_set_task_data, (GTask * task, gpointer data, GDestroyNotify destroy))
{
    __real_g_task_set_task_data(task, data, destroy);
    __tsan_release(task);
}

WRAP(gpointer, g_task_get_task_data, (GTask * task))
{
    __tsan_acquire(task);
    return __real_g_task_get_task_data(task);
}

WRAP(void, g_task_return_pointer, (GTask * task, gpointer result, GDestroyNotify destroy))
{
    __tsan_release(task);
    __real_g_task_return_pointer(task, result, destroy);
}

WRAP(gpointer, g_task_propagate_pointer, (GTask * task, GError **error))
{
    __tsan_acquire(task);
    __tsan_release(task);
    return __real_g_task_propagate_pointer(task, error);
}

WRAP(void, g_object_unref, (gpointer object))
{
    __tsan_release(object);
    __tsan_acquire(object);
    __real_g_object_unref(object);
}

typedef struct {
    GFunc work;
    gpointer data;
} Pool;

static void
work_in_pool(gpointer item, gpointer data)
{
    const Pool *pool = data;

    /* Our pools run one job at a time, though not always on the same thread. */
    __tsan_acquire(data);
    __tsan_acquire(item);
    pool->work(item, pool->data);
    __tsan_release(data);
}

WRAP(GThreadPool *, g_thread_pool_new,
     (GFunc work, gpointer data, int threads, gboolean exclusive, GError **error))
{
    Pool *pool = g_memdup2(&(Pool){work, data}, sizeof(Pool));

    return __real_g_thread_pool_new(work_in_pool, pool, threads, exclusive, error);
}

WRAP(gboolean, g_thread_pool_push, (GThreadPool * threads, gpointer item, GError **error))
{
    __tsan_release(item);
    return __real_g_thread_pool_push(threads, item, error);
}

WRAP(void, g_thread_pool_free, (GThreadPool * threads, gboolean immediate, gboolean wait))
{
    gpointer pool = threads->user_data;

    __real_g_thread_pool_free(threads, immediate, wait);
    if (wait) {
        __tsan_acquire(pool);
        g_free(pool);
    }
}
