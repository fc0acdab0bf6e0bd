/* Changes to what a session's plane looks at. Each rewrites the document's `view` line, and
 * needs a system. A time axis stays as it is. */
#pragma once

#include "app/session.h"

/* Magnifies by @factor about @pixel. A run of these is one step of history. */
void sx_viewport_zoom(SxSession *session, SxPoint pixel, double factor);

/* Shows @from with its picture moved by @pixels. A run of these is one step of history. */
void sx_viewport_pan(SxSession *session, const SxPlane *from, SxPoint pixels);

/* Holds the orbits, equilibria and cycles. */
void sx_viewport_fit(SxSession *session);

/* Goes back to the view of the model, or of its preset. */
void sx_viewport_reset(SxSession *session);

/* The index in the document's view of the horizontal or vertical axis; -1 for a time axis. */
int sx_viewport_find_axis(const SxDocument *document, gboolean vertical);

/* Choosing the other axis's coordinate swaps the two. */
void sx_viewport_set_coordinate(SxSession *session, guint axis, guint coordinate);
void sx_viewport_set_log(SxSession *session, guint axis, gboolean log);
