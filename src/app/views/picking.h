/* What lies under the pointer. Points are on @view, which has the portrait's axes. */
#pragma once

#include "figure/figure.h"

typedef struct {
    SxItem item;
    gboolean start; /* whether it is an orbit's starting point, which can be dragged */
} SxPick;

/* Points take precedence over curves, and cycles over the orbits that wind onto them. Hidden layers
 * are ignored. */
SxPick sx_picking_find(const SxPortrait *portrait, const SxPlane *view, SxPoint point);

/* When @item, an orbit or a cycle, first passes @point; NaN if it does not. */
double sx_picking_find_time(const SxPortrait *portrait, const SxPlane *view, SxItem item,
                            SxPoint point);

/* NULL unless @item is one of the portrait's orbits or cycles. */
SxOrbit *sx_picking_get_orbit(const SxPortrait *portrait, SxItem item);

/* FALSE beyond the orbit's ends; an unstable cycle's times are negative. @logs may be NULL. */
gboolean sx_picking_state_at(const SxPortrait *portrait, SxItem item, double time, double *state,
                             double *logs);

/* The finding @steps after @item, going round equilibria, cycles and orbits. */
SxItem sx_picking_step(const SxPortrait *portrait, SxItem item, int steps);
