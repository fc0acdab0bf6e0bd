/* Changes to a session's starting points, given by pixels of its plane. Each needs a system.
 * What the axes leave free comes from the selected orbit. */
#pragma once

#include "app/document/session.h"
#include "figure/plots/space.h"

/* Selects the new orbit. FALSE, with a message, if there can be none there. */
gboolean sx_starts_add(SxSession *session, SxPoint pixel);

/* The same at a point of the canvas of a 3-D view. Beside the box, it clears the selection. */
void sx_starts_add_in_space(SxSession *session, SxSpace *space, SxPoint at);

void sx_starts_move(SxSession *session, guint orbit, SxPoint pixel);

/* Moves the selected orbit's start by @pixels. A run of these is one step of history. */
void sx_starts_shift_selected(SxSession *session, SxPoint pixels);

/* Adds an even grid of starts, leaving out those that are there already. */
void sx_starts_fill(SxSession *session);

/* The index of the selected orbit, or -1. */
int sx_starts_get_selected(SxSession *session);
