/* The session's cursor time on a plot: a dot on each orbit that the time series shows. */
#pragma once

#include "app/raster.h"
#include "app/session.h"

#include <gtk/gtk.h>

void sx_cursor_marks_snapshot(GtkSnapshot *snapshot, const SxRaster *raster, SxSession *session,
                              SxPlot plot, const SxTheme *theme);
