/* Strokes polylines straight into an image. Cairo's general scan converter takes several times as
 * long over the spirals that portraits are full of. */
#pragma once

#include "figure/canvas/pixels.h"

/* With round joins and flat ends. FALSE, with nothing drawn, unless @path is one open polyline. */
gboolean sx_line_rasterizer_stroke(const SxPixels *pixels, const cairo_path_t *path, SxStroke line);
