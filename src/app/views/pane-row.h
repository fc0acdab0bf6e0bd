/* The panes under the plane. Of those that are wanted and apply to the model, it shows as many as
 * fit, the most recently wanted first. It hides while it shows none.
 *
 * Properties:
 *   wanted (strv): the panes' names, the most recently wanted first
 *   enlarged (gboolean): whether one pane has the row to itself, and wants more height
 */
#pragma once

#include "app/document/session.h"

#include <gtk/gtk.h>

#define SX_TYPE_PANE_ROW (sx_pane_row_get_type())
G_DECLARE_FINAL_TYPE(SxPaneRow, sx_pane_row, SX, PANE_ROW, GtkWidget)

SxPaneRow *sx_pane_row_new(SxSession *session);

/* For the prefix "panes": a switch named for each pane, "fold", "enlarge" with an SxPlot, and
 * "show-diagram" with the index of a parameter. */
GActionGroup *sx_pane_row_get_actions(SxPaneRow *self);

/* While folded it is hidden, until a pane is asked for. */
void sx_pane_row_set_folded(SxPaneRow *self, gboolean folded);
