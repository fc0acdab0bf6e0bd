/* One of a session's plots, kept current. It shows a finished texture, so that drawing over it
 * costs nothing.
 *
 * Signals:
 *   drawn (): there is another frame, or none any more
 */
#pragma once

#include "app/frame.h"
#include "app/session.h"

#include <gtk/gtk.h>

#define SX_TYPE_CANVAS (sx_canvas_get_type())
G_DECLARE_FINAL_TYPE(SxCanvas, sx_canvas, SX, CANVAS, GtkWidget)

SxCanvas *sx_canvas_new(SxSession *session, SxPlot plot);

/* What is on screen; NULL while there is no portrait. */
const SxFrame *sx_canvas_get_frame(SxCanvas *self);

/* Whether the frame shows all that the session has. */
gboolean sx_canvas_is_current(SxCanvas *self);

/* The colours for the desktop's present style. */
const SxTheme *sx_canvas_get_theme(void);
