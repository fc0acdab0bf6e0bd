/* The dialogs that prepare a figure. Each belongs to the window of @origin, and needs a document.
 */
#pragma once

#include "app/document/session.h"

#include <gtk/gtk.h>

/* Colours, widths and dashes, starting with @target; the font, the legend, and black and white. */
void sx_style_form_present(GtkWidget *origin, SxSession *session, SxStyleTarget target);

/* Edits @note, which is the document's of that @index, or a new one if it has none there. */
void sx_note_form_present(GtkWidget *origin, SxSession *session, guint index, const SxNote *note);

/* The label of one panel of the sheet. */
void sx_label_form_present(GtkWidget *origin, SxSession *session, guint panel);

/* The ranges of the portrait's axes, and those of the time series. */
void sx_view_form_present(GtkWidget *origin, SxSession *session);
void sx_limits_form_present(GtkWidget *origin, SxSession *session);

/* The functions that are graphed. */
void sx_graph_form_present(GtkWidget *origin, SxSession *session);

void sx_animation_form_present(GtkWidget *origin, SxSession *session);
