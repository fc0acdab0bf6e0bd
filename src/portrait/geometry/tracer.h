/* Traces the level curves of a function on a plane. A tracer belongs to one thread. */
#pragma once

#include "portrait/geometry/roots.h"

#include <gio/gio.h>

typedef struct SxTracer SxTracer;

/* Samples the function, whose points are in plotted units, on @plane, which must be usable. */
SxTracer *sx_tracer_new(const SxPlane *plane, const SxRootSearch *search,
                        GCancellable *cancellable);
void sx_tracer_free(SxTracer *self);

/* The curves on which the function equals @level, to a tenth of a pixel. They reach a few pixels
 * beyond the plane, and a closed one ends on its first point. None if they are too many to see. */
GPtrArray *sx_tracer_trace(SxTracer *self, double level);

/* Closed curves round the part of @plane where the function is at least 0, by the even-odd rule.
 * Where they are not its own edge they run just outside the plane. */
GPtrArray *sx_trace_outline(const SxPlane *plane, SxScalarFunc function, gpointer data,
                            GCancellable *cancellable);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxTracer, sx_tracer_free)
