/* Values under the pointer, as Pango markup. */
#pragma once

#include "figure/figure.h"

/* "x = 0.35   y = 1.2", with as many digits as tell neighbouring pixels apart. */
char *sx_readout_point(const SxDocument *document, const SxPlane *axes, SxPoint point);

/* The time, and the state then of @item if that is an orbit or a cycle. */
char *sx_readout_moment(const SxPortrait *portrait, SxItem item, double time);
