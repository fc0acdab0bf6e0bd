/* The line, marker and fill for each kind of object, shared by the plot, the legend and the
 * lists. */
#pragma once

#include "figure/marker.h"
#include "figure/page/frame.h"
#include "portrait/portrait.h"

/* Stale results are dimmed only slightly, or they would flicker during a drag. */
#define SX_STALE_OPACITY 0.72

/* Any of the parts may be missing: zero width, zero size, no marker, or a clear fill. */
typedef struct {
    SxStroke line;
    double arrowhead; /* its length */
    SxMarker marker;  /* in the line's colour */
    SxColor fill;
} SxStyle;

/* The styles that depend on the theme alone. */
typedef enum {
    SX_STYLE_CONTOUR,
    SX_STYLE_LEAK,
    SX_STYLE_ATTRACTING_SET,
    SX_STYLE_UNDECIDED,
    SX_STYLE_SWITCH,
    SX_STYLE_TRIGGER,
    SX_STYLE_ACCURATE,
    SX_STYLE_FAILURE, /* where a branch could not be followed further */
    SX_STYLE_HIT,
    SX_STYLE_NOISE_FREE,
    SX_STYLE_REACHABLE_SET,
} SxStyleName;

gboolean sx_style_equal(const SxStyle *a, const SxStyle *b);

/* The number of a variable's colour: those on the axes of @plane have the first two. */
guint sx_style_variable_rank(const SxPlane *plane, guint n_variables, guint variable);

SxStyle sx_style_get(const SxTheme *theme, SxStyleName name);

/* For lines that their colour does not tell apart. Rank 0 is solid. */
SxStroke sx_style_dash_by_rank(SxStroke line, guint rank);

/* A line in the colour of that rank; in black and white, with its dashes. */
SxStroke sx_style_variable_line(const SxTheme *theme, guint rank, double width);

/* The document's `style` statements for @layer, and over them those for its item @index. */
SxStyleRule sx_style_find_rule(const SxPortrait *portrait, SxLayer layer, int index);

/* Whether a `style` statement singles that item out. */
gboolean sx_style_is_own(const SxDocument *document, SxLayer layer, int index);

/* Applies sx_style_find_rule(). */
SxStyle sx_style_customize(SxStyle style, const SxPortrait *portrait, SxLayer layer, int index,
                           const SxTheme *theme);

/* Whether the items of @layer have styles of their own, so that its painter applies them itself. */
gboolean sx_layer_has_styled_items(SxLayer layer);

SxStyle sx_style_nullcline(const SxTheme *theme, guint rank);
SxStyle sx_style_region(const SxTheme *theme, const SxPortrait *portrait, guint region);
SxStyle sx_style_sign(const SxTheme *theme, guint candidate, gboolean positive);
SxStyle sx_style_class(const SxTheme *theme, guint number);
SxStyle sx_style_basin(const SxTheme *theme, const SxPortrait *portrait, const SxBasin *basin);
SxStyle sx_style_persistence(const SxTheme *theme);
SxStyle sx_style_sliding(const SxTheme *theme, gboolean attracting);
SxStyle sx_style_critical(const SxTheme *theme, guint rank, gboolean attracting);
SxStyle sx_style_data(const SxTheme *theme, guint set);
SxStyle sx_style_comparison(const SxTheme *theme, guint index, gboolean ghost, SxColor color);
SxStyle sx_style_level(const SxTheme *theme, gboolean stable);
SxStyle sx_style_fixed_point(const SxTheme *theme, gboolean stable);
SxStyle sx_style_hits(const SxTheme *theme, const SxSectionHits *hits);
SxStyle sx_style_manifold(const SxTheme *theme, gboolean stable);
SxStyle sx_style_cycle(const SxTheme *theme, gboolean stable);
SxStyle sx_style_orbit(const SxTheme *theme, guint orbit, guint n_orbits);
SxStyle sx_style_past(const SxTheme *theme, guint orbit, guint n_orbits);
SxStyle sx_style_trajectory(const SxTheme *theme, const SxPortrait *portrait, guint trajectory);
SxStyle sx_style_equilibrium(const SxTheme *theme, SxEquilibriumType type);

/* Of a sample path, which is pale over a density or a cloud. */
double sx_style_path_opacity(const SxDocument *document);

/* The scale of the density, and its colour at a @share of the peak. */
SxStyle sx_style_density(const SxTheme *theme, const SxPortrait *portrait);
SxColor sx_style_heat(const SxStyle *density, const SxTheme *theme, double share);

/* The sample of an orbit's or a cycle's @style: the same, or a dot if @portrait draws it as dots.
 */
SxStyle sx_style_sample_of_orbit(SxStyle style, const SxPortrait *portrait);

/* Drawn over a line of equilibria, this leaves the two edges of its band. */
SxStroke sx_style_band_core(const SxTheme *theme);

/* A sample in the middle of @rect. */
void sx_style_draw_sample(const SxStyle *self, SxCanvas *canvas, SxRect rect, const SxTheme *theme);

/* The marker of @style at each of @points, SxPoint in plotted units, that is in view. */
void sx_markers_draw(SxCanvas *canvas, const SxFrame *frame, const GArray *points, SxStyle style,
                     const SxTheme *theme);
