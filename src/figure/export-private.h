/* What the figures and the tables of an export share. */
#pragma once

#include "figure/export.h"

/* For a plot in @area; NULL if cancelled. Its document may have other layers switched on than
 * @system's. */
SxPortrait *sx_export_get_portrait(const SxExport *self, SxSystem *system, SxRect area,
                                   GCancellable *cancellable);
