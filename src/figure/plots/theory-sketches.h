/* Small plots of results that have no place on the plane. */
#pragma once

#include "analysis/noise/first-passage.h"
#include "analysis/theory/jacobian.h"
#include "analysis/theory/modes.h"
#include "analysis/theory/reproduction.h"
#include "figure/plots/sketch.h"

#define SX_SENSITIVITY_ROW_HEIGHT 16

/* The trace–determinant plane. For a map it has the triangle of stability. */
void sx_sketch_trace_determinant(const SxSketch *sketch, SxInvariants invariants, gboolean of_map);

/* The growth rate of each mode. */
void sx_sketch_dispersion(const SxSketch *sketch, const SxDispersion *dispersion);

void sx_sketch_histogram(const SxSketch *sketch, const SxPassageSummary *times);

/* A bar for each of the parameters that matter most; the first function counts them. */
guint sx_sketch_count_sensitivities(const SxReproduction *reproduction);
void sx_sketch_sensitivities(const SxSketch *sketch, const SxReproduction *reproduction);
