#include "app/jobs/memory.h"

#include "base/parallel.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

#define LARGEST_PICTURE (32 << 20) /* bytes */
#define MAX_ARENAS 4

struct SxMemoryTrimmer {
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
    mallopt(M_ARENA_MAX, (int)MIN(sx_parallel_threads(0), MAX_ARENAS));
#endif
}

SxMemoryTrimmer *
sx_memory_trimmer_new(guint delay_ms)
{
    SxMemoryTrimmer *self = g_new0(SxMemoryTrimmer, 1);

    self->delay_ms = delay_ms;
    return self;
}

void
sx_memory_trimmer_free(SxMemoryTrimmer *self)
{
    g_clear_handle_id(&self->timer, g_source_remove);
    g_free(self);
}

static void
trim(gpointer data)
{
    SxMemoryTrimmer *self = data;

    self->timer = 0;
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

void
sx_memory_trimmer_note_work(SxMemoryTrimmer *self)
{
    if (!self->timer)
        self->timer = g_timeout_add_once(self->delay_ms, trim, self);
}
