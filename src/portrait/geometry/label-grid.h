/* A label at each node of a grid over the plane, refined adaptively near the borders between
 * labels. */
#pragma once

#include "portrait/plane/plane.h"

typedef guint16 SxLabel;
typedef void (*SxLabelFunc)(const SxPoint *points, guint count, SxLabel *labels, gpointer data);

typedef struct SxLabelGrid SxLabelGrid;

/* The coarsest grid on @plane, which must be usable; or given @coarser, one twice as fine, for
 * which @function is asked only near the borders between labels. */
SxLabelGrid *sx_label_grid_new(const SxPlane *plane, const SxLabelGrid *coarser,
                               SxLabelFunc function, gpointer data);
void sx_label_grid_free(SxLabelGrid *self);

/* From 0 to 1, which it is when a finer grid would not show more or would cost too much. */
double sx_label_grid_get_progress(const SxLabelGrid *self);

/* Adds to @shares[label] that label's share of the plane. */
void sx_label_grid_measure(const SxLabelGrid *self, double *shares);

/* Closed curves round the nodes whose label is chosen, as from sx_trace_outline(). */
GPtrArray *sx_label_grid_outline(const SxLabelGrid *self, const gboolean *chosen);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxLabelGrid, sx_label_grid_free)
