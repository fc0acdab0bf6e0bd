#include "base/lanes.h"

const double sx_lane_exp_limits[2] = {-750, 710};

static SxVectors
widest_supported(void)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq"))
        return SX_VECTORS_AVX512;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return SX_VECTORS_AVX2;
#endif
    return SX_VECTORS_PORTABLE;
}

SxVectors
sx_vectors_choose(void)
{
    const char *wish = g_getenv("SEPARATRIX_VECTORS");
    SxVectors widest = widest_supported();

    if (g_strcmp0(wish, "portable") == 0)
        return SX_VECTORS_PORTABLE;
    return g_strcmp0(wish, "avx2") == 0 ? MIN(widest, SX_VECTORS_AVX2) : widest;
}

double *
sx_lanes_new(gsize rows, gsize stride)
{
    return g_aligned_alloc0(MAX(rows, 1), stride * sizeof(double), SX_LANE_BLOCK * sizeof(double));
}

double *
sx_arena_new_lanes(SxArena *arena, gsize rows, gsize stride)
{
    return sx_arena_own(arena, sx_lanes_new(rows, stride), g_aligned_free);
}
