/* Strokes long solid polylines straight into an image. Cairo's general scan converter takes
 * several times as long over the spirals that portraits are full of. */
#pragma once

#include "figure/canvas.h"

typedef struct SxStroker SxStroker;

/* NULL unless @cr paints plainly on a colour image: unclipped, and only scaled and moved. */
SxStroker *sx_stroker_new(cairo_t *cr);
void sx_stroker_free(SxStroker *self);

/* With round joins and flat ends. FALSE, with nothing drawn, if the stroke is not of its kind. */
gboolean sx_stroker_stroke(SxStroker *self, const cairo_path_t *path, SxStroke line);
