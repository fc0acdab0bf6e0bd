/* Fills small shapes straight into an image. For a field of arrows or a cloud of dots, Cairo's
 * general scan converter takes several times as long. */
#pragma once

#include "figure/canvas/pixels.h"

/* @shape is one closed outline that does not cross itself. FALSE, with nothing drawn, if it is too
 * large or not wholly on the image. */
gboolean sx_polygon_rasterizer_fill(const SxPixels *pixels, const cairo_path_t *shape,
                                    SxColor color);
