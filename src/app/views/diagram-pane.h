/* The bifurcation diagram. Its cursor is the parameter's slider, and a drag that begins on a
 * branch follows that branch, however steep it is. */
#pragma once

#include "app/views/pane.h"

#define SX_TYPE_DIAGRAM_PANE (sx_diagram_pane_get_type())
G_DECLARE_FINAL_TYPE(SxDiagramPane, sx_diagram_pane, SX, DIAGRAM_PANE, SxPane)

GtkWidget *sx_diagram_pane_new(SxSession *session);

/* Makes the session's diagram go along that parameter. */
void sx_diagram_pane_choose_parameter(SxSession *session, guint parameter);

/* The same, for a slider that is being dragged: not if the pane is hidden or pinned. */
void sx_diagram_pane_follow_slider(SxDiagramPane *self, guint parameter);
