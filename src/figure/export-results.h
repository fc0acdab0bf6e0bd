/* What an export shows: taken from it where at hand, and else computed. NULL if cancelled. */
#pragma once

#include "figure/export.h"

SxDiagram *sx_export_get_diagram(const SxExport *self, SxSystem *system, GCancellable *cancellable);
SxRegimeMap *sx_export_get_regimes(const SxExport *self, SxSystem *system,
                                   GCancellable *cancellable);
SxBifurcationSet *sx_export_get_loci(const SxExport *self, SxSystem *system,
                                     GCancellable *cancellable);
