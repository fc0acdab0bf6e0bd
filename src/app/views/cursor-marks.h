/* The overlays that move without the plot being painted again: the time cursor, the parameters'
 * current values, and the solution that is held on a branch. */
#pragma once

#include "app/document/session.h"
#include "app/views/raster.h"

#include <gtk/gtk.h>

void sx_cursor_marks_snapshot(GtkSnapshot *snapshot, const SxRaster *raster, SxSession *session,
                              const SxTheme *theme);
