/* Lets a frame wait for work on other threads, so that a change and its result appear together.
 * The wait is short, and ends whether the work is done or not. */
#pragma once

#include <gtk/gtk.h>

typedef struct SxFrameHold SxFrameHold;

/* Returns when the work is done, or at the monotonic time @deadline. */
typedef void (*SxFrameWait)(gint64 deadline, gpointer widget);

/* The layout of @widget's window comes between the two waits. So the work of the @first has all
 * cores, and what it changes is laid out while the work of the @second goes on. */
SxFrameHold *sx_frame_hold_new(GtkWidget *widget, SxFrameWait first, SxFrameWait second);
void sx_frame_hold_free(SxFrameHold *self);

/* Holds the next frame. */
void sx_frame_hold_request(SxFrameHold *self);
