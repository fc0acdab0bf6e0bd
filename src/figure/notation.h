/* Names and numbers as a reader expects them. */
#pragma once

#include <glib.h>

/* Pango markup: italic, with real Greek and subscripts, so that sigma1 is σ₁. */
char *sx_notation_name_markup(const char *name);

/* Plain text with a real minus sign and at most @digits digits: 0.1667, −4.8×10⁻³⁵. */
char *sx_notation_number(double value, int digits);

/* The same for a number given by its log10, which may lie beyond the doubles. */
char *sx_notation_power(double log10_value, int digits);
