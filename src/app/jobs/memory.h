/* Controls how much freed memory the window keeps. Fresh memory from the kernel costs a page fault
 * for each page, so a frame reuses what the last one freed. It is trimmed later, or the process
 * would stay at its peak size. */
#pragma once

#include <glib.h>

/* Trimming slows the next frame, so it is done rarely. */
#define SX_MEMORY_TRIM_DELAY_MS 20000

/* Has the allocator keep what a frame frees. To be called once, at the start. */
void sx_memory_keep_for_frames(void);

/* Hands all freed memory back, @delay_ms after work has begun. */
typedef struct SxMemoryTrimmer SxMemoryTrimmer;

SxMemoryTrimmer *sx_memory_trimmer_new(guint delay_ms);
void sx_memory_trimmer_free(SxMemoryTrimmer *self);

void sx_memory_trimmer_note_work(SxMemoryTrimmer *self);
