/* A plot against time. The pointer sets the session's cursor time, and the wheel the time span. */
#pragma once

#include "app/views/pane.h"

#define SX_TYPE_TIME_PANE (sx_time_pane_get_type())
G_DECLARE_FINAL_TYPE(SxTimePane, sx_time_pane, SX, TIME_PANE, SxPane)

GtkWidget *sx_time_pane_new(SxSession *session);
GtkWidget *sx_time_pane_new_for_survival(SxSession *session);
