/* The drag that the window's benchmarks share: a slider going to and fro through a bifurcation. */
#pragma once

#include "portrait/plane/plane.h"

#define SX_DRAG_WIDTH 1200
#define SX_DRAG_HEIGHT 900
#define SX_DRAG_MOVES 100 /* from one end of the range to the other */

typedef struct {
    const char *model; /* in the gallery */
    const char *parameter;
    SxRange range;
    gboolean keeps_orbits; /* its own, which are long; else twenty are placed */
} SxDrag;

/* NULL beyond the last, or for a model that has none. */
const SxDrag *sx_drag_get(guint index);
const SxDrag *sx_drag_find(const char *model);

double sx_drag_value(const SxDrag *self, guint move);

/* The text of @document with twenty orbits, spread over @plane, in place of its own. */
char *sx_drag_place_orbits(const SxDrag *self, const SxDocument *document, const SxPlane *plane);

/* Prints the median and the 95th percentile of @milliseconds, a GArray of double. */
void sx_drag_print(const char *name, GArray *milliseconds);
