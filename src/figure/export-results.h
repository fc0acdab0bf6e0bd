/* What an export shows: taken from it where at hand, and else computed. NULL if cancelled. */
#pragma once

#include "figure/export.h"

/* For a plot in @area. Its document may have other layers switched on than @system's. */
SxPortrait *sx_export_get_portrait(const SxExport *self, SxSystem *system, SxRect area,
                                   GCancellable *cancellable);

SxDiagram *sx_export_get_diagram(const SxExport *self, SxSystem *system, GCancellable *cancellable);
SxRegimeMap *sx_export_get_regimes(const SxExport *self, SxSystem *system,
                                   GCancellable *cancellable);
SxBifurcationSet *sx_export_get_loci(const SxExport *self, SxSystem *system,
                                     GCancellable *cancellable);
