#include "analysis/bifurcations/family-domain.h"

#include "analysis/equilibria/equilibria.h"
#include "analysis/ranges/auto-range.h"

#include <gsl/gsl_statistics_double.h>

#define MAX_SEARCHED_DIMENSION 32

/* In box widths. */
#define FARTHEST 1e5 /* beyond this, rounding hides how the parameter still changes */
#define LEAST_UNIT 1e-14
#define GREATEST_UNIT (1.0 / 3)

/* These shares of the range avoid round values. They also avoid the lower end, where a rate is
 * often 0 and equilibria run off to infinity. */
static const double shares[] = {0.2617, 0.5113, 0.7607, 0.9839};

static double
find_least_size(const GPtrArray *equilibria, guint variable)
{
    double least = INFINITY;

    for (guint k = 0; k < equilibria->len; k++) {
        const SxEquilibrium *equilibrium = equilibria->pdata[k];

        if (!equilibrium->curves && equilibrium->state[variable] != 0)
            least = fmin(least, fabs(equilibrium->state[variable]));
    }
    return least;
}

SxDomain *
sx_family_domain_new(SxSystem *system, const SxSweep *sweeps, guint n_sweeps, SxRange *box,
                     GCancellable *cancellable)
{
    SxSearch search = {system, sx_system_get_box(system), .cancellable = cancellable,
                       .quick = TRUE};
    guint n = sx_search_dimension(&search), count = n_sweeps * G_N_ELEMENTS(shares);
    g_autofree double *sizes = g_new(double, (gsize)n *count);

    memcpy(box, search.box, n * sizeof *box);
    if (!sx_domain_has_open_variable(&search) || !sx_system_is_autonomous(system))
        return sx_domain_new(&search);

    for (guint k = 0; k < count; k++) {
        const SxSweep *sweep = &sweeps[k % n_sweeps];
        g_autoptr(SxSystem) member = sx_system_at_value(
            system, sweep->parameter, sx_sweep_value(sweep, shares[k / n_sweeps]));
        SxSearch own = search;

        own.system = member ? member : system;

        g_autofree SxRange *ranges = sx_auto_range_find(&own);
        g_autoptr(GPtrArray) equilibria =
            n <= MAX_SEARCHED_DIMENSION ? sx_equilibria_find(&own, NULL) : sx_equilibria_new();
        for (guint i = 0; i < n; i++) {
            box[i] = (SxRange){MIN(box[i].lo, ranges[i].lo), MAX(box[i].hi, ranges[i].hi)};
            sizes[i * count + k] = find_least_size(equilibria, i);
        }
    }

    search.box = box;

    SxDomain *domain = sx_domain_new(&search);
    for (guint i = 0; i < n; i++) {
        double width = sx_search_width(&search, i), far = FARTHEST * fmax(-box[i].lo, box[i].hi);

        if (!domain[i].open)
            continue;
        domain[i].units.lo =
            fmax(fmin(gsl_stats_median(sizes + i * count, 1, count), GREATEST_UNIT * width),
                 LEAST_UNIT * width);
        domain[i].limits =
            (SxRange){fmax(domain[i].limits.lo, -far), fmin(domain[i].limits.hi, far)};
    }
    return domain;
}
