/* The values behind the graphs of a document's functions. */
#pragma once

#include "portrait/plane/plane.h"

/* The horizontal axis: the document's choice, or else the variable's range or the orbits' time. */
SxAxis sx_graph_plot_axis(SxSystem *system);

/* One of the formulas where the axis has the value @plotted. The other variables are held at the
 * first start, or else in the middle of their ranges. */
double sx_graph_plot_value(SxSystem *system, guint formula, double plotted);

/* As CSV, with a column for each formula. */
char *sx_graph_plot_tabulate(SxSystem *system);
