/* Buttons that fix an unknown name in one click, by taking the likely word, adding sliders, or
 * both. The bar hides itself while there is no fix.
 *
 * Signals:
 *   fixed (const char *text): the whole new text, which may have another error
 */
#pragma once

#include <gtk/gtk.h>

#define SX_TYPE_QUICK_FIX_BAR (sx_quick_fix_bar_get_type())
G_DECLARE_FINAL_TYPE(SxQuickFixBar, sx_quick_fix_bar, SX, QUICK_FIX_BAR, GtkBox)

/* @error is that of @text, or NULL. */
void sx_quick_fix_bar_offer(SxQuickFixBar *self, const char *text, const GError *error);

/* As a click on the first button does. FALSE if there is none. */
gboolean sx_quick_fix_bar_take_first(SxQuickFixBar *self);
