/* The choices of the export dialog: which plot, how large, and in what format.
 *
 * Signals:
 *   changed
 */
#pragma once

#include "figure/export.h"

#include <adwaita.h>

#define SX_TYPE_EXPORT_OPTIONS (sx_export_options_get_type())
G_DECLARE_FINAL_TYPE(SxExportOptions, sx_export_options, SX, EXPORT_OPTIONS, AdwBin)

/* Call this once, before the others. */
void sx_export_options_offer_plots(SxExportOptions *self, const SxDocument *document);

SxExport sx_export_options_get(SxExportOptions *self);

/* Restores choices that sx_export_options_get() returned. */
void sx_export_options_set(SxExportOptions *self, const SxExport *choices);

/* Does nothing if @plot is not offered. */
void sx_export_options_choose_plot(SxExportOptions *self, SxPlot plot);
