/* Buttons that mend an unknown name in one click: take the likely word, make sliders, or both.
 * It hides itself while there is nothing to offer.
 *
 * Signals:
 *   mended (const char *text): the whole new text, which may have another error
 */
#pragma once

#include <gtk/gtk.h>

#define SX_TYPE_MEND_BAR (sx_mend_bar_get_type())
G_DECLARE_FINAL_TYPE(SxMendBar, sx_mend_bar, SX, MEND_BAR, GtkBox)

/* @error is that of @text, or NULL. */
void sx_mend_bar_offer(SxMendBar *self, const char *text, const GError *error);

/* As a click on the first button does. FALSE if there is none. */
gboolean sx_mend_bar_take_first(SxMendBar *self);
