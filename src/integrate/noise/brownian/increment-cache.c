#include "integrate/noise/brownian/increment-cache.h"

#include "integrate/noise/brownian.h"

#define MOST_VALUES (1 << 20)

struct SxIncrementCache {
    SxWalks walks;
    double *increments;
};

static gboolean
holds(const SxIncrementCache *self, const SxWalks *walks)
{
    const SxWalks *own = &self->walks;

    return own->n_sources == walks->n_sources && own->step == walks->step &&
           own->n_steps == walks->n_steps && own->count == walks->count &&
           memcmp(own->streams, walks->streams, walks->count * sizeof *walks->streams) == 0;
}

SxIncrementCache *
sx_increment_cache_renew(SxIncrementCache *old, const SxWalks *walks)
{
    gsize row = walks->n_sources * sx_lanes_pad(walks->count);

    if (old && holds(old, walks))
        return old;
    g_clear_pointer(&old, sx_increment_cache_unref);
    if (row == 0 || walks->n_steps > MOST_VALUES / row)
        return NULL;

    g_autoptr(SxBrownian) brownian = sx_brownian_new(walks->n_sources, walks->step, walks->count);
    SxIncrementCache *self = g_atomic_rc_box_new(SxIncrementCache);

    *self = (SxIncrementCache){*walks, sx_lanes_new(walks->n_steps, row)};
    sx_brownian_start(brownian, walks->streams, walks->count);
    for (gsize k = 0; k < walks->n_steps; k++)
        memcpy(self->increments + k * row, sx_brownian_next(brownian, walks->count),
               row * sizeof(double));
    return self;
}

SxIncrementCache *
sx_increment_cache_ref(SxIncrementCache *self)
{
    return g_atomic_rc_box_acquire(self);
}

static void
clear(gpointer self)
{
    g_aligned_free(((SxIncrementCache *)self)->increments);
}

void
sx_increment_cache_unref(SxIncrementCache *self)
{
    g_atomic_rc_box_release_full(self, clear);
}

const double *
sx_increment_cache_get_increments(const SxIncrementCache *self)
{
    return self->increments;
}
