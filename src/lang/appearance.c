#include "lang/appearance.h"

#include <string.h>

const char *
sx_plot_name(SxPlot plot)
{
    static const char *const names[] = {
        [SX_PLOT_PHASE] = "phase",
        [SX_PLOT_TIME] = "time",
        [SX_PLOT_BIFURCATION] = "bifurcation",
        [SX_PLOT_REGIMES] = "regimes",
        [SX_PLOT_SURVIVAL] = "survival",
        [SX_PLOT_RETURNS] = "returns",
        [SX_PLOT_PROFILE] = "profile",
        [SX_PLOT_GRAPH] = "graph",
        [SX_PLOT_SHEET] = "panels",
        [SX_PLOT_SPACE] = "phase",
    };

    return names[plot];
}

const char *
sx_dash_name(SxDash dash)
{
    static const char *const names[SX_N_DASHES] = {NULL, "solid", "dashed", "dotted"};

    return names[dash];
}

const char *
sx_legend_place_name(SxLegendPlace place)
{
    static const char *const names[SX_N_LEGEND_PLACES] = {
        NULL, "below", "right", "top left", "top right", "bottom left", "bottom right"};

    return names[place];
}

const char *
sx_style_item_name(SxLayer layer)
{
    static const char *const names[SX_N_LAYERS] = {
        [SX_LAYER_ORBITS] = "orbit",   [SX_LAYER_GRAPH] = "graph",  [SX_LAYER_CONTOURS] = "contour",
        [SX_LAYER_REGIONS] = "region", [SX_LAYER_BASINS] = "basin",
    };

    return names[layer];
}

gboolean
sx_rgb_parse(const char *text, guint32 *rgb)
{
    static const struct {
        const char *name;
        guint32 rgb;
    } colors[] = {
        {"black", 0x000000},  {"grey", 0x808080},   {"gray", 0x808080},  {"red", 0xd92b1f},
        {"orange", 0xe8901c}, {"yellow", 0xe0b400}, {"green", 0x00875f}, {"blue", 0x2b83c6},
        {"violet", 0x7654b8}, {"purple", 0x7654b8}, {"pink", 0xd877b8},  {"brown", 0x8a5a36},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(colors); i++) {
        if (g_str_equal(text, colors[i].name)) {
            *rgb = colors[i].rgb;
            return TRUE;
        }
    }
    if (text[0] != '#' || strlen(text) != 7 || strspn(text + 1, "0123456789abcdefABCDEF") != 6)
        return FALSE;
    *rgb = (guint32)g_ascii_strtoull(text + 1, NULL, 16);
    return TRUE;
}
