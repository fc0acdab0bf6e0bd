/* The time series. The pointer sets the session's cursor time, and the wheel the time span. */
#pragma once

#include "app/session.h"

#include <adwaita.h>

#define SX_TYPE_TIME_VIEW (sx_time_view_get_type())
G_DECLARE_FINAL_TYPE(SxTimeView, sx_time_view, SX, TIME_VIEW, AdwBin)

GtkWidget *sx_time_view_new(SxSession *session);
