#include "figure/canvas/column-blender.h"

#define ONE SX_COLUMNS_ONE
#define AT_ONCE 8 /* columns */
#define MAX_PAIRS 1024

/* The image is larger than the cache, so pixels are prefetched this many pairs ahead. */
#define LOOKAHEAD 32

/* Neighbours in a column, and the shares of the line in them, in the halves of one number. */
typedef struct {
    guint32 lower[MAX_PAIRS + LOOKAHEAD];
    guint32 upper[MAX_PAIRS + LOOKAHEAD];
    guint32 shares[MAX_PAIRS];
} Pairs;

typedef guint32 Words __attribute__((vector_size(16)));
typedef guint16 Channels __attribute__((vector_size(16)));
typedef guint8 Bytes __attribute__((vector_size(16)));

SX_KERNEL Channels
unpack(guint32 a, guint32 b)
{
    return (Channels)__builtin_shufflevector((Bytes)(Words){a, b}, (Bytes){0}, 0, 16, 1, 17, 2, 18,
                                             3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
}

/* As sx_packed_mix(), for two pixels at once. */
SX_KERNEL void
blend(const SxColumnBlender *self, Pairs *pairs, guint count)
{
    guint32 *pixels = self->pixels;
    Channels color = unpack(self->color, self->color);

    for (guint k = count; k < count + LOOKAHEAD; k++)
        pairs->lower[k] = pairs->upper[k] = self->first;
    for (guint k = 0; k < count; k++) {
        guint32 *lower = pixels + pairs->lower[k], *upper = pixels + pairs->upper[k];
        Channels both = (Channels)(Words){pairs->shares[k]};
        Channels shares = __builtin_shufflevector(both, both, 0, 0, 0, 0, 1, 1, 1, 1);
        Channels from = unpack(*lower, *upper);
        Bytes mixed = (Bytes)((from << 8) + (color - from) * shares + 128);
        Words packed = (Words)__builtin_shufflevector(mixed, mixed, 1, 3, 5, 7, 9, 11, 13, 15, 1, 3,
                                                      5, 7, 9, 11, 13, 15);

        __builtin_prefetch(pixels + pairs->lower[k + LOOKAHEAD], 1);
        __builtin_prefetch(pixels + pairs->upper[k + LOOKAHEAD], 1);
        *lower = packed[0];
        *upper = packed[1];
    }
}

/* Of the pixel whose lower side is @depth above the line's lower edge. */
SX_KERNEL guint32
share_at(const SxColumnRun *run, gint32 depth)
{
    gint32 covered = MAX(MIN(depth + ONE, run->extent) - MAX(depth, 0), 0);

    return MIN((covered * run->opacity + ONE / 2) >> SX_COLUMNS_FRACTION_BITS, 256);
}

/* Writes a whole vector, of which the caller keeps what belongs to @run. A pixel that is not to
 * be touched is swapped for one that is, with no share. */
SX_KERNEL void
list_pairs(const SxColumnBlender *self, SxColumnRun run, guint32 first_column, guint32 row,
           Pairs *pairs, gsize place)
{
    guint32 first = self->first, count = self->count;

#pragma omp simd
    for (guint32 k = 0; k < AT_ONCE; k++) {
        guint32 column = first_column + k;
        guint32 edge = run.edge + column * (guint32)run.rise;
        guint32 lower = run.start + column * run.along +
                        ((edge >> SX_COLUMNS_FRACTION_BITS) + row) * run.across;
        gint32 depth = (gint32)(row * ONE) - (gint32)(edge & (ONE - 1));
        guint32 upper = lower + run.across;
        guint32 has_lower = -(guint32)(lower - first < count);
        guint32 has_upper = -(guint32)(upper - first < count);

        pairs->lower[place + k] = first + ((lower - first) & has_lower);
        pairs->upper[place + k] = first + ((upper - first) & has_upper);
        pairs->shares[place + k] =
            (share_at(&run, depth) & has_lower) | (share_at(&run, depth + ONE) & has_upper) << 16;
    }
}

SX_KERNEL void
draw(const SxColumnBlender *self, guint count)
{
    Pairs pairs;
    guint listed = 0;

    for (const SxColumnRun *run = self->waiting; run < self->waiting + count; run++) {
        for (guint32 row = 0; (gint64)row * ONE - ONE < run->extent; row += 2) {
            for (guint32 column = 0; column < run->count; column += AT_ONCE) {
                list_pairs(self, *run, column, row, &pairs, listed);
                listed += MIN(AT_ONCE, run->count - column);
                if (listed > MAX_PAIRS - AT_ONCE) {
                    blend(self, &pairs, listed);
                    listed = 0;
                }
            }
        }
    }
    blend(self, &pairs, listed);
}

SX_DEFINE_KERNEL_VARIANTS(draw, const SxColumnBlender *);

void
sx_column_blender_flush(SxColumnBlender *self)
{
    draw_for[self->vectors](self, self->n_waiting);
    self->n_waiting = 0;
}
