#include "app/frame-hold.h"

/* In the display's frames. One that is a little late still shows the result sooner than the next
 * would, and leaves the cores to the work meanwhile. */
#define LONGEST_HOLD 1.5

#define N_WAITS 2

struct SxFrameHold {
    GtkWidget *widget;
    SxFrameWait waits[N_WAITS];
    GdkFrameClock *clock; /* NULL unless a frame is to be held */
    guint next;
    gint64 began;
};

SxFrameHold *
sx_frame_hold_new(GtkWidget *widget, SxFrameWait first, SxFrameWait second)
{
    SxFrameHold *self = g_new(SxFrameHold, 1);

    *self = (SxFrameHold){widget, {first, second}};
    return self;
}

static void
let_go(SxFrameHold *self)
{
    if (self->clock)
        g_signal_handlers_disconnect_by_data(self->clock, self);
    g_clear_object(&self->clock);
}

void
sx_frame_hold_free(SxFrameHold *self)
{
    let_go(self);
    g_free(self);
}

static void
note_beginning(SxFrameHold *self)
{
    self->began = g_get_monotonic_time();
}

static void
on_laid_out(SxFrameHold *self)
{
    SxFrameWait wait = self->waits[self->next++];
    gint64 interval;

    gdk_frame_clock_get_refresh_info(self->clock, 0, &interval, NULL);
    if (self->next < N_WAITS)
        gdk_frame_clock_request_phase(self->clock, GDK_FRAME_CLOCK_PHASE_LAYOUT);
    else
        let_go(self);
    wait(self->began + (gint64)(LONGEST_HOLD * (double)interval), self->widget);
}

void
sx_frame_hold_request(SxFrameHold *self)
{
    if (self->clock || !gtk_widget_get_mapped(self->widget))
        return;

    /* The frame may have begun already. */
    note_beginning(self);
    self->next = 0;
    self->clock = g_object_ref(gtk_widget_get_frame_clock(self->widget));
    g_signal_connect_swapped(self->clock, "before-paint", G_CALLBACK(note_beginning), self);
    g_signal_connect_data(self->clock, "layout", G_CALLBACK(on_laid_out), self, NULL,
                          G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    gdk_frame_clock_request_phase(self->clock, GDK_FRAME_CLOCK_PHASE_LAYOUT);
}
