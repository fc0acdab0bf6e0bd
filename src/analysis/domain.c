#include "analysis/domain.h"

#include "model/structure/scales.h"

/* As multiples of the sizes that the model suggests. */
#define SCATTER_MARGIN 30
#define FARTHEST 1e40

#define EDGE_ROUNDING 1e-9 /* box widths */
#define OVERLAP (1. / 64)  /* of an angle's turn, so that a root at its ends lies inside */
#define FAR_TOO_LARGE 1e3  /* a box, in units */

gboolean
sx_domain_is_open(const SxSearch *search, guint variable)
{
    const SxModel *model = sx_system_get_model(search->system);

    if (search->reach == SX_REACH_BOX || variable >= model->n_variables ||
        model->variables[variable].is_angle ||
        (search->reach == SX_REACH_RANGES && model->variables[variable].has_range))
        return FALSE;
    return !sx_system_get_magnitudes(search->system)[variable].periodic;
}

gboolean
sx_domain_has_open_variable(const SxSearch *search)
{
    for (guint i = 0; i < sx_search_dimension(search); i++) {
        if (sx_domain_is_open(search, i))
            return TRUE;
    }
    return FALSE;
}

static SxDomain
open_up(const SxSearch *search, guint variable)
{
    SxRange box = search->box[variable];
    SxMagnitude magnitude = sx_system_get_magnitudes(search->system)[variable];
    SxRange sizes = {MIN(magnitude.least, box.hi - box.lo),
                     MAX(magnitude.greatest, MAX(-box.lo, box.hi))};
    double limit = MIN(sizes.hi * FARTHEST, G_MAXDOUBLE / 4);
    double lowest = sx_system_is_nonnegative(search->system, variable) ? 0 : -limit;

    return (SxDomain){TRUE, {MIN(lowest, box.lo), MAX(limit, box.hi)}, {sizes.lo, INFINITY}, sizes};
}

SxDomain *
sx_domain_new(const SxSearch *search)
{
    SxDomain *self = g_new0(SxDomain, sx_search_dimension(search));

    for (guint i = 0; i < sx_search_dimension(search); i++) {
        double width = sx_search_width(search, i);

        self[i] = sx_domain_is_open(search, i) ? open_up(search, i)
                                               : (SxDomain){FALSE, search->box[i], {width, width}};
        if (sx_search_turn(search, i) > 0)
            self[i].limits =
                (SxRange){search->box[i].lo - OVERLAP * width, search->box[i].hi + OVERLAP * width};
    }
    return self;
}

gboolean
sx_domain_meets(const SxDomain *self, const SxSearch *search, guint variable, SxRange range)
{
    double slack = EDGE_ROUNDING * sx_search_width(search, variable);

    if (sx_search_turn(search, variable) > 0)
        return TRUE;
    return range.hi >= self[variable].limits.lo - slack &&
           range.lo <= self[variable].limits.hi + slack;
}

gboolean
sx_domain_meets_orbit(const SxDomain *self, const SxSearch *search, const SxSummary *orbit)
{
    for (guint i = 0; i < orbit->dimension; i++) {
        if (!sx_domain_meets(self, search, i,
                             (SxRange){orbit->variables[i].min, orbit->variables[i].max}))
            return FALSE;
    }
    return TRUE;
}

void
sx_domain_scatter(const SxDomain *self, const SxSearch *search, guint index, double *state)
{
    guint n = sx_search_dimension(search);

    sx_search_scatter(search, index, state);
    for (guint i = 0; i < n; i++) {
        if (!self[i].open)
            continue;

        double share = sx_search_sequence(index, i);
        double size = exp((1 - share) * log(self[i].sizes.lo / SCATTER_MARGIN) +
                          share * log(self[i].sizes.hi * SCATTER_MARGIN));
        state[i] =
            -size > self[i].limits.lo && sx_search_sequence(index, n + i) < 0.5 ? -size : size;
    }
}

gboolean
sx_domain_surround(const SxDomain *self, const SxSearch *search, const double *state, SxRange *box)
{
    gboolean differs = FALSE;

    for (guint i = 0; i < sx_search_dimension(search); i++) {
        double unit = sx_domain_unit(&self[i], state[i]);

        box[i] = search->box[i];
        if (!self[i].open || (state[i] >= box[i].lo && state[i] <= box[i].hi &&
                              sx_search_width(search, i) < FAR_TOO_LARGE * unit))
            continue;
        box[i] = (SxRange){MAX(state[i] - 2 * unit, self[i].limits.lo), state[i] + 2 * unit};
        differs = TRUE;
    }
    return differs;
}
