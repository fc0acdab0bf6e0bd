/* The colours of a figure. */
#pragma once

#include <glib.h>

#define SX_THEME_N_VARIABLES 8
#define SX_THEME_N_ORBITS 4
#define SX_THEME_N_REGIONS 3
#define SX_THEME_N_CLASSES 10
#define SX_THEME_N_STOPS 5
#define SX_THEME_N_DATA 3
#define SX_THEME_N_STATES 6

typedef struct {
    double red;
    double green;
    double blue;
    double alpha;
} SxColor;

static inline gboolean
sx_color_equal(SxColor a, SxColor b)
{
    return a.red == b.red && a.green == b.green && a.blue == b.blue && a.alpha == b.alpha;
}

typedef struct {
    SxColor paper; /* the background */
    SxColor ink;
    SxColor faint_ink;
    SxColor field;
    SxColor cycle;
    SxColor stable_manifold;
    SxColor unstable_manifold;
    SxColor contour;
    SxColor highlight;
    SxColor alert; /* for leaks from a region, and the accurate orbit beside a fixed scheme's */
    SxColor sliding;
    SxColor attracting_set;
    SxColor cloud;
    SxColor signs[2][2]; /* for each kind of candidate: where it is negative, and positive */
    SxColor variables[SX_THEME_N_VARIABLES];
    SxColor orbits[SX_THEME_N_ORBITS];
    SxColor regions[SX_THEME_N_REGIONS];
    SxColor classes[SX_THEME_N_CLASSES]; /* of basins and regimes, which show as tints of these */
    SxColor data[SX_THEME_N_DATA];
    SxColor overlays[SX_THEME_N_DATA];
    SxColor states[SX_THEME_N_STATES]; /* of an environment */
    SxColor ramp[SX_THEME_N_STOPS];
    gboolean monochrome; /* so that dashes must tell variables apart */
} SxTheme;

const SxTheme *sx_theme_get(gboolean dark);
const SxTheme *sx_theme_get_monochrome(void);

/* A user's colour, which in print without colour is a grey of the same lightness. */
SxColor sx_theme_adopt(const SxTheme *self, guint32 rgb);

SxColor sx_theme_orbit_color(const SxTheme *self, guint orbit);
SxColor sx_theme_variable_color(const SxTheme *self, guint variable);
SxColor sx_theme_state_color(const SxTheme *self, guint state);

/* A scale from 0 to 1 that stands out ever more from the paper. */
SxColor sx_theme_ramp(const SxTheme *self, double share);

/* The same for a density: clear at 0, and never so strong as to hide a line. */
SxColor sx_theme_heat(const SxTheme *self, double share);

SxColor sx_color_fade(SxColor color, double opacity);

/* As @color would look on the paper at @opacity, but opaque, so that overlaps do not add up. */
SxColor sx_theme_tint(const SxTheme *self, SxColor color, double opacity);

/* Clear for an @emphasis of 0, and strongest for 1. */
SxColor sx_theme_glow(const SxTheme *self, double emphasis);

/* As a pixel of a Cairo image: ARGB, multiplied by its alpha. */
guint32 sx_color_pack(SxColor color);

/* Between two such pixels, all channels at once. @share, of @b, is out of 256. */
static inline guint32
sx_packed_mix(guint32 a, guint32 b, guint32 share)
{
    const guint32 mask = 0x00ff00ff;
    const guint32 half = 0x00800080;
    guint32 even = ((a & mask) << 8) + ((b & mask) - (a & mask)) * share + half;
    guint32 odd = (a & ~mask) + ((b >> 8 & mask) - (a >> 8 & mask)) * share + half;

    return (even >> 8 & mask) | (odd & ~mask);
}
