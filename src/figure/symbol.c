#include "figure/symbol.h"

#include "figure/layers/scene.h"

SxLook
sx_symbol_look(const SxPortrait *portrait, SxItem item, const SxTheme *theme)
{
    if (item.kind == SX_ITEM_ORBIT && item.index < sx_count(portrait->tracks))
        return sx_look_track(theme, portrait, item.index);
    if (item.kind == SX_ITEM_EQUILIBRIUM && item.index < sx_count(portrait->equilibria)) {
        const SxEquilibrium *equilibrium = portrait->equilibria->pdata[item.index];
        return sx_look_equilibrium(theme, equilibrium->type);
    }
    if (item.kind == SX_ITEM_CYCLE && item.index < sx_count(portrait->cycles)) {
        const SxCycle *cycle = portrait->cycles->pdata[item.index];
        return sx_look_cycle(theme, cycle->stable);
    }
    return (SxLook){0};
}

void
sx_symbol_draw(cairo_t *cr, const SxPortrait *portrait, SxItem item, const SxTheme *theme,
               double width, double height)
{
    g_autoptr(SxCanvas) canvas = sx_canvas_new_cairo(cr);
    SxLook look = sx_symbol_look(portrait, item, theme);
    SxTheme on_list = *theme;

    /* A list has a background of its own, on which a clearing would show. */
    if (look.marker != SX_MARKER_BAND)
        on_list.paper.alpha = 0;
    sx_look_draw_sample(&look, canvas, (SxRect){0, 0, width, height}, &on_list);
}
