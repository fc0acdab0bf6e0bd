/* A grid of colours over a rectangle of the plane: basins, regimes, densities. */
#pragma once

#include "figure/page/frame.h"

typedef struct {
    SxRange x; /* the outer edges, in plotted units */
    SxRange y;
    guint columns;
    guint rows;

    /* Classes meet at crisp, rounded borders. Otherwise the colours run into each other. */
    gboolean classes;
    const GPtrArray *borders; /* curves that classes do not reach across; or NULL */
    guint32 colors[];         /* from sx_color_pack(), row after row from the lowest y */
} SxCells;

/* All clear. Free it with g_free(). */
SxCells *sx_cells_new(SxRange x, SxRange y, guint columns, guint rows, gboolean classes);

/* The same, with a cell for each pixel that the frame will have on @canvas. */
SxCells *sx_cells_new_for_pixels(const SxCanvas *canvas, const SxFrame *frame);

/* Draws the part that is in the frame, as one image. */
void sx_cells_draw(const SxCells *self, SxCanvas *canvas, const SxFrame *frame);
