/* A label at each node of a grid over the plane, found coarse to fine. */
#pragma once

#include "portrait/plane/plane.h"

typedef guint16 SxLabel;
typedef void (*SxLabelFunc)(const SxPoint *points, guint count, SxLabel *labels, gpointer data);

typedef struct SxMosaic SxMosaic;

/* The coarsest grid on @plane, which must be usable; or given @coarser, one twice as fine, for
 * which @function is asked only near the borders between labels. */
SxMosaic *sx_mosaic_new(const SxPlane *plane, const SxMosaic *coarser, SxLabelFunc function,
                        gpointer data);
void sx_mosaic_free(SxMosaic *self);

/* From 0 to 1, which it is when a finer grid would not show more or would cost too much. */
double sx_mosaic_get_progress(const SxMosaic *self);

/* Adds to @shares[label] that label's share of the plane. */
void sx_mosaic_measure(const SxMosaic *self, double *shares);

/* Closed curves round the nodes whose label is chosen, as from sx_trace_outline(). */
GPtrArray *sx_mosaic_outline(const SxMosaic *self, const gboolean *chosen);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxMosaic, sx_mosaic_free)
