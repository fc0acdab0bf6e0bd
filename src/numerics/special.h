/* Gamma and Bessel functions. Each is NaN where it has no value, and an order must be a whole
 * number up to SX_SPECIAL_MAX_ORDER in size. They need sx_process_setup(), or GSL aborts on a bad
 * argument. */
#pragma once

#define SX_SPECIAL_MAX_ORDER 1000

double sx_special_gamma(double x);

/* ln |Γ(x)| */
double sx_special_lgamma(double x);

/* Derivative number @order of the digamma function. From the second on, @x must be positive. */
double sx_special_polygamma(double order, double x);

double sx_special_bessel_j(double order, double x);
double sx_special_bessel_y(double order, double x);
double sx_special_bessel_i(double order, double x);
double sx_special_bessel_k(double order, double x);
