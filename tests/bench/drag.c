#include "drag.h"

#include "base/number.h"
#include "bench.h"
#include "lang/edit/edit.h"

#include <stdio.h>

#define ORBITS 20

static const SxDrag drags[] = {
    {"rosenzweig-macarthur", "K", {0.6, 1.2}}, {"canard", "delta", {0.6, 0.75}},
    {"leslie-gower-refuge", "b", {0.02, 0.3}}, {"leslie-gower-noise", "b", {0.02, 0.3}},
    {"henon", "a", {0.9, 1.4}, TRUE},          {"delayed-predator-prey", "tau", {0.2, 2}},
    {"lorenz", "rho", {20, 40}, TRUE},
};

const SxDrag *
sx_drag_get(guint index)
{
    return index < G_N_ELEMENTS(drags) ? &drags[index] : NULL;
}

const SxDrag *
sx_drag_find(const char *model)
{
    guint index = 0;

    while (sx_drag_get(index) && !g_str_equal(sx_drag_get(index)->model, model))
        index++;
    return sx_drag_get(index);
}

double
sx_drag_value(const SxDrag *self, guint move)
{
    double share = fabs(remainder((double)move / SX_DRAG_MOVES, 2));

    return sx_number_round(self->range.lo + share * (self->range.hi - self->range.lo), 1e-5);
}

char *
sx_drag_place_orbits(const SxDrag *self, const SxDocument *document, const SxPlane *plane)
{
    if (self->keeps_orbits)
        return g_strdup(document->text);

    g_autofree char *text = sx_edit_clear_orbits(document);
    g_autoptr(SxDocument) bare = sx_document_parse(text, NULL);
    SxPoint starts[ORBITS];

    for (guint i = 0; i < ORBITS; i++)
        starts[i] = sx_plane_from_pixel(plane, sx_plane_sample(plane, i + 1, ORBITS + 2));
    return sx_edit_add_orbits(bare, &starts[0].x, ORBITS);
}

void
sx_drag_print(const char *name, GArray *milliseconds)
{
    printf("  %-42s %.1f ms median, %.1f ms at 95%%\n", name, sx_bench_percentile(milliseconds, 50),
           sx_bench_percentile(milliseconds, 95));
}
