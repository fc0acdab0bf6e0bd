/* One parameter: its name, value and slider, with reset, sweep, fine mode and range. */
#pragma once

#include "app/document/session.h"

#include <gtk/gtk.h>

#define SX_TYPE_PARAMETER_ROW (sx_parameter_row_get_type())
G_DECLARE_FINAL_TYPE(SxParameterRow, sx_parameter_row, SX, PARAMETER_ROW, GtkBox)

/* The row stands for whichever parameter has that place in the session's document. */
GtkWidget *sx_parameter_row_new(SxSession *session, guint parameter);

/* Call this at each new document, and remove the row once the document has no such place. */
void sx_parameter_row_update(SxParameterRow *self);

/* Gives the keyboard to its slider. */
void sx_parameter_row_focus(SxParameterRow *self);
