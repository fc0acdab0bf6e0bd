/* A graph of points with at most two edges each, which is read off as curves. */
#pragma once

#include "portrait/plane/plane.h"

/* Free it with g_array_unref(). Its length is the number of points. */
GArray *sx_point_graph_new(void);

guint sx_point_graph_add(GArray *graph, SxPoint pixel);
SxPoint sx_point_graph_get(const GArray *graph, guint index);

/* No point may be joined more than twice. */
void sx_point_graph_join(GArray *graph, guint a, guint b);

/* Joins each loose end to the nearest other within @reach. FALSE if there are too many. */
gboolean sx_point_graph_join_ends(GArray *graph, double reach);

/* The curves, in the plotted units of @plane. */
GPtrArray *sx_point_graph_curves(const GArray *graph, const SxPlane *plane);
