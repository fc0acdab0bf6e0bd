/* The figure of several panels as it will be printed, with its size and type. A click on a panel
 * makes it live. */
#pragma once

#include "app/document/session.h"

#include <adwaita.h>

#define SX_TYPE_SHEET_VIEW (sx_sheet_view_get_type())
G_DECLARE_FINAL_TYPE(SxSheetView, sx_sheet_view, SX, SHEET_VIEW, AdwBin)

GtkWidget *sx_sheet_view_new(SxSession *session);
