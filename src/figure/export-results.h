/* Computes what an export shows, unless it is at hand. The results are NULL if cancelled. */
#pragma once

#include "figure/export.h"

/* For a plot in @area. Its document may have other layers switched on than @system's. */
SxPortrait *sx_export_get_portrait(const SxExport *self, SxSystem *system, SxRect area,
                                   GCancellable *cancellable);

/* With the diagram or the regime map, if the plot shows one. The caller clears them. */
SxParameterResults sx_export_get_results(const SxExport *self, SxSystem *system,
                                         GCancellable *cancellable);
