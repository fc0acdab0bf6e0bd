/* Asks what the columns of a table of observations are, and adds it to the document. */
#pragma once

#include "app/document/session.h"

#include <adwaita.h>

#define SX_TYPE_DATA_DIALOG (sx_data_dialog_get_type())
G_DECLARE_FINAL_TYPE(SxDataDialog, sx_data_dialog, SX, DATA_DIALOG, AdwBin)

/* If @file cannot be read as a table, says why instead. */
void sx_data_dialog_present(GtkWindow *parent, SxSession *session, GFile *file);
