/* The pane with the graphs of the document's functions. */
#pragma once

#include "app/views/pane.h"

#define SX_TYPE_GRAPH_PANE (sx_graph_pane_get_type())
G_DECLARE_FINAL_TYPE(SxGraphPane, sx_graph_pane, SX, GRAPH_PANE, SxPane)

GtkWidget *sx_graph_pane_new(SxSession *session);
