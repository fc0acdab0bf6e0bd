/* Areas of a plane, and stretches of curves on it. */
#pragma once

#include "portrait/results.h"

/* Takes @outline, which runs just outside @plane where it is not the area's own edge. */
SxRegionShape sx_shape_from_outline(GPtrArray *outline, const SxPlane *plane);
void sx_shape_clear(SxRegionShape *self);
void sx_shape_free(SxRegionShape *self);

/* The kind of a curve at @point, where @across is a step of one pixel at right angles to it. */
typedef guint (*SxKindFunc)(SxPoint point, SxPoint across, gpointer data);

/* Cuts @curves where their kind changes, and adds each stretch to the curves @sorted[kind].
 * Stretches of a kind from @n_kinds up are dropped. */
void sx_curves_sort(const GPtrArray *curves, const SxPlane *plane, SxKindFunc kind_at,
                    gpointer data, GPtrArray *const *sorted, guint n_kinds);
