/* The column at the right of the window: the findings and, while the document has panels, the
 * sheet. */
#pragma once

#include "app/document/session.h"

#include <gtk/gtk.h>

GtkWidget *sx_side_panel_new(SxSession *session);

void sx_side_panel_show_sheet(GtkWidget *panel);
gboolean sx_side_panel_shows_sheet(GtkWidget *panel);
