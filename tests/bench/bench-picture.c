/* What each stage of a picture costs in the window's drag, by itself and without a window. */
#include "base/setup.h"
#include "bench.h"
#include "drag.h"
#include "figure/figure.h"
#include "figure/page/page-cache.h"
#include "lang/edit/edit.h"

#include <stdio.h>

#define PASSES 3

enum {
    QUICK,
    PAINT,
    SLOW,
    N_COSTS
};

static const char *const names[N_COSTS] = {"quick stage", "painting", "slow stage"};

typedef struct {
    cairo_surface_t *surface;
    SxPageCache *page_cache;
} Easel;

static void
paint(SxPortrait *portrait, Easel easel)
{
    cairo_t *cr = cairo_create(easel.surface);

    sx_figure_draw(&(SxFigure){SX_PLOT_PHASE, portrait, sx_theme_get(FALSE), SX_DRAG_WIDTH,
                               SX_DRAG_HEIGHT, .page_cache = easel.page_cache},
                   cr, NULL);
    cairo_destroy(cr);
}

/* Returns the portrait that the next move starts from, and the milliseconds in @costs. */
static SxPortrait *
make_move(SxPortrait *before, SxSystem *system, Easel easel, double costs[N_COSTS])
{
    double times[N_COSTS + 1] = {sx_bench_cpu_clock()};
    g_autoptr(SxPortrait) blank = sx_portrait_new(system, &before->plane, 0, before);
    g_autoptr(SxPortrait) quick = sx_portrait_refine(blank, SX_STAGE_QUICK, NULL);

    times[QUICK + 1] = sx_bench_cpu_clock();
    paint(quick, easel);
    times[PAINT + 1] = sx_bench_cpu_clock();

    SxPortrait *slow = sx_portrait_refine(quick, SX_STAGE_SLOW, NULL);
    times[SLOW + 1] = sx_bench_cpu_clock();
    for (guint k = 0; k < N_COSTS; k++)
        costs[k] = 1000 * (times[k + 1] - times[k]);
    return slow;
}

static void
run_drag(const SxDrag *drag, Easel easel)
{
    g_autoptr(SxSystem) model = sx_test_gallery_system(drag->model, NULL);
    SxRect area = sx_figure_plot_area(model, SX_DRAG_WIDTH, SX_DRAG_HEIGHT, FALSE);
    SxPlane plane = sx_plane_from_document(model, area.width, area.height);
    g_autofree char *text = sx_drag_place_orbits(drag, sx_document_of(model), &plane);
    g_autoptr(SxDocument) document = sx_document_parse(text, NULL);
    g_autoptr(SxPortrait) portrait = sx_portrait_new(model, &plane, 0, NULL);
    guint parameter = sx_document_find_parameter(document, drag->parameter);
    double least[N_COSTS][SX_DRAG_MOVES];

    for (guint turn = 0; turn < PASSES * SX_DRAG_MOVES; turn++) {
        guint move = turn % SX_DRAG_MOVES;
        g_autofree char *moved =
            sx_edit_set_parameter(document, parameter, sx_drag_value(drag, move));
        g_autoptr(SxSystem) system = sx_test_system(moved);
        g_autoptr(SxPortrait) before = portrait;
        double costs[N_COSTS];

        portrait = make_move(before, system, easel, costs);
        for (guint k = 0; k < N_COSTS; k++)
            least[k][move] = turn == move ? costs[k] : MIN(least[k][move], costs[k]);
    }
    sx_bench_heading(drag->model);
    for (guint k = 0; k < N_COSTS; k++) {
        g_autoptr(GArray) costs = g_array_new(FALSE, FALSE, sizeof(double));
        sx_drag_print(names[k], g_array_append_vals(costs, least[k], SX_DRAG_MOVES));
    }
}

int
main(int argc, char **argv)
{
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, SX_DRAG_WIDTH, SX_DRAG_HEIGHT);
    g_autoptr(SxPageCache) page_cache = sx_page_cache_new();

    sx_process_setup();
    for (guint i = 0; sx_drag_get(i); i++) {
        if (argc < 2 || g_str_equal(argv[1], sx_drag_get(i)->model))
            run_drag(sx_drag_get(i), (Easel){surface, page_cache});
    }
    cairo_surface_destroy(surface);
    return 0;
}
