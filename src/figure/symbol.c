#include "figure/symbol.h"

SxStyle
sx_symbol_style(const SxPortrait *portrait, SxItem item, const SxTheme *theme)
{
    if (item.kind == SX_ITEM_ORBIT && item.index < sx_count(portrait->trajectories))
        return sx_style_sample_of_orbit(sx_style_trajectory(theme, portrait, item.index), portrait);
    if (item.kind == SX_ITEM_EQUILIBRIUM && item.index < sx_count(portrait->equilibria)) {
        const SxEquilibrium *equilibrium = portrait->equilibria->pdata[item.index];
        return sx_style_equilibrium(theme, equilibrium->type);
    }
    if (item.kind == SX_ITEM_CYCLE && item.index < sx_count(portrait->cycles)) {
        const SxCycle *cycle = portrait->cycles->pdata[item.index];
        return sx_style_sample_of_orbit(sx_style_customize(sx_style_cycle(theme, cycle->stable),
                                                           portrait, SX_LAYER_CYCLES, cycle->stable,
                                                           theme),
                                        portrait);
    }
    return (SxStyle){0};
}

void
sx_symbol_draw(cairo_t *cr, const SxPortrait *portrait, SxItem item, const SxTheme *theme,
               double width, double height)
{
    g_autoptr(SxCanvas) canvas = sx_canvas_new_cairo(cr);
    SxStyle style = sx_symbol_style(portrait, item, theme);
    SxTheme on_list = *theme;

    /* A list has its own background, on which the marker's rim would show. */
    if (style.marker != SX_MARKER_BAND)
        on_list.paper.alpha = 0;
    sx_style_draw_sample(&style, canvas, (SxRect){0, 0, width, height}, &on_list);
}
