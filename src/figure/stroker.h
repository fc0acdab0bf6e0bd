/* Strokes polylines straight into an image. Cairo's general scan converter takes several times as
 * long over the spirals that portraits are full of. */
#pragma once

#include "figure/pixels.h"

typedef struct SxStroker SxStroker;

SxStroker *sx_stroker_new(const SxPixels *pixels);
void sx_stroker_free(SxStroker *self);

/* With round joins and flat ends. FALSE, with nothing drawn, unless @path is one open polyline. */
gboolean sx_stroker_stroke(SxStroker *self, const cairo_path_t *path, SxStroke line);
