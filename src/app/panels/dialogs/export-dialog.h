/* The export dialog; sx_export_dialog_present() in panels.h opens it. */
#pragma once

#include <adwaita.h>

#define SX_TYPE_EXPORT_DIALOG (sx_export_dialog_get_type())
G_DECLARE_FINAL_TYPE(SxExportDialog, sx_export_dialog, SX, EXPORT_DIALOG, AdwWindow)

/* What follows the choice of a file. The dialog closes once it is written, or says why not.
 * An ending such as .pdf wins over the chosen format. */
void sx_export_dialog_save_figure(SxExportDialog *self, GFile *file);
void sx_export_dialog_save_table(SxExportDialog *self, GFile *file);
