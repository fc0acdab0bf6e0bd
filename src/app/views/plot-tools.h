/* What every plot offers for a figure: notes that can be dragged, styles, and a place on the sheet.
 *
 * Actions, on the host:
 *   plot.add-note, plot.edit-note, plot.remove-note, plot.style: at the place of the menu
 *   plot.add-to-figure
 */
#pragma once

#include "app/views/plot-widget.h"

#define SX_TYPE_PLOT_TOOLS (sx_plot_tools_get_type())
G_DECLARE_FINAL_TYPE(SxPlotTools, sx_plot_tools, SX, PLOT_TOOLS, GObject)

/* @host holds @widget, which shows @plot, and keeps the tools alive. */
SxPlotTools *sx_plot_tools_attach(GtkWidget *host, SxPlotWidget *widget, SxSession *session,
                                  SxPlot plot);

/* The items for a context menu. Call the second before that opens at a place of the plot. */
GMenuModel *sx_plot_tools_new_menu(void);
void sx_plot_tools_point_at(SxPlotTools *self, SxPoint place);
