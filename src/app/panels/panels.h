/* The panels and dialogs round the plots, as the window sees them. */
#pragma once

#include "app/document/session.h"

#include <adwaita.h>

/* The about text, the equations (typeset, or in their editor) and the sliders. */
GtkWidget *sx_model_panel_new(SxSession *session);
/* Switches between the typeset equations and the editor. */
void sx_model_panel_set_editing(GtkWidget *panel, gboolean editing);
/* Gives the keyboard to the first slider, if there is one. */
void sx_model_panel_focus_sliders(GtkWidget *panel);

/* Equilibria, cycles, orbits and notes. */
GtkWidget *sx_findings_panel_new(SxSession *session);

/* A popover with a switch for each layer that applies to the model. */
GtkWidget *sx_layers_popover_new(SxSession *session);

/* A popover of thumbnails; a choice activates "win.open-gallery" with the model's name. */
GtkWidget *sx_gallery_popover_new(void);

/* A preview with sizes and formats, which saves or copies the figure, or its numbers as CSV. */
void sx_export_dialog_present(GtkWindow *parent, SxSession *session);

/* The next such dialog of @parent starts on @plot. */
void sx_export_dialog_prefer_plot(GtkWindow *parent, SxPlot plot);
