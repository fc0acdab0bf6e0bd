#include "app/jobs/memory.h"

#include "base/parallel.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

#define LARGEST_PICTURE (32 << 20) /* bytes */
#define MOST_ARENAS 4

struct SxSweeper {
    guint delay_ms;
    guint timer;
};

void
sx_memory_keep_for_frames(void)
{
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, LARGEST_PICTURE);
    mallopt(M_TRIM_THRESHOLD, LARGEST_PICTURE);

    /* Each arena keeps the most that it has held, and by default each thread would get its own. */
    mallopt(M_ARENA_MAX, (int)MIN(sx_parallel_threads(0), MOST_ARENAS));
#endif
}

SxSweeper *
sx_sweeper_new(guint delay_ms)
{
    SxSweeper *self = g_new0(SxSweeper, 1);

    self->delay_ms = delay_ms;
    return self;
}

void
sx_sweeper_free(SxSweeper *self)
{
    g_clear_handle_id(&self->timer, g_source_remove);
    g_free(self);
}

static void
sweep(gpointer data)
{
    SxSweeper *self = data;

    self->timer = 0;
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

void
sx_sweeper_note_work(SxSweeper *self)
{
    if (!self->timer)
        self->timer = g_timeout_add_once(self->delay_ms, sweep, self);
}
