/* What export.c needs from export-file.c. */
#pragma once

#include "figure/export.h"

/* In figure units. It bounds the work of a field whose grid goes by units. */
#define SX_EXPORT_LONGEST_SIDE 8000.0

/* Pixels to a figure unit. */
double sx_export_get_zoom(const SxExport *self);

/* In figure units. The height is 0 if none is given. */
SxPoint sx_export_get_paper_size(const SxExport *self, const SxFigureSettings *settings);

/* As sx_export_settle_size(), for a figure of that @size on paper. */
gboolean sx_export_settle_on_paper(SxExport *self, const SxFigureSettings *settings, SxPoint size,
                                   GError **error);
