/* How much freed memory the window keeps. Memory that comes afresh from the kernel costs a fault a
 * page, so each frame reuses the last one's. Left at that, the process would stay as large as its
 * busiest moment. */
#pragma once

#include <glib.h>

/* A sweep slows the next frame, so it is rare. */
#define SX_SWEEP_DELAY_MS 20000

/* Has the allocator keep what a frame frees. To be called once, at the start. */
void sx_memory_keep_for_frames(void);

/* Hands all freed memory back, @delay_ms after work has begun. */
typedef struct SxSweeper SxSweeper;

SxSweeper *sx_sweeper_new(guint delay_ms);
void sx_sweeper_free(SxSweeper *self);

void sx_sweeper_note_work(SxSweeper *self);
