#include "analysis/bifurcations/cycles/place.h"

#include "analysis/bifurcations/cycles/collocation.h"

#include <math.h>

SxPlace *
sx_place_new(SxLoop *loop)
{
    SxPlace *self = g_new0(SxPlace, 1);

    self->loop = loop;
    self->tangent = sx_warp_new(loop, loop->tangent);
    self->multipliers = sx_floquet_find(loop);
    self->girth = sx_loop_size(loop);
    if (loop->chart->m > 2)
        self->girth = fmin(self->girth, sx_loop_asymmetry(loop));
    return self;
}

void
sx_place_free(SxPlace *self)
{
    g_free(self->loop);
    g_free(self->tangent);
    g_free(self->multipliers);
    g_free(self);
}

double
sx_place_pace(const SxPlace *self)
{
    return self->tangent->level / self->tangent->length;
}

SxLoop *
sx_place_reach(const SxPlace *self, double step, guint *iterations)
{
    const SxWarp *tangent = self->tangent;
    g_autofree SxLoop *loop = sx_loop_copy(self->loop);
    SxRange levels = sx_sweep_levels(loop->chart->family->sweeps);
    double amount = step / tangent->length, wanted = loop->level + amount * tangent->level;
    double level = CLAMP(wanted, levels.lo, levels.hi);

    sx_warp_apply(tangent, level == wanted ? amount : (level - loop->level) / tangent->level, loop);
    loop->level = level;
    *iterations = sx_collocation_correct(loop, level == wanted ? tangent->gradient : NULL);
    if (*iterations == 0 || loop->level < levels.lo || loop->level > levels.hi)
        return NULL;
    for (guint k = 0; level != wanted && k < sx_loop_n_values(loop) + 2; k++)
        loop->tangent[k] *= tangent->level / (tangent->length * tangent->length);
    return g_steal_pointer(&loop);
}
