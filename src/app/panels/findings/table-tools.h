/* The menus that copy and save a section's results as tables. */
#pragma once

#include "app/document/session.h"

#include <gtk/gtk.h>

/* For the equilibria and cycles. */
GtkWidget *sx_findings_table_menu_new(SxSession *session);

/* For the bands and the density of many paths, beside the button for new noise. */
GtkWidget *sx_path_tools_new(SxSession *session);
