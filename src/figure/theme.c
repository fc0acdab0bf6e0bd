#include "figure/theme.h"

#include <math.h>

#define GLOW_TINT 0.5
#define HEAT_OPACITY 0.8

#define RGB(hex)                                                                                   \
    {                                                                                              \
        ((hex) >> 16) / 255.0, (((hex) >> 8) & 0xff) / 255.0, ((hex)&0xff) / 255.0, 1              \
    }

/* The first two variables, which colour the nullclines, are blue and orange: they differ in
 * lightness and along the one axis of hue that red-green colour blindness leaves. */
static const SxTheme light_theme = {
    .paper = RGB(0xffffff),
    .ink = RGB(0x1b1d21),
    .faint_ink = RGB(0x50555e),
    .field = RGB(0xbfc3c9),
    .cycle = RGB(0x14161a),
    .stable_manifold = RGB(0x00875f),
    .unstable_manifold = RGB(0xc2306f),
    .contour = RGB(0x9db4a8),
    .highlight = RGB(0xf6c930),
    .alert = RGB(0xd92b1f),
    .sliding = RGB(0xa98bdc),
    .attracting_set = RGB(0x1c9aa6),
    .cloud = RGB(0xb0378c),
    .signs = {{RGB(0x3d8fd6), RGB(0xe5604a)}, {RGB(0x2fa58a), RGB(0xd9a514)}},
    .variables = {RGB(0x2b83c6), RGB(0xe8901c), RGB(0x00875f), RGB(0xc2306f), RGB(0x7654b8),
                  RGB(0x8a5a36), RGB(0x3db5c4), RGB(0x6b7280)},
    .orbits = {RGB(0x465062), RGB(0x7458a6), RGB(0x8c6244), RGB(0x3a737c)},
    .regions = {RGB(0x7f9c3c), RGB(0x8f72c4), RGB(0xb98a54)},
    .classes = {RGB(0x3f97dc), RGB(0xf0b429), RGB(0xe2685c), RGB(0x45b08c), RGB(0x9a78d4),
                RGB(0xa9c23f), RGB(0xd877b8), RGB(0xb07d4a), RGB(0x35c0d0), RGB(0x5666c4)},
    .data = {RGB(0xa8321e), RGB(0x1d5c8f), RGB(0x5b7a1c)},
    .overlays = {RGB(0x0d9aa8), RGB(0x8a4fd0), RGB(0x9a6a12)},
    .states = {RGB(0x8347b8), RGB(0x23995a), RGB(0xd9822b), RGB(0x2b83c6), RGB(0xc2306f),
               RGB(0x8a5a36)},
    .ramp = {RGB(0x8cc84b), RGB(0x2aab84), RGB(0x277f9b), RGB(0x3d4f9a), RGB(0x4a1466)},
};

static const SxTheme dark_theme = {
    .paper = RGB(0x1e1e1e),
    .ink = RGB(0xecedef),
    .faint_ink = RGB(0xb0b4bb),
    .field = RGB(0x5b6068),
    .cycle = RGB(0xffffff),
    .stable_manifold = RGB(0x45cf9f),
    .unstable_manifold = RGB(0xf277ab),
    .contour = RGB(0x5d776b),
    .highlight = RGB(0xd9ae1c),
    .alert = RGB(0xff6b5e),
    .sliding = RGB(0x8565c4),
    .attracting_set = RGB(0x4fcbd6),
    .cloud = RGB(0xf08ad0),
    .signs = {{RGB(0x5aa9ee), RGB(0xf47c68)}, {RGB(0x4cc7aa), RGB(0xe8bb3a)}},
    .variables = {RGB(0x4a9fe3), RGB(0xf5a73b), RGB(0x45cf9f), RGB(0xf277ab), RGB(0xab90e8),
                  RGB(0xc79a73), RGB(0x7adbe6), RGB(0xa3a9b5)},
    .orbits = {RGB(0xb4bdcd), RGB(0xbba5e6), RGB(0xd1ad90), RGB(0x8cc2ca)},
    .regions = {RGB(0xa3c25c), RGB(0xab90e8), RGB(0xd6a873)},
    .classes = {RGB(0x4aa3ea), RGB(0xe8b53a), RGB(0xec7468), RGB(0x4fc19b), RGB(0xa888e0),
                RGB(0xb5cf4a), RGB(0xe285c3), RGB(0xc08e5a), RGB(0x45cfdf), RGB(0x7483e0)},
    .data = {RGB(0xff9478), RGB(0x8cc8f5), RGB(0xbcd96e)},
    .overlays = {RGB(0x4fd4e0), RGB(0xbf9cf5), RGB(0xe0b860)},
    .states = {RGB(0xbb8cf0), RGB(0x56d48e), RGB(0xf5a73b), RGB(0x4a9fe3), RGB(0xf277ab),
               RGB(0xc79a73)},
    .ramp = {RGB(0x7a5cc0), RGB(0x4a8fd0), RGB(0x35b9a8), RGB(0x8fd45c), RGB(0xf5e555)},
};

static const SxTheme monochrome_theme = {
    .paper = RGB(0xffffff),
    .ink = RGB(0x000000),
    .faint_ink = RGB(0x303030),
    .field = RGB(0xc4c4c4),
    .cycle = RGB(0x000000),
    .stable_manifold = RGB(0x000000),
    .unstable_manifold = RGB(0x000000),
    .contour = RGB(0xa8a8a8),
    .highlight = RGB(0x909090),
    .alert = RGB(0x000000),
    .sliding = RGB(0xa8a8a8),
    .attracting_set = RGB(0x707070),
    .cloud = RGB(0x404040),
    .signs = {{RGB(0xb0b0b0), RGB(0x202020)}, {RGB(0xb0b0b0), RGB(0x202020)}},
    .variables = {RGB(0x484848), RGB(0x484848), RGB(0x484848), RGB(0x484848), RGB(0x989898),
                  RGB(0x989898), RGB(0x989898), RGB(0x989898)},
    .orbits = {RGB(0x303030), RGB(0x303030), RGB(0x303030), RGB(0x303030)},
    .regions = {RGB(0x808080), RGB(0x202020), RGB(0xb0b0b0)},
    .classes = {RGB(0xd0d0d0), RGB(0x606060), RGB(0x000000), RGB(0xa0a0a0), RGB(0x303030),
                RGB(0xb8b8b8), RGB(0x484848), RGB(0x888888), RGB(0x181818), RGB(0xe8e8e8)},
    .data = {RGB(0x000000), RGB(0x000000), RGB(0x000000)},
    .overlays = {RGB(0x505050), RGB(0x505050), RGB(0x505050)},
    .states = {RGB(0x000000), RGB(0x989898), RGB(0x505050), RGB(0xc0c0c0), RGB(0x282828),
               RGB(0x787878)},
    .ramp = {RGB(0xc8c8c8), RGB(0x989898), RGB(0x686868), RGB(0x383838), RGB(0x000000)},
    .monochrome = TRUE,
};

const SxTheme *
sx_theme_get_monochrome(void)
{
    return &monochrome_theme;
}

SxColor
sx_theme_adopt(const SxTheme *self, guint32 rgb)
{
    SxColor color = RGB(rgb);
    double grey = 0.299 * color.red + 0.587 * color.green + 0.114 * color.blue;

    return self->monochrome ? (SxColor){grey, grey, grey, 1} : color;
}

const SxTheme *
sx_theme_get(gboolean dark)
{
    return dark ? &dark_theme : &light_theme;
}

SxColor
sx_theme_orbit_color(const SxTheme *self, guint orbit)
{
    return self->orbits[orbit % SX_THEME_N_ORBITS];
}

SxColor
sx_theme_variable_color(const SxTheme *self, guint variable)
{
    return self->variables[variable % SX_THEME_N_VARIABLES];
}

SxColor
sx_theme_state_color(const SxTheme *self, guint state)
{
    return self->states[state % SX_THEME_N_STATES];
}

SxColor
sx_color_fade(SxColor color, double opacity)
{
    color.alpha *= opacity;
    return color;
}

static SxColor
mix(SxColor a, SxColor b, double share)
{
    return (SxColor){a.red + share * (b.red - a.red), a.green + share * (b.green - a.green),
                     a.blue + share * (b.blue - a.blue), 1};
}

SxColor
sx_theme_tint(const SxTheme *self, SxColor color, double opacity)
{
    return mix(self->paper, color, opacity);
}

SxColor
sx_theme_ramp(const SxTheme *self, double share)
{
    double place = fmin(fmax(share, 0), 1) * (SX_THEME_N_STOPS - 1);
    int stop = MIN((int)place, SX_THEME_N_STOPS - 2);

    return mix(self->ramp[stop], self->ramp[stop + 1], place - stop);
}

SxColor
sx_theme_heat(const SxTheme *self, double share)
{
    return sx_color_fade(sx_theme_ramp(self, share), HEAT_OPACITY * sqrt(share));
}

SxColor
sx_theme_glow(const SxTheme *self, double emphasis)
{
    return emphasis > 0 ? sx_theme_tint(self, self->highlight, GLOW_TINT * emphasis) : (SxColor){0};
}

guint32
sx_color_pack(SxColor color)
{
    double scale = 255 * color.alpha;

    return (guint32)lround(scale) << 24 | (guint32)lround(scale * color.red) << 16 |
           (guint32)lround(scale * color.green) << 8 | (guint32)lround(scale * color.blue);
}
