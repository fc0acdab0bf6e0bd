#include "numerics/special.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_sf_bessel.h>
#include <gsl/gsl_sf_psi.h>
#include <math.h>
#include <stdbool.h>

static bool
is_order(double order)
{
    return fabs(order) <= SX_SPECIAL_MAX_ORDER && order == floor(order);
}

static double
value_of(int (*function)(int, double, gsl_sf_result *), int order, double x)
{
    gsl_sf_result result;
    int status = function(order, x, &result);

    if (status == GSL_EUNDRFLW)
        return 0;
    return status == GSL_SUCCESS ? result.val : NAN;
}

/* MinGW's tgamma() gives NaN for some values that overflow. */
double
sx_special_gamma(double x)
{
    return x > 172 ? INFINITY : tgamma(x);
}

double
sx_special_lgamma(double x)
{
#ifdef _WIN32
    return lgamma(x);
#else
    int sign; /* lgamma() would write it to a global */

    return lgamma_r(x, &sign);
#endif
}

double
sx_special_polygamma(double order, double x)
{
    /* For x < 0, GSL sums a term for each unit of x or loses the angle. */
    bool valid = is_order(order) && order >= 0 && isfinite(x) && x > -SX_SPECIAL_MAX_ORDER;

    return valid ? value_of(gsl_sf_psi_n_e, (int)order, x) : NAN;
}

double
sx_special_bessel_j(double order, double x)
{
    return is_order(order) ? jn((int)order, x) : NAN;
}

double
sx_special_bessel_y(double order, double x)
{
    return is_order(order) ? yn((int)order, x) : NAN;
}

double
sx_special_bessel_i(double order, double x)
{
    if (!is_order(order) || !isfinite(x))
        return NAN;
    return value_of(gsl_sf_bessel_In_scaled_e, (int)order, x) * exp(fabs(x));
}

double
sx_special_bessel_k(double order, double x)
{
    if (!is_order(order) || !isfinite(x))
        return NAN;
    return value_of(gsl_sf_bessel_Kn_scaled_e, (int)order, x) * exp(-x);
}
