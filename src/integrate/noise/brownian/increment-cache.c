#include "integrate/noise/brownian/increment-cache.h"

#include "integrate/noise/brownian/brownian.h"

#define MOST_VALUES (1 << 20)

struct SxIncrementCache {
    SxIncrementKey key;
    double *increments;
};

static gboolean
holds(const SxIncrementCache *self, const SxIncrementKey *key)
{
    const SxIncrementKey *own = &self->key;

    return own->n_sources == key->n_sources && own->step == key->step &&
           own->n_steps == key->n_steps && own->count == key->count &&
           memcmp(own->streams, key->streams, key->count * sizeof *key->streams) == 0;
}

SxIncrementCache *
sx_increment_cache_renew(SxIncrementCache *old, const SxIncrementKey *key)
{
    gsize row = key->n_sources * sx_lanes_pad(key->count);

    if (old && holds(old, key))
        return old;
    g_clear_pointer(&old, sx_increment_cache_unref);
    if (row == 0 || key->n_steps > MOST_VALUES / row)
        return NULL;

    g_auto(SxArena) arena = {0};
    SxBrownian *brownian = sx_brownian_new(&arena, key->n_sources, key->step, key->count);
    SxIncrementCache *self = g_atomic_rc_box_new(SxIncrementCache);

    *self = (SxIncrementCache){*key, sx_lanes_new(key->n_steps, row)};
    sx_brownian_start(brownian, key->streams, key->count);
    for (gsize k = 0; k < key->n_steps; k++)
        sx_brownian_next(brownian, 1, self->increments + k * row, key->count);
    return self;
}

static void
clear(gpointer self)
{
    g_aligned_free(((SxIncrementCache *)self)->increments);
}

SX_DEFINE_COUNTED(SxIncrementCache, sx_increment_cache, clear)

const double *
sx_increment_cache_get_increments(const SxIncrementCache *self)
{
    return self->increments;
}
