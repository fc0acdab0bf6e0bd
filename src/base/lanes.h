/* Loops over lanes, compiled for each set of vector instructions and chosen at run time. */
#pragma once

#include "base/arena.h"

#define SX_LANES 128

/* Arrays of lanes are padded to a multiple of this, and loops run over the padding too. */
#define SX_LANE_BLOCK 8

typedef enum {
    SX_VECTORS_PORTABLE,
    SX_VECTORS_AVX2,
    SX_VECTORS_AVX512,
    SX_N_VECTORS,
} SxVectors;

/* The widest that the processor has, unless SEPARATRIX_VECTORS is `portable` or `avx2`. */
SxVectors sx_vectors_choose(void);

/* @rows aligned arrays of @stride zeros each. Free them with g_aligned_free(). */
double *sx_lanes_new(gsize rows, gsize stride);

/* The same, to be freed with @arena. */
double *sx_arena_new_lanes(SxArena *arena, gsize rows, gsize stride);

/* An array with room for all lanes. */
typedef double SxRow[SX_LANES];

/* As sx_arena_new(), aligned for vectors: for rows, and for structures that hold them. */
#define sx_arena_new_aligned(arena, Type, count)                                                   \
    ((Type *)sx_arena_new_lanes(arena, count, sizeof(Type) / sizeof(double)))

static inline gsize
sx_lanes_pad(gsize count)
{
    return (count + SX_LANE_BLOCK - 1) / SX_LANE_BLOCK * SX_LANE_BLOCK;
}

/* A count that the compiler knows is a whole number of vectors already. */
#define SX_LANES_RUN_OVER(count) (__builtin_constant_p(count) ? (count) : sx_lanes_pad(count))

#define SX_EACH_LANE(lane, count)                                                                  \
    _Pragma("omp simd") for (gsize lane = 0; (lane) < SX_LANES_RUN_OVER(count); (lane)++)

/* For the body of a kernel and all that it calls, so that they take on its instruction set. */
#define SX_KERNEL static inline __attribute__((always_inline))

SX_KERNEL void
sx_lanes_fill(double *lanes, double value, guint count)
{
    SX_EACH_LANE (lane, count)
        lanes[lane] = value;
}

SX_KERNEL void
sx_lanes_copy(double *to, const double *from, guint count)
{
    SX_EACH_LANE (lane, count)
        to[lane] = from[lane];
}

#ifdef __x86_64__
#define SX_TARGET(features) __attribute__((target(features)))
#else
#define SX_TARGET(features)
#endif

#define SX_DEFINE_VARIANTS(name, Pointer, narrow, wide)                                            \
    static void name##_portable(Pointer self, guint count)                                         \
    {                                                                                              \
        narrow(self, count);                                                                       \
    }                                                                                              \
    SX_TARGET("avx2,fma") static void name##_avx2(Pointer self, guint count)                       \
    {                                                                                              \
        narrow(self, count);                                                                       \
    }                                                                                              \
    SX_TARGET("avx512f,avx512dq,fma") static void name##_avx512(Pointer self, guint count)         \
    {                                                                                              \
        wide(self, count);                                                                         \
    }                                                                                              \
    static void (*const name##_for[SX_N_VECTORS])(Pointer, guint) = {name##_portable, name##_avx2, \
                                                                     name##_avx512}

/* From SX_KERNEL void name(Type *self, guint count), makes name_for[SxVectors]. */
#define SX_DEFINE_KERNEL_VARIANTS(name, Pointer) SX_DEFINE_VARIANTS(name, Pointer, name, name)

/* Likewise, for a kernel that often has few lanes, whose loops would take longer to set up than to
 * run. Up to 16 lanes, its count is rounded up to whole vectors and compiled in. */
#define SX_DEFINE_UNROLLED_KERNEL_VARIANTS(name, Pointer)                                          \
    SX_KERNEL void name##_in_eights(Pointer self, guint count)                                     \
    {                                                                                              \
        if (count > 16)                                                                            \
            name(self, count);                                                                     \
        else if (count > 8)                                                                        \
            name(self, 16);                                                                        \
        else                                                                                       \
            name(self, 8);                                                                         \
    }                                                                                              \
    SX_KERNEL void name##_in_fours(Pointer self, guint count)                                      \
    {                                                                                              \
        if (count <= 4)                                                                            \
            name(self, 4);                                                                         \
        else if (count > 8 && count <= 12)                                                         \
            name(self, 12);                                                                        \
        else                                                                                       \
            name##_in_eights(self, count);                                                         \
    }                                                                                              \
    SX_DEFINE_VARIANTS(name, Pointer, name##_in_fours, name##_in_eights)

typedef union {
    double value;
    guint64 bits;
} SxDoubleBits;

/* For a value that may be stored back where it came from. Of `?:` the compiler would make a masked
 * store, which AMD's processors are slow at with AVX2. */
SX_KERNEL double
sx_lane_choose(gboolean condition, double then, double otherwise)
{
    guint64 mask = -(guint64)condition;

    return (SxDoubleBits){.bits = ((SxDoubleBits){.value = then}.bits & mask) |
                                  ((SxDoubleBits){.value = otherwise}.bits & ~mask)}
        .value;
}

/* Adding this rounds a double to an integer, and leaves that integer in its low bits. */
#define SX_ROUNDER 0x1.8p52

/* 2^k for a whole k between −1022 and 1023. */
SX_KERNEL double
sx_lane_power_of_two(double k)
{
    SxDoubleBits power = {.value = k + (SX_ROUNDER + 1023)};

    power.bits <<= 52;
    return power.value;
}

/* ln x for a normal x above 0, from its exponent and the series of artanh. */
SX_KERNEL double
sx_lane_log(double x)
{
    SxDoubleBits scaled = {.value = x * G_SQRT2};
    SxDoubleBits exponent = {.bits =
                                 (scaled.bits >> 52) | (SxDoubleBits){.value = SX_ROUNDER}.bits};
    double k = exponent.value - (SX_ROUNDER + 1023);
    double m = x * sx_lane_power_of_two(-k);
    double s = (m - 1) / (m + 1);
    double z = s * s;
    double z2 = z * z;
    double low = (1. / 3 + z * (1. / 5)) + z2 * (1. / 7 + z * (1. / 9));
    double high = (1. / 11 + z * (1. / 13)) + z2 * (1. / 15 + z * (1. / 17) + z2 * (1. / 19));

    return k * G_LN2 + 2 * (s + s * z * (low + z2 * z2 * high));
}

/* exp(r) − 1 for |r| up to ½ ln 2. The polynomial interpolates at Chebyshev's nodes, and is off by
 * 2e-17 at most. */
SX_KERNEL double
sx_lane_expm1_series(double r)
{
    double r2 = r * r;
    double even = 0.0013888888917196719 + r2 * (2.4801521322368692e-5 + r2 * 2.7620075879983367e-7);
    double odd = 1.9841269863040545e-4 + r2 * (2.7557268480310024e-6 + r2 * 2.5100375832561234e-8);

    even = 0.5000000000000001 + r2 * (0.041666666666624164 + r2 * even);
    odd = 0.16666666666666669 + r2 * (0.008333333333330065 + r2 * odd);
    return r + r2 * (even + r * odd);
}

/* x − k ln 2, with the constant in two parts so that nothing is lost. */
SX_KERNEL double
sx_lane_less_halvings(double x, double k)
{
    return (x - k * 0x1.62e42feep-1) - k * 0x1.a39ef35793c76p-33;
}

/* Beyond these exp(x) is 0 or infinite. If the compiler saw them, it would make the clamp into
 * masks, which are slower. */
extern const double sx_lane_exp_limits[2];

/* exp(x) to two units in the last place, without a branch or a call, so that it vectorises. */
SX_KERNEL double
sx_lane_exp(double x)
{
    x = MIN(sx_lane_exp_limits[1], MAX(sx_lane_exp_limits[0], x));

    double k = (x * (1 / G_LN2) + SX_ROUNDER) - SX_ROUNDER;
    double half = (k * 0.5 + SX_ROUNDER) - SX_ROUNDER;

    return (1 + sx_lane_expm1_series(sx_lane_less_halvings(x, k))) * sx_lane_power_of_two(half) *
           sx_lane_power_of_two(k - half);
}

/* The same for less work, where x is known to lie between −708 and 709, or to be NaN. */
SX_KERNEL double
sx_lane_exp_within(double x)
{
    SxDoubleBits power = {.value = x * (1 / G_LN2) + (SX_ROUNDER + 1023)};
    double k = power.value - (SX_ROUNDER + 1023);

    power.bits <<= 52;
    return (1 + sx_lane_expm1_series(sx_lane_less_halvings(x, k))) * power.value;
}
