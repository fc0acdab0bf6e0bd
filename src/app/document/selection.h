/* What the user has selected or points at in a session's plots and lists. Main thread only.
 *
 * Properties, which notify only on change: selected, hovered, cursor-time
 */
#pragma once

#include "figure/figure.h"

#define SX_TYPE_SELECTION (sx_selection_get_type())
G_DECLARE_FINAL_TYPE(SxSelection, sx_selection, SX, SELECTION, GObject)

SxSelection *sx_selection_new(void);

SxItem sx_selection_get_selected(SxSelection *self);
void sx_selection_set_selected(SxSelection *self, SxItem item);
SxItem sx_selection_get_hovered(SxSelection *self);
void sx_selection_set_hovered(SxSelection *self, SxItem item);

/* The moment marked on both the time series and the plane; NaN for none. */
double sx_selection_get_cursor_time(SxSelection *self);
void sx_selection_set_cursor_time(SxSelection *self, double time);

/* Drops all three. */
void sx_selection_clear(SxSelection *self);
