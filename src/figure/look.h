/* How each kind of thing is drawn, alike on the plot, in the legend and in lists. */
#pragma once

#include "figure/marker.h"
#include "figure/page/frame.h"
#include "portrait/portrait.h"

/* Enough to tell, and too little to flicker while results come and go during a drag. */
#define SX_STALE_OPACITY 0.72

/* Any of the parts may be missing: zero width, zero size, no marker, or a clear fill. */
typedef struct {
    SxStroke line;
    double arrowhead; /* its length */
    SxMarker marker;  /* in the line's colour */
    SxColor fill;
} SxLook;

gboolean sx_look_equal(const SxLook *a, const SxLook *b);

/* The number of a variable's colour: those on the axes of @plane have the first two. */
guint sx_look_variable_rank(const SxPlane *plane, guint n_variables, guint variable);

SxLook sx_look_nullcline(const SxTheme *theme, guint rank);
SxLook sx_look_contour(const SxTheme *theme);
SxLook sx_look_region(const SxTheme *theme, guint region);
SxLook sx_look_leak(const SxTheme *theme);
SxLook sx_look_sign(const SxTheme *theme, guint candidate, gboolean positive);
SxLook sx_look_carried_box(const SxTheme *theme);
SxLook sx_look_class(const SxTheme *theme, guint number);
SxLook sx_look_undecided(const SxTheme *theme);
SxLook sx_look_basin(const SxTheme *theme, const SxBasin *basin);
SxLook sx_look_persistence(const SxTheme *theme);
SxLook sx_look_switch(const SxTheme *theme);
SxLook sx_look_trigger(const SxTheme *theme);
SxLook sx_look_sliding(const SxTheme *theme, gboolean attracting);
SxLook sx_look_critical(const SxTheme *theme, guint rank, gboolean attracting);
SxLook sx_look_accurate(const SxTheme *theme);
SxLook sx_look_data(const SxTheme *theme, guint set);
SxLook sx_look_comparison(const SxTheme *theme, guint index, gboolean ghost, SxColor color);
SxLook sx_look_level(const SxTheme *theme, gboolean stable);
SxLook sx_look_failure(const SxTheme *theme);
SxLook sx_look_hit(const SxTheme *theme);
SxLook sx_look_fixed_point(const SxTheme *theme, gboolean stable);
SxLook sx_look_hits(const SxTheme *theme, const SxHits *hits);
SxLook sx_look_manifold(const SxTheme *theme, gboolean stable);
SxLook sx_look_cycle(const SxTheme *theme, gboolean stable);
SxLook sx_look_orbit(const SxTheme *theme, guint orbit, guint n_orbits);
SxLook sx_look_past(const SxTheme *theme, guint orbit, guint n_orbits);
SxLook sx_look_track(const SxTheme *theme, const SxPortrait *portrait, guint track);
SxLook sx_look_twin(const SxTheme *theme);
SxLook sx_look_reach(const SxTheme *theme);
SxLook sx_look_equilibrium(const SxTheme *theme, SxEquilibriumType type);

/* Drawn over a line of equilibria, this leaves the two edges of its band. */
SxStroke sx_look_band_core(const SxTheme *theme);

/* A sample in the middle of @rect. */
void sx_look_draw_sample(const SxLook *self, SxCanvas *canvas, SxRect rect, const SxTheme *theme);

/* The marker of @look at each of @points, SxPoint in plotted units, that is in view. */
void sx_markers_draw(SxCanvas *canvas, const SxFrame *frame, const GArray *points, SxLook look,
                     const SxTheme *theme);
