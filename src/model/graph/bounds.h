/* What can be proved about an expression from ranges for its inputs. */
#pragma once

#include "base/range.h"
#include "model/graph/graph.h"

/* Coarse interval arithmetic over @order, as sx_graph_reach() gives it. Returns a range for each
 * of those nodes, by id; NaN where it is infinite or undefined throughout. It proves zeros and
 * signs, and misses those that rest on cancellation between unknowns. x ln x counts as 0 at 0. */
SxRange *sx_bounds_find(const SxGraph *graph, const GPtrArray *order, const SxRange *variables,
                        const SxRange *parameters);

gboolean sx_bounds_are_zero(SxRange bounds);
