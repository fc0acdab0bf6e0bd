/* The layers of a phase plot. phase-plot.c lists them in the order of drawing. */
#pragma once

#include "figure/layers/scene.h"

/* field.c: what is read off the equations at each point. */
extern const SxLayerPainter sx_arrows_painter;
extern const SxLayerPainter sx_streamlines_painter;
extern const SxLayerPainter sx_contours_painter;
extern const SxLayerPainter sx_nullclines_painter;
extern const SxLayerPainter sx_critical_painter;
extern const SxLayerPainter sx_switches_painter;

/* graphs.c */
extern const SxLayerPainter sx_graph_painter;
extern const SxLayerPainter sx_second_painter;
extern const SxLayerPainter sx_third_painter;
extern const SxLayerPainter sx_fourth_painter;

/* sets.c: what is shaded. */
extern const SxLayerPainter sx_regions_painter;
extern const SxLayerPainter sx_candidates_painter;
extern const SxLayerPainter sx_attracting_set_painter;

/* orbits.c */
extern const SxLayerPainter sx_past_painter;
extern const SxLayerPainter sx_manifolds_painter;
extern const SxLayerPainter sx_orbits_painter;
extern const SxLayerPainter sx_twins_painter;
extern const SxLayerPainter sx_accurate_painter;
extern const SxLayerPainter sx_cycles_painter;

/* equilibria.c. The phase line of one variable stands this far right of the frame. */
#define SX_PHASE_LINE_GUTTER 22.0
extern const SxLayerPainter sx_equilibria_painter;

/* basins.c */
extern const SxLayerPainter sx_basins_painter;
extern const SxLayerPainter sx_persistence_painter;

/* family.c */
extern const SxLayerPainter sx_family_painter;

/* observations.c */
extern const SxLayerPainter sx_data_painter;

/* sections.c */
extern const SxLayerPainter sx_section_painter;
extern const SxLayerPainter sx_strobe_painter;

/* comparisons.c */
extern const SxLayerPainter sx_comparisons_painter;

/* cloud.c and bands.c */
extern const SxLayerPainter sx_cloud_painter;
extern const SxLayerPainter sx_bands_painter;

/* density.c. Its marginals take this much room above the frame and at its right. */
#define SX_MARGINAL_GUTTER 36.0
extern const SxLayerPainter sx_density_painter;

/* environment.c. The states' nullclines take the place of the portrait's own. */
extern const SxLayerPainter sx_reachable_set_painter;
void sx_environments_draw_nullclines(SxScene *scene);
void sx_environments_describe_nullclines(const SxScene *scene, SxLegend *legend);
