/* Commands that add something to compare the model with: ghosts (pinned orbits), overlaid models
 * and observations. */
#pragma once

#include "app/views/choice-menu.h"

/* Offers the actions "plane.pin", "win.overlay" and "win.import-data", and each removal. */
void sx_comparing_fill_menu(SxChoiceMenu *menu, const SxDocument *document);

void sx_comparing_pin_ghost(SxSession *session);

/* A @linked overlay takes its values, starts and time from the session's document. Tells @parent's
 * user if it fails. */
void sx_comparing_overlay(SxSession *session, GtkWindow *parent, GFile *file, gboolean linked);

/* Applies @edited_text as sx_session_apply() does, and shows @layer in the same step. */
gboolean sx_comparing_apply(SxSession *session, char *edited_text, SxLayer layer);
