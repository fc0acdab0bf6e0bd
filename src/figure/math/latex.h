/* Names and numbers as LaTeX, for use in math mode. */
#pragma once

#include <glib.h>

#include <complex.h>
#undef I /* a common name for a variable */

/* As figures show it: sigma1 is \sigma_{1}. */
void sx_latex_add_name(GString *latex, const char *name);

/* With at most @digits digits: 4.8 \times 10^{-35}. */
void sx_latex_add_number(GString *latex, double value, int digits);

/* With @pair it stands for its conjugate too. */
void sx_latex_add_complex(GString *latex, double complex value, gboolean pair, int digits);
