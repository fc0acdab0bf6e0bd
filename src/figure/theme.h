/* The colours of a figure. */
#pragma once

#include <glib.h>

#define SX_THEME_N_VARIABLES 8
#define SX_THEME_N_ORBITS 4
#define SX_THEME_N_REGIONS 3

typedef struct {
    double red;
    double green;
    double blue;
    double alpha;
} SxColor;

typedef struct {
    SxColor paper;
    SxColor ink;
    SxColor faint_ink;
    SxColor field;
    SxColor cycle;
    SxColor stable_manifold;
    SxColor unstable_manifold;
    SxColor contour;
    SxColor highlight;
    SxColor variables[SX_THEME_N_VARIABLES];
    SxColor orbits[SX_THEME_N_ORBITS];
    SxColor regions[SX_THEME_N_REGIONS];
} SxTheme;

const SxTheme *sx_theme_get(gboolean dark);
SxColor sx_theme_orbit_color(const SxTheme *self, guint orbit);
SxColor sx_theme_variable_color(const SxTheme *self, guint variable);

SxColor sx_color_fade(SxColor color, double opacity);

/* As @color would look on the paper at @opacity, but opaque, so that overlaps do not add up. */
SxColor sx_theme_tint(const SxTheme *self, SxColor color, double opacity);
