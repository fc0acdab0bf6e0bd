#include "app/widgets/slider-scale.h"

#include "base/number.h"

#include <math.h>

#define COARSE_STEPS 100
#define FINE_DECADES 4    /* below the leading digit of the scale's length */
#define TYPED_DECADES 3   /* how much further a typed value's digits are followed */
#define STEP_SLACK 1e-4   /* of a step: nearer than this to a multiple is on it */
#define DECADE_SLACK 1e-9 /* keeps 0.3 − 0.2 in the decade of 0.1 */

/* How much the value changes over the whole slider, at the rate that holds at @value. */
static double
local_length(SxSliderScale self, double value)
{
    if (self.log)
        return value * (log(self.range.hi) - log(self.range.lo));
    return self.range.hi - self.range.lo;
}

/* Over hundreds of decades even a small part of the slider would reach past zero. */
static double
length_of_part(SxSliderScale self, double value, double part)
{
    double length = part * local_length(self, value);

    return self.log ? fmin(length, value / 2) : length;
}

static double
leading_decade(double length)
{
    return floor(log10(length) + DECADE_SLACK);
}

static gboolean
is_multiple(double value, double step)
{
    return fabs(value / step - round(value / step)) < STEP_SLACK;
}

double
sx_slider_scale_position(SxSliderScale self, double value)
{
    if (self.log)
        return (log(value) - log(self.range.lo)) / local_length(self, 1);
    return (value - self.range.lo) / local_length(self, value);
}

double
sx_slider_scale_value(SxSliderScale self, double position, double grain)
{
    if (position <= 0)
        return self.range.lo;
    if (position >= 1)
        return self.range.hi;

    double offset = position * local_length(self, 1);
    double exact = self.log ? exp(log(self.range.lo) + offset) : self.range.lo + offset;
    double rounded = sx_number_round(exact, length_of_part(self, exact, grain));
    return CLAMP(rounded, self.range.lo, self.range.hi);
}

double
sx_slider_scale_coarse_step(SxSliderScale self, double value)
{
    double wanted = length_of_part(self, value, 1.0 / COARSE_STEPS);
    double unit = pow(10, leading_decade(wanted));
    return unit * (wanted >= 5 * unit ? 5 : wanted >= 2 * unit ? 2 : 1);
}

double
sx_slider_scale_fine_step(SxSliderScale self, double value)
{
    double decade = leading_decade(local_length(self, value)) - FINE_DECADES;

    for (int further = 0; further <= TYPED_DECADES; further++) {
        if (is_multiple(value, pow(10, decade - further)))
            return pow(10, decade - further);
    }
    return pow(10, decade);
}

double
sx_slider_scale_step(SxSliderScale self, double value, double step, int count)
{
    double steps = value / step;

    if (count == 0 || !isfinite(steps))
        return value;

    double from = count > 0 ? floor(steps + STEP_SLACK) : ceil(steps - STEP_SLACK);
    double stepped = sx_number_round((from + count) * step, STEP_SLACK * step);
    return CLAMP(stepped, self.range.lo, self.range.hi);
}
