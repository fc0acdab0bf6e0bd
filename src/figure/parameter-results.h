/* The results of the plots that need no portrait: a bifurcation diagram, a regime map, or a return
 * map. */
#pragma once

#include "analysis/bifurcations/bifurcation-set.h"
#include "analysis/bifurcations/orbit-diagram.h"
#include "analysis/bifurcations/regimes/regions.h"
#include "analysis/cycles/returns.h"

/* Any of them may be NULL. */
typedef struct {
    SxDiagram *diagram;
    SxRegimeMap *regimes;
    SxBifurcationSet *loci; /* the bifurcation curves, drawn on a map of the same parameters */
    gboolean outdated;      /* they are for other equations or values, so the map is dimmed */
    SxOrbitDiagram *orbits; /* drawn on a diagram of the same parameter and coordinate */
    SxRegions *regions;     /* into which those curves cut the map */
    SxReturns *returns;
} SxParameterResults;

/* A copy with references of its own, which sx_parameter_results_clear() drops. */
SxParameterResults sx_parameter_results_copy(SxParameterResults self);
void sx_parameter_results_clear(SxParameterResults *self);

gboolean sx_parameter_results_equal(SxParameterResults a, SxParameterResults b);

/* Computes the curves and the regions of the regime map, unless they are all there. They are NULL
 * if cancelled. */
void sx_parameter_results_add_loci(SxParameterResults *self, GCancellable *cancellable);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SxParameterResults, sx_parameter_results_clear)
