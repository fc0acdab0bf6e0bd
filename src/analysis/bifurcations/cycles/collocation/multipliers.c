/* In the plane, Liouville's formula gives the multiplier: it is the exponential of the integral of
 * the divergence. With more variables they are the eigenvalues of the monodromy matrix, which is
 * kept in factors so that small multipliers survive beside huge ones. */
#include "analysis/bifurcations/cycles/collocation/multipliers.h"

#include "analysis/bifurcations/cycles/collocation/collocation.h"
#include "analysis/bifurcations/cycles/collocation/monodromy.h"
#include "numerics/matrix-product.h"

#include <math.h>

#define INTEGRAL_NOISE 1e-9 /* of the integral of the terms' sizes */
#define LEAST_NOISE 1e-10
#define PRODUCT_NOISE 1e-6
#define REAL_ANGLE 1e-6
#define GREATEST_LOGARITHM 300

/* The integral of the sum of @count entries of the field, @stride apart. */
static SxTestValue
integrate(const SxPeriodicSolution *cycle, const double *entries, guint count, guint stride)
{
    SxTestValue sum = {0, LEAST_NOISE};

    for (guint k = 0; k < cycle->n_nodes; k++) {
        double weight = cycle->durations[k / SX_DEGREE] * sx_gauss_weights[k % SX_DEGREE];

        for (guint i = 0; i < count; i++) {
            double term = weight * entries[k * cycle->scaled->field_size + i * stride];

            sum.value += term;
            sum.noise += INTEGRAL_NOISE * fabs(term);
        }
    }
    return sum;
}

static void
find_from_monodromy(const SxPeriodicSolution *cycle, SxMultiplier *multipliers)
{
    guint count = cycle->scaled->m - 1;
    g_autoptr(GArray) factors = sx_monodromy_find_factors(cycle);
    g_autofree double complex *logarithms = g_new(double complex, count);

    if (!factors || !sx_matrix_product_eigenvalues(count, (const double *)(gpointer)factors->data,
                                                   factors->len, logarithms))
        return;
    for (guint k = 0; k < count; k++)
        multipliers[k] =
            (SxMultiplier){{creal(logarithms[k]), PRODUCT_NOISE}, cimag(logarithms[k])};
}

SxMultiplier *
sx_multipliers_find(const SxPeriodicSolution *cycle)
{
    const SxScaledSystem *scaled = cycle->scaled;
    guint m = scaled->m, n = scaled->family->n;
    SxMultiplier *multipliers = g_new0(SxMultiplier, n - 1);
    const double *fields = sx_collocation_evaluate(cycle);

    for (guint k = 0; k + 1 < n; k++)
        multipliers[k].growth.value = NAN;
    if (!fields)
        return multipliers;
    for (guint k = m; k < n; k++)
        multipliers[k - 1].growth = integrate(cycle, fields + k, 1, 0);
    if (m == 2)
        multipliers[0].growth = integrate(cycle, sx_scaled_system_field_row(scaled, fields, 0), m,
                                          scaled->row_size + 1);
    else
        find_from_monodromy(cycle, multipliers);
    return multipliers;
}

/* A product that is kept as a logarithm, with the angle of its sign. */
typedef struct {
    double complex logarithm;
    gboolean vanishes; /* within the noise of a factor */
} Product;

/* Multiplies by μ − 1, where μ = exp(@growth + i·@angle). */
static void
multiply(Product *self, SxTestValue growth, double angle)
{
    double complex exponent = CMPLX(growth.value, angle);
    double complex factor =
        growth.value > 0 ? exponent + clog(1 - cexp(-exponent)) : clog(cexp(exponent) - 1);

    self->logarithm += factor;
    self->vanishes |= !(creal(factor) > log(growth.noise));
}

SxTestValue
sx_multipliers_test(const SxMultiplier *multipliers, guint count, SxBifurcationType type)
{
    Product product = {0};

    if (count == 1 && type == SX_BIFURCATION_CYCLE_FOLD)
        return multipliers->growth;
    for (guint i = 0; i < count; i++) {
        SxMultiplier own = multipliers[i];

        if (type != SX_BIFURCATION_TORUS)
            multiply(&product, own.growth,
                     own.angle + (type == SX_BIFURCATION_PERIOD_DOUBLING ? G_PI : 0));
        for (guint j = 0; type == SX_BIFURCATION_TORUS && j < i; j++)
            multiply(
                &product,
                (SxTestValue){own.growth.value + multipliers[j].growth.value, own.growth.noise},
                own.angle + multipliers[j].angle);
    }

    double size = creal(product.logarithm);
    return (SxTestValue){cos(cimag(product.logarithm)) * exp(MIN(GREATEST_LOGARITHM, size)),
                         product.vanishes ? INFINITY : 0};
}

const SxMultiplier *
sx_multipliers_find_pair(const SxMultiplier *multipliers, guint count)
{
    const SxMultiplier *nearest = NULL;

    for (guint k = 0; k < count; k++) {
        if (sin(multipliers[k].angle) > REAL_ANGLE &&
            (!nearest || fabs(multipliers[k].growth.value) < fabs(nearest->growth.value)))
            nearest = &multipliers[k];
    }
    return nearest;
}
