#include "app/jobs/frame-hold.h"

/* In frame intervals. A frame that is a little late still shows the result sooner than the next
 * frame would, and leaves the cores to the jobs meanwhile. */
#define LONGEST_HOLD 1.5

#define N_WAITS 2

struct SxFrameHold {
    GtkWidget *widget;
    SxFrameWait waits[N_WAITS];
    GdkFrameClock *clock; /* kept, since a handler that is added during a phase misses it */
    guint next;           /* N_WAITS unless a frame is to be held */
    gint64 began;
};

SxFrameHold *
sx_frame_hold_new(GtkWidget *widget, SxFrameWait first, SxFrameWait second)
{
    SxFrameHold *self = g_new(SxFrameHold, 1);

    *self = (SxFrameHold){widget, {first, second}, .next = N_WAITS};
    return self;
}

static void
leave_clock(SxFrameHold *self)
{
    if (self->clock)
        g_signal_handlers_disconnect_by_data(self->clock, self);
    g_clear_object(&self->clock);
}

void
sx_frame_hold_free(SxFrameHold *self)
{
    leave_clock(self);
    g_free(self);
}

static void
note_beginning(SxFrameHold *self)
{
    self->began = g_get_monotonic_time();
}

static void
wait_up_to(SxFrameHold *self, guint count)
{
    while (self->next < count) {
        gint64 interval;

        gdk_frame_clock_get_refresh_info(self->clock, 0, &interval, NULL);
        self->waits[self->next++](self->began + (gint64)(LONGEST_HOLD * (double)interval),
                                  self->widget);
    }
}

static void
on_updated(SxFrameHold *self)
{
    wait_up_to(self, 1);
}

static void
on_laid_out(SxFrameHold *self)
{
    wait_up_to(self, N_WAITS);
}

static void
follow_clock(SxFrameHold *self, GdkFrameClock *clock)
{
    GConnectFlags last = G_CONNECT_SWAPPED | G_CONNECT_AFTER;

    leave_clock(self);
    self->clock = g_object_ref(clock);
    g_signal_connect_swapped(clock, "before-paint", G_CALLBACK(note_beginning), self);
    g_signal_connect_data(clock, "update", G_CALLBACK(on_updated), self, NULL, last);
    g_signal_connect_data(clock, "layout", G_CALLBACK(on_laid_out), self, NULL, last);
}

void
sx_frame_hold_request(SxFrameHold *self)
{
    if (!gtk_widget_get_mapped(self->widget))
        return;
    if (self->clock != gtk_widget_get_frame_clock(self->widget))
        follow_clock(self, gtk_widget_get_frame_clock(self->widget));

    /* The frame may have begun already. */
    note_beginning(self);
    self->next = 0;
    gdk_frame_clock_request_phase(self->clock,
                                  GDK_FRAME_CLOCK_PHASE_UPDATE | GDK_FRAME_CLOCK_PHASE_LAYOUT);
}
