/* The coordinates are split into groups that all move each other, since on a canard the least error
 * that couples two groups would be magnified beyond measure. A group with one multiplier gets it
 * from Liouville's formula: the exponential of the integral of the divergence. A larger one gets
 * the eigenvalues of its monodromy matrix, which is kept in factors so that small ones survive
 * beside huge ones. */
#include "analysis/bifurcations/cycles/collocation/multipliers.h"

#include "analysis/bifurcations/cycles/collocation/collocation.h"
#include "analysis/bifurcations/cycles/collocation/monodromy.h"
#include "numerics/floquet.h"
#include "numerics/matrix-product.h"

#include <math.h>

#define INTEGRAL_NOISE 1e-9 /* of the integral of the terms' sizes */
#define LEAST_NOISE 1e-10
#define PRODUCT_NOISE 1e-6
#define CONSTANT 1e-5 /* a coordinate's range, as a share of the cycle's size */
#define REAL_ANGLE 1e-6
#define GREATEST_LOGARITHM 300

/* Adds the integral of one entry of the fields. */
static void
integrate(const SxPeriodicSolution *cycle, const double *entries, SxTestValue *sum)
{
    for (guint k = 0; k < cycle->n_nodes; k++) {
        double term = cycle->durations[k / SX_DEGREE] * sx_gauss_weights[k % SX_DEGREE] *
                      entries[k * cycle->scaled->field_size];

        sum->value += term;
        sum->noise += INTEGRAL_NOISE * fabs(term);
    }
}

static gboolean
solve_group(const SxPeriodicSolution *cycle, SxCoordinateGroup group, guint count,
            const double *fields, SxMultiplier *multipliers)
{
    if (count == 1) {
        *multipliers = (SxMultiplier){{0, LEAST_NOISE}};
        for (guint k = 0; k < group.count; k++)
            integrate(cycle,
                      sx_scaled_system_field_row(cycle->scaled, fields, group.members[k]) +
                          group.members[k],
                      &multipliers->growth);
        return TRUE;
    }

    g_autoptr(GArray) factors = sx_monodromy_find_factors(cycle, fields, group);
    g_autofree double complex *logarithms = g_new(double complex, count);

    if (!factors || !sx_matrix_product_eigenvalues(count, (const double *)(gpointer)factors->data,
                                                   factors->len, logarithms))
        return FALSE;
    for (guint k = 0; k < count; k++)
        multipliers[k] =
            (SxMultiplier){{creal(logarithms[k]), PRODUCT_NOISE}, cimag(logarithms[k])};
    return TRUE;
}

static gboolean *
find_influences(const SxPeriodicSolution *cycle, const double *fields)
{
    const SxScaledSystem *scaled = cycle->scaled;
    guint m = scaled->m;
    g_autofree double *sizes = g_new0(double, (gsize)m *m);

    for (guint cell = 0; cell < m * m; cell++) {
        const double *entries = sx_scaled_system_field_row(scaled, fields, cell / m) + cell % m;

        for (gsize k = 0; k < cycle->n_nodes && sizes[cell] == 0; k++)
            sizes[cell] = fabs(entries[k * scaled->field_size]);
    }
    return sx_floquet_find_influences(m, sizes);
}

/* A coordinate that varies, and that no varying one moves without being moved in turn. */
static guint
find_driver(const SxPeriodicSolution *cycle, const gboolean *influences)
{
    guint m = cycle->scaled->m, driver = m;
    double least = CONSTANT * sx_periodic_solution_size(cycle);

    for (guint i = 0; i < m; i++) {
        SxRange range = sx_periodic_solution_range(cycle, i);

        if (range.hi - range.lo >= least && (driver == m || influences[driver * m + i]))
            driver = i;
    }
    return MIN(driver, m - 1);
}

/* Those of the present variables. */
static gboolean
solve_groups(const SxPeriodicSolution *cycle, const double *fields, SxMultiplier *multipliers)
{
    guint m = cycle->scaled->m, found = 0;
    g_autofree gboolean *influences = find_influences(cycle, fields);
    g_autofree guint *members = g_new(guint, m);
    guint driver = find_driver(cycle, influences);

    for (guint first = 0; first < m; first++) {
        SxCoordinateGroup group = {sx_floquet_list_group(m, influences, first, members), members,
                                   cycle->n_forcing_periods == 0 &&
                                       influences[driver * m + first] &&
                                       influences[first * m + driver]};
        guint count = group.count - (group.count > 0 && group.oscillates);

        if (count > 0 && !solve_group(cycle, group, count, fields, multipliers + found))
            return FALSE;
        found += count;
    }
    return TRUE;
}

static int
compare_falling(gconstpointer a, gconstpointer b, gpointer data)
{
    double p = ((const SxMultiplier *)a)->growth.value, q = ((const SxMultiplier *)b)->growth.value;

    return (p < q) - (p > q);
}

SxMultiplier *
sx_multipliers_find(const SxPeriodicSolution *cycle)
{
    guint m = cycle->scaled->m, n = cycle->scaled->family->n, own = cycle->scaled->n_multipliers;
    SxMultiplier *multipliers = g_new0(SxMultiplier, cycle->scaled->n_all_multipliers);
    const double *evaluated = sx_collocation_evaluate(cycle);
    g_autofree double *fields =
        g_memdup2(evaluated, cycle->n_nodes * cycle->scaled->field_size * sizeof(double));

    for (guint k = m; k < n; k++) {
        multipliers[own + k - m].growth = (SxTestValue){fields ? 0 : NAN, LEAST_NOISE};
        if (fields)
            integrate(cycle, fields + k, &multipliers[own + k - m].growth);
    }
    if (fields && solve_groups(cycle, fields, multipliers)) {
        g_qsort_with_data(multipliers, (int)own, sizeof *multipliers, compare_falling, NULL);
    } else {
        for (guint k = 0; k < own; k++)
            multipliers[k] = (SxMultiplier){{NAN}};
    }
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
