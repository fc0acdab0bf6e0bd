/* Finds every equilibrium in a box by interval arithmetic, and so proves that there is no other. */
#pragma once

#include "analysis/domain.h"
#include "numerics/interval.h"

/* The widest range that a proof tries, for a variable whose roots reach to @size. */
SxRange sx_proof_range(const SxDomain *domain, double size);

/* Returns whether the proof is complete. @sizes, for each variable, are those of the largest roots
 * that are known. With @cannot_complete, as where a singular root is known, it looks briefly.
 *
 * @roots gets an SxInterval for every variable of each root; all are regular and distinct.
 * @covered gets the box that a complete proof covers, or else all that was searched. */
gboolean sx_proof_run(const SxSearch *search, const SxDomain *domain, const double *sizes,
                      gboolean cannot_complete, GPtrArray *roots, SxRange *covered);
