/* One of a session's plots, kept up to date. It shows a finished raster, so that overlays can be
 * redrawn without painting the plot again.
 *
 * Signals:
 *   drawn (): there is another raster, or none any more
 */
#pragma once

#include "app/document/session.h"
#include "app/views/raster.h"

#include <gtk/gtk.h>

#define SX_TYPE_PLOT_WIDGET (sx_plot_widget_get_type())
G_DECLARE_FINAL_TYPE(SxPlotWidget, sx_plot_widget, SX, PLOT_WIDGET, GtkWidget)

/* A phase plot turns into the 3-D view while the document has three axes. @name is read aloud. */
SxPlotWidget *sx_plot_widget_new(SxSession *session, SxPlot plot, const char *name);

/* What a plot of parameters is to show. Cheap if that has not changed. */
void sx_plot_widget_set_results(SxPlotWidget *self, SxParameterResults results);

/* The time at which the cloud is drawn over the picture. With NaN it is part of the picture. */
double sx_plot_widget_get_cloud_time(SxPlotWidget *self);
void sx_plot_widget_set_cloud_time(SxPlotWidget *self, double time);

/* What is on screen; NULL while there is nothing to show. */
const SxRaster *sx_plot_widget_get_raster(SxPlotWidget *self);

/* Whether the raster shows all that the session has. */
gboolean sx_plot_widget_is_current(SxPlotWidget *self);

/* The colours for the desktop's current light or dark style. */
const SxTheme *sx_plot_widget_get_theme(void);

/* The magnification that a turn of the wheel, or a stroke on a touchpad, asks for. */
double sx_plot_widget_zoom_of_scroll(GtkEventControllerScroll *controller, double dy);
