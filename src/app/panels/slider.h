/* A slider that offers round values and leaves the scroll wheel to the list round it. It never
 * moves itself: it asks, and its owner sets the value.
 *
 * Signals:
 *   grabbed, released: round each drag
 *   dragged (double value)
 *   stepped (double value): by a key or sx_slider_step()
 *   rescaled: values may have other places now
 */
#pragma once

#include "app/panels/scale.h"

#include <gtk/gtk.h>

#define SX_TYPE_SLIDER (sx_slider_get_type())
G_DECLARE_FINAL_TYPE(SxSlider, sx_slider, SX, SLIDER, GtkWidget)

/* During a drag the scale holds still. */
void sx_slider_set(SxSlider *self, SxScale scale, double value);

/* With a @step above 0 the slider is a ruler of some dozens of such steps round the value. */
void sx_slider_set_fine_step(SxSlider *self, double step);

/* What lies between its two ends at present. */
SxScale sx_slider_get_shown_scale(SxSlider *self);

/* How far from the left @value lies, in pixels. */
double sx_slider_locate(SxSlider *self, double value);

void sx_slider_step(SxSlider *self, int count);
