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

WRAP(void, g_object_unref, (gpointer object))
{
    __tsan_release(object);
    __tsan_acquire(object);
    __real_g_object_unref(object);
}

WRAP(gboolean, g_once_init_enter, (void *location))
{
    gboolean is_first = __real_g_once_init_enter(location);

    __tsan_acquire(location);
    return is_first;
}

WRAP(void, g_once_init_leave, (void *location, gsize result))
{
    __tsan_release(location);
    __real_g_once_init_leave(location, result);
}
