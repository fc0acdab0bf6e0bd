/* Points that are joined in pairs, and read off as curves. */
#pragma once

#include "portrait/plane/plane.h"

/* Free it with g_array_unref(). Its length is the number of points. */
GArray *sx_mesh_new(void);

guint sx_mesh_add(GArray *mesh, SxPoint pixel);
SxPoint sx_mesh_get(const GArray *mesh, guint index);

/* No point may be joined more than twice. */
void sx_mesh_join(GArray *mesh, guint a, guint b);

/* Joins each loose end to the nearest other within @reach. FALSE if there are too many. */
gboolean sx_mesh_join_ends(GArray *mesh, double reach);

/* The curves, in the plotted units of @plane. */
GPtrArray *sx_mesh_curves(const GArray *mesh, const SxPlane *plane);
