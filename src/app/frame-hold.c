#include "app/frame-hold.h"

/* Of the time between two frames. The rest is for drawing. */
#define HELD_SHARE 0.8

#define N_WAITS 2

/* Each result that is late for its frame counts one up, and each that is in time one down. */
#define MOST_LATENESS 4
#define HOPELESS_LATENESS 3

struct SxFrameHold {
    GtkWidget *widget;
    SxFrameWait waits[N_WAITS];
    GdkFrameClock *clock; /* NULL unless a frame is to be held */
    guint next;
    gint64 deadline;
    gboolean awaited; /* the last change has had no result yet */
    guint lateness;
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
set_deadline(SxFrameHold *self)
{
    gint64 interval;

    gdk_frame_clock_get_refresh_info(gtk_widget_get_frame_clock(self->widget), 0, &interval, NULL);
    self->deadline = g_get_monotonic_time() + (gint64)(HELD_SHARE * (double)interval);
}

static void
on_laid_out(SxFrameHold *self)
{
    SxFrameWait wait = self->waits[self->next++];

    if (self->next < N_WAITS)
        gdk_frame_clock_request_phase(self->clock, GDK_FRAME_CLOCK_PHASE_LAYOUT);
    else
        let_go(self);
    wait(self->deadline, self->widget);
}

static void
keep_score(SxFrameHold *self, gboolean late)
{
    if (self->awaited)
        self->lateness = late ? MIN(self->lateness + 1, MOST_LATENESS) : MAX(self->lateness, 1) - 1;
    self->awaited = FALSE;
}

void
sx_frame_hold_note_result(SxFrameHold *self)
{
    keep_score(self, g_get_monotonic_time() > self->deadline);
}

void
sx_frame_hold_request(SxFrameHold *self)
{
    if (self->clock || !gtk_widget_get_mapped(self->widget))
        return;

    keep_score(self, TRUE);
    self->awaited = TRUE;
    /* The frame may have begun already. */
    set_deadline(self);
    if (self->lateness >= HOPELESS_LATENESS)
        return;

    self->next = 0;
    self->clock = g_object_ref(gtk_widget_get_frame_clock(self->widget));
    g_signal_connect_swapped(self->clock, "before-paint", G_CALLBACK(set_deadline), self);
    g_signal_connect_data(self->clock, "layout", G_CALLBACK(on_laid_out), self, NULL,
                          G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    gdk_frame_clock_request_phase(self->clock, GDK_FRAME_CLOCK_PHASE_LAYOUT);
}
