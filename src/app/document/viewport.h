/* Changes to what a session's plane looks at. Each rewrites the document's `view` line, and
 * needs a system. A time axis stays as it is. */
#pragma once

#include "app/document/session.h"

typedef struct {
    SxPlane plane;
    SxCamera camera;
} SxViewpoint;

/* The arithmetic, for any plot. The result may be unusable. */
SxPlane sx_viewport_zoomed(const SxPlane *plane, SxPoint pixel, double factor);
SxPlane sx_viewport_panned(const SxPlane *plane, SxPoint pixels);

/* Gives @choice the range of @axis, which is @pixels long, in short decimals. */
void sx_viewport_take_range(SxViewAxis *choice, const SxAxis *axis, double pixels);

/* Magnifies by @factor about @pixel, or a 3-D view about its middle. A run of these is one step of
 * history. */
void sx_viewport_zoom(SxSession *session, SxPoint pixel, double factor);

/* Pans a plane, or turns a 3-D view, as a drag by @pixels that began at @from. A run of these is
 * one step of history. */
SxViewpoint sx_viewport_get(SxSession *session);
void sx_viewport_drag(SxSession *session, const SxViewpoint *from, SxPoint pixels);

/* Chooses ranges that contain the orbits, equilibria and cycles. */
void sx_viewport_fit(SxSession *session);

/* Goes back to the view of the model, or of its preset. */
void sx_viewport_reset(SxSession *session);

/* The index in the document's view of the horizontal or vertical axis; -1 for a time axis. */
int sx_viewport_find_axis(const SxDocument *document, gboolean vertical);

/* Choosing the other axis's coordinate swaps the two. */
void sx_viewport_set_coordinate(SxSession *session, guint axis, guint coordinate);
void sx_viewport_set_log(SxSession *session, guint axis, gboolean log);

/* New axes get the first coordinates that are not shown; the document must have enough. */
void sx_viewport_set_axis_count(SxSession *session, guint count);
