/* A button that removes the variables' ranges where they cut off a result, so that automatic ranges
 * include it. */
#pragma once

#include "app/document/session.h"

#include <gtk/gtk.h>

#define SX_TYPE_WIDEN_BUTTON (sx_widen_button_get_type())
G_DECLARE_FINAL_TYPE(SxWidenButton, sx_widen_button, SX, WIDEN_BUTTON, GtkButton)

SxWidenButton *sx_widen_button_new(SxSession *session);

/* One that follows what the session's portrait has found outside the ranges. */
GtkWidget *sx_widen_button_new_for_portrait(SxSession *session);

/* @cut_off has an entry for each variable of @system. The button is hidden if none is set, or if
 * either is NULL. */
void sx_widen_button_offer(SxWidenButton *self, const SxSystem *system, const gboolean *cut_off);
