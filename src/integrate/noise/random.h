/* Random numbers without a state to share: each is a hash of a path's stream and of its place in
 * that stream. */
#pragma once

#include "base/hash.h"

#include <math.h>

#define SX_RANDOM_STRIDE G_GUINT64_CONSTANT(0x9e3779b97f4a7c15)

/* A stream within a stream. */
SX_KERNEL guint64
sx_random_branch(guint64 stream, guint64 number)
{
    return sx_hash(sx_hash(stream) + (number + 1) * SX_RANDOM_STRIDE);
}

/* A key for the intervals of length 2^@exponent of a Brownian motion. It is not a small number,
 * because a key that equalled the number of a stream would cancel that stream in the hash. */
SX_KERNEL guint64
sx_random_interval_kind(int exponent, guint source)
{
    return ((guint64)exponent << 32 | source) ^ SX_RANDOM_STRIDE;
}

/* Strictly between 0 and 1. */
SX_KERNEL double
sx_random_uniform(guint64 bits)
{
    SxDoubleBits from_one_to_two = {.bits = (bits >> 12) | (SxDoubleBits){.value = 1}.bits};

    return from_one_to_two.value - (1 - 0x1p-53);
}

SX_KERNEL double
sx_random_exponential(guint64 bits)
{
    return -sx_lane_log(sx_random_uniform(bits));
}

typedef union {
    float value;
    gint32 bits;
} SxFloatBits;

/* Two independent standard normals come from 64 bits by Box and Muller's method. Single precision
 * is far below any sampling error, and fits twice the lanes into a vector. */

/* −2 ln u for a uniform u of 40 bits, so that the tails reach 7.5. */
SX_KERNEL float
sx_random_squared_radius(guint64 bits)
{
    gint32 high = (gint32)(bits >> 33), low = ((gint32)(guint32)bits >> 22) & 0x1ff;
    float u = ((float)high + ((float)low + 0.5F) * 0x1p-9F) * 0x1p-31F;
    gint32 k = ((SxFloatBits){.value = u * (float)G_SQRT2}.bits >> 23) - 127;
    float m = (SxFloatBits){.bits = (SxFloatBits){.value = u}.bits - k * (1 << 23)}.value;
    float s = (m - 1) / (m + 1);
    float z = s * s;
    float artanh = s + s * z * (1.F / 3 + z * (1.F / 5 + z * (1.F / 7)));

    return fabsf((float)k * (float)(2 * G_LN2) + 4 * artanh);
}

typedef struct {
    float first;
    float second;
} SxNormals;

SX_KERNEL SxNormals
sx_random_normals_at(guint64 bits, float squared_radius)
{
    gint32 low = (gint32)(guint32)bits;
    float radius = sqrtf(squared_radius);
    float a = ((float)(low & 0x3fffff) + 0.5F) * (float)(G_PI * 0x1p-22) - (float)G_PI_2;
    float z = a * a;
    float sine = 1.F / 120 + z * (-1.F / 5040 + z * (1.F / 362880 + z * (-1.F / 39916800)));
    float cosine = 1.F / 24 + z * (-1.F / 720 + z * (1.F / 40320 + z * (-1.F / 3628800)));

    sine = a + a * z * (-1.F / 6 + z * sine);
    cosine = 1 + z * (-1.F / 2 + z * cosine);
    return (SxNormals){radius * sine, (low < 0 ? -radius : radius) * cosine};
}

SX_KERNEL SxNormals
sx_random_normals(guint64 bits)
{
    return sx_random_normals_at(bits, sx_random_squared_radius(bits));
}
