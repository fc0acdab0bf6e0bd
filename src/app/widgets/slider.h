/* A slider that snaps to round values and ignores the scroll wheel. It never sets its own value: it
 * emits a signal, and its owner sets the value.
 *
 * Signals:
 *   grabbed, released: before and after each drag
 *   dragged (double value)
 *   stepped (double value): by a key or sx_slider_step()
 *   rescaled: the scale that is shown has changed
 */
#pragma once

#include "app/widgets/slider-scale.h"

#include <gtk/gtk.h>

#define SX_TYPE_SLIDER (sx_slider_get_type())
G_DECLARE_FINAL_TYPE(SxSlider, sx_slider, SX, SLIDER, GtkWidget)

/* During a drag the scale holds still. */
void sx_slider_set(SxSlider *self, SxSliderScale scale, double value);

/* With a @step above 0 the slider is a ruler of some dozens of such steps round the value. */
void sx_slider_set_fine_step(SxSlider *self, double step);

/* What lies between its two ends at present. */
SxSliderScale sx_slider_get_shown_scale(SxSlider *self);

/* How far from the left @value lies, in pixels. */
double sx_slider_locate(SxSlider *self, double value);

void sx_slider_step(SxSlider *self, int count);
