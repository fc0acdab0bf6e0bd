/* A slider with a play button for one of the document's times, shown while that time matters. */
#pragma once

#include "app/views/plot-widget.h"

#include <adwaita.h>

typedef enum {
    SX_TIME_BAR_HORIZON, /* how long the box is carried by the flow */
    SX_TIME_BAR_MOMENT,  /* when a field that moves is shown */

    /* When the cloud of sample paths is shown. It plays through once by itself, over the plot and
     * without an edit. Where it is stopped becomes the moment, so that an export shows the same. */
    SX_TIME_BAR_CLOUD,
    SX_N_TIME_BARS,
} SxTimeBarKind;

#define SX_TYPE_TIME_BAR (sx_time_bar_get_type())
G_DECLARE_FINAL_TYPE(SxTimeBar, sx_time_bar, SX, TIME_BAR, AdwBin)

GtkWidget *sx_time_bar_new(SxSession *session, SxPlotWidget *plot, SxTimeBarKind kind);
