/* The arithmetic of a slider: where a value lies along it, and which round values it offers. */
#pragma once

#include "lang/document.h"

typedef struct {
    SxRange range; /* positive if log */
    gboolean log;
} SxSliderScale;

/* Positions run from 0 to 1 over the range, and on beyond it. */
double sx_slider_scale_position(SxSliderScale self, double value);

/* The shortest decimal within half of @grain of @position; the range's ends are exact. */
double sx_slider_scale_value(SxSliderScale self, double position, double grain);

/* A round step of about a hundredth of the scale, near @value. */
double sx_slider_scale_coarse_step(SxSliderScale self, double value);

/* A power of ten some hundred times smaller, or the place of @value's last digit if that is a
 * little smaller still. */
double sx_slider_scale_fine_step(SxSliderScale self, double value);

/* Goes @count multiples of @step away from @value, and stays within the range. */
double sx_slider_scale_step(SxSliderScale self, double value, double step, int count);
