#include "app/jobs/memory.h"

#include "base/parallel.h"
#include "base/platform/platform.h"

#define LARGEST_PICTURE (32 << 20) /* bytes */
#define MAX_HEAPS 4

struct SxMemoryTrimmer {
    guint delay_ms;
    guint timer;
};

void
sx_memory_keep_for_frames(void)
{
    sx_platform_keep_free_memory(LARGEST_PICTURE, LARGEST_PICTURE);

    /* Each heap keeps the most that it has held, and by default each thread would get its own. */
    sx_platform_limit_heaps(MIN(sx_parallel_threads(0), MAX_HEAPS));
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
    sx_platform_return_free_memory();
}

void
sx_memory_trimmer_note_work(SxMemoryTrimmer *self)
{
    if (!self->timer)
        self->timer = g_timeout_add_once(self->delay_ms, trim, self);
}
