/* Delays a frame until background jobs have finished, so that a change and its result appear
 * together. The wait has a short deadline. */
#pragma once

#include <gtk/gtk.h>

typedef struct SxFrameHold SxFrameHold;

/* Returns when the work is done, or at the monotonic time @deadline. */
typedef void (*SxFrameWait)(gint64 deadline, gpointer widget);

/* The window's layout runs between the two waits. So the job of the @first has all cores, and its
 * result is laid out while the job of the @second runs. */
SxFrameHold *sx_frame_hold_new(GtkWidget *widget, SxFrameWait first, SxFrameWait second);
void sx_frame_hold_free(SxFrameHold *self);

/* Holds the next frame. */
void sx_frame_hold_request(SxFrameHold *self);
