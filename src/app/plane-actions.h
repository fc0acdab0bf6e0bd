/* The commands on a session's plane, as the actions "plane.…". */
#pragma once

#include "app/session.h"

/* Each action is enabled while it has something to act on. */
GSimpleActionGroup *sx_plane_actions_new(SxSession *session);

/* Fills @menu afresh with the choice of each axis's coordinate and scale. */
void sx_plane_actions_fill_axes_menu(GMenu *menu, const SxDocument *document);
