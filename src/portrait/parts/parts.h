/* The parts that only the table in parts.c calls. Each group has a file of its own, here or in
 * noise/. */
#pragma once

#include "portrait/part.h"

/* areas.c: an SxRegionShape for each of the document's regions. Leaks are marked only if the
 * projection has a field. */
GPtrArray *sx_regions_trace(SxProjection *projection, GCancellable *cancellable);

/* Where one output of @formula, for a Lyapunov or Dulac candidate, is negative and positive. */
SxSigns *sx_signs_trace(SxProjection *projection, SxFormula formula, guint output,
                        GCancellable *cancellable);
void sx_signs_free(SxSigns *self);

/* switch-lines.c: the SxSwitchLines on which a model switches, resets or goes extinct. */
gpointer sx_switch_lines_compute(SxPartJob *job);
void sx_switch_lines_free(SxSwitchLines *self);

/* critical.c: the SxCriticalCurve of a slow–fast model; NULL unless the model has two variables
 * and the projection is complete. */
gpointer sx_critical_curve_compute(SxPartJob *job);
void sx_critical_curve_free(SxCriticalCurve *self);

/* fit.c */
gboolean sx_fit_part_applies(const SxSystem *system);
gboolean sx_fit_part_same_input(const SxDocument *a, const SxDocument *b);
gpointer sx_fit_part_compute(SxPartJob *job);
void sx_fit_part_free(SxFitPart *self);

/* phase-line.c: returns SxPhaseLineSegment; NULL unless the plane shows the one variable of an
 * autonomous model against time. */
gpointer sx_phase_line_compute(SxPartJob *job);

/* graphs.c: the curves of a map and of those of its iterates that are shown; NULL unless the plane
 * is that of a cobweb. */
gpointer sx_graphs_compute(SxPartJob *job);

/* comparisons.c: an SxCompared for each ghost and overlay. Orbits of the earlier result are reused
 * where they still hold. */
gpointer sx_comparisons_compute(SxPartJob *job);

/* sections.c: the SxSectionMap of the Poincaré section, and that of the stroboscopic map. The first
 * is NULL if there is neither a `section` nor an orbit to suggest one. */
gpointer sx_sections_cut(SxPartJob *job);
gpointer sx_sections_strobe(SxPartJob *job);
void sx_section_free(SxSectionMap *self);
gboolean sx_sections_same_input(const SxDocument *a, const SxDocument *b);

/* basins.c: an SxBasinMap, finer each round; NULL if starts have no place on the plane. */
gpointer sx_basins_compute(SxPartJob *job);
void sx_basin_map_free(SxBasinMap *self);

/* attracting-set.c: an SxAttractingSet, finer each round. */
gpointer sx_attracting_set_compute(SxPartJob *job);
void sx_attracting_set_free(SxAttractingSet *self);

/* cycle-family.c: the SxDiagram that the document asks for, or NULL if there is no parameter. Its
 * cycles are drawn as SxFamilyMember. */
gpointer sx_cycle_family_compute(SxPartJob *job);
gboolean sx_cycle_family_holds_for(gconstpointer diagram, SxSystem *system);
GPtrArray *sx_cycle_family_draw(gconstpointer diagram, SxProjection *projection);

/* environments.c: an SxEnvironment for each state of a switching environment. */
gpointer sx_environments_compute(SxPartJob *job);

/* reachable-set.c: an SxRegionShape; NULL unless the projection is complete. It applies if the
 * model is planar and autonomous, with no noise but the switching. */
gpointer sx_reachable_set_compute(SxPartJob *job);
gboolean sx_reachable_set_applies(const SxSystem *system);

/* spread.c: an SxSpread, of more paths each round; NULL if the paths cannot be run. */
gpointer sx_spread_compute(SxPartJob *job);
void sx_spread_free(SxSpread *self);
gboolean sx_spread_same_input(const SxDocument *a, const SxDocument *b);

/* density.c: an SxDensity, sharper each round; NULL if the paths cannot be run or shown. */
gpointer sx_density_compute(SxPartJob *job);
void sx_density_free(SxDensity *self);

/* risk.c: an SxRisk, of more paths each round, and SxInvasion, more precise each round. */
gpointer sx_risk_compute(SxPartJob *job);
void sx_risk_free(SxRisk *self);
gboolean sx_risk_same_input(const SxDocument *a, const SxDocument *b);
gpointer sx_risk_invasions(SxPartJob *job);
gboolean sx_risk_has_invasions(const SxSystem *system);
