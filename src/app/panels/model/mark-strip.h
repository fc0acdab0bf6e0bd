/* The bifurcations along a parameter, and where R₀ is 1, as letters under its slider, with their
 * names in tooltips.
 *
 * Signals:
 *   chosen (double value): the user wants to go to one
 */
#pragma once

#include "app/document/session.h"
#include "app/widgets/slider.h"

#define SX_TYPE_MARK_STRIP (sx_mark_strip_get_type())
G_DECLARE_FINAL_TYPE(SxMarkStrip, sx_mark_strip, SX, MARK_STRIP, GtkWidget)

/* @slider must be as wide as the strip, and live as long. */
void sx_mark_strip_attach(SxMarkStrip *self, SxSession *session, guint parameter, SxSlider *slider);

/* Chooses the nearest mark above the present value, or for a negative @direction below it. */
void sx_mark_strip_choose_next(SxMarkStrip *self, int direction);

/* Tells the user what changed, if there is a bifurcation between the two values. */
void sx_mark_strip_announce(SxMarkStrip *self, double from, double to);
