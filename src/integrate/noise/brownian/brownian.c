#include "integrate/noise/brownian/brownian.h"

#include "integrate/noise/random.h"

/* The whole interval has 2^LEVELS steps. */
#define LEVELS 48

/* The steps of a block are made together. One at a time, each draw would wait for the one before;
 * with more values than this, they would leave the fastest cache. */
#define MOST_BLOCK_VALUES 1024

/* The 2^level steps from the one with this number. An increment has a row for each source. */
typedef struct {
    int level;
    guint64 number;
    double *first; /* the increment over them all, and then over their first half */
    double *second;
} Interval;

struct SxBrownian {
    SxVectors vectors;
    guint n_sources;
    gsize stride;                  /* from one source to the next */
    int exponent;                  /* of the step, which numbers the levels alike for every step */
    double deviations[LEVELS + 1]; /* of the increment over 2^level steps */
    guint64 streams[SX_LANES];
    guint64 number; /* of the next step */
    int depth;      /* a block has 2^depth steps */
    double *block;  /* room for an increment for each of them */
    double *later;  /* for each level above that, the second half of what was last halved */

    /* For the making of one block. The pairs come last, and are halved only when they are due. */
    Interval *intervals;
    guint first_pair;
    guint64 *bits;
    float **normals; /* for each source */

    /* The arguments of the call at hand. */
    double scale;
    double *increments;
};

static gsize
count_values(const SxBrownian *self, guint64 n_increments)
{
    return n_increments * self->n_sources * self->stride;
}

SxBrownian *
sx_brownian_new(SxArena *arena, guint n_sources, double step, guint lanes)
{
    SxBrownian *self = sx_arena_new(arena, SxBrownian, 1);

    self->vectors = sx_vectors_choose();
    self->n_sources = n_sources;
    self->stride = sx_lanes_pad(lanes);
    self->exponent = ilogb(step);
    for (int level = 0; level <= LEVELS; level++)
        self->deviations[level] = sqrt(step) * exp2(level / 2.);
    self->depth = 1;
    while (n_sources > 0 && count_values(self, 2ULL << self->depth) <= MOST_BLOCK_VALUES)
        self->depth++;
    self->block = sx_arena_new_lanes(arena, (gsize)n_sources << self->depth, self->stride);
    self->later = sx_arena_new_lanes(arena, (gsize)n_sources * LEVELS, self->stride);

    gsize most_intervals = LEVELS + (1ULL << self->depth);
    self->intervals = sx_arena_new(arena, Interval, most_intervals);
    self->bits = (guint64 *)sx_arena_new_lanes(arena, most_intervals, self->stride);
    self->normals = sx_arena_new(arena, float *, n_sources + 1);
    for (guint k = 0; k < n_sources + n_sources % 2; k++)
        self->normals[k] = (float *)sx_arena_new_lanes(arena, most_intervals / 2, self->stride);
    return self;
}

void
sx_brownian_start(SxBrownian *self, const guint64 *streams, guint count)
{
    memcpy(self->streams, streams, count * sizeof *streams);
    self->number = 0;
}

/* For the sources @source and @source + 1, and a row of lanes for each interval. */
SX_KERNEL void
draw(const SxBrownian *self, guint n_intervals, guint source, gsize row)
{
    float *first = self->normals[source], *second = self->normals[source + 1];
    guint64 *bits = self->bits;

    for (guint k = 0; k < n_intervals; k++) {
        const Interval *interval = &self->intervals[k];
        guint64 kind = sx_random_interval_kind(interval->level + self->exponent, source);
        guint64 place = sx_random_branch(kind, interval->number >> interval->level);

        SX_EACH_LANE (lane, row)
            bits[k * row + lane] = sx_hash(self->streams[lane] ^ place);
    }

    /* In one loop, the processor would wait for each long chain of results to end. */
    SX_EACH_LANE (lane, n_intervals * row)
        first[lane] = sx_random_squared_radius(bits[lane]);
    SX_EACH_LANE (lane, n_intervals * row) {
        SxNormals pair = sx_random_normals_at(bits[lane], first[lane]);

        first[lane] = pair.first;
        second[lane] = pair.second;
    }
}

/* Turns the increment over @interval into that over its first half. Above the top level there is
 * nothing to halve, and it is drawn afresh. */
SX_KERNEL void
halve(const SxBrownian *self, const Interval *interval, guint source, const float *z, guint count)
{
    double *first = interval->first + source * self->stride;

    if (interval->level > LEVELS) {
        SX_EACH_LANE (lane, count)
            first[lane] = self->deviations[LEVELS] * z[lane];
        return;
    }

    double *second = interval->second + source * self->stride;
    double deviation = self->deviations[interval->level] / 2;
    SX_EACH_LANE (lane, count) {
        double half = first[lane] / 2;

        second[lane] = half - deviation * z[lane];
        first[lane] = half + deviation * z[lane];
    }
}

/* Lists them from level @top down to the next block's steps, each before its halves. */
static guint
list_intervals(SxBrownian *self, int top)
{
    Interval *next = self->intervals;

    for (int level = top; level > self->depth; level--)
        *next++ = (Interval){level, self->number, self->block,
                             self->later + count_values(self, level - 1)};
    for (int level = self->depth; level > 0; level--) {
        for (guint64 k = 0, span = 1ULL << level; k < 1ULL << self->depth; k += span)
            *next++ = (Interval){level, self->number + k, self->block + count_values(self, k),
                                 self->block + count_values(self, k + span / 2)};
    }
    return (guint)(next - self->intervals);
}

SX_KERNEL void
fill_block(SxBrownian *self, guint count)
{
    int top = self->number ? __builtin_ctzll(self->number) : LEVELS + 1;
    guint n_intervals = list_intervals(self, top);
    gsize row = SX_LANES_RUN_OVER(count);

    self->first_pair = n_intervals - (1U << (self->depth - 1));
    if (self->number > 0)
        sx_lanes_copy(self->block, self->later + count_values(self, top),
                      (guint)count_values(self, 1));
    for (guint j = 0; j < self->n_sources; j++) {
        if (j % 2 == 0)
            draw(self, n_intervals, j, row);
        for (guint k = 0; k < self->first_pair; k++)
            halve(self, &self->intervals[k], j, self->normals[j] + k * row, count);
    }
}

SX_KERNEL void
take_step(SxBrownian *self, guint count)
{
    guint64 place = self->number & ((1ULL << self->depth) - 1);
    double scale = self->scale, deviation = (place % 2 ? -1 : 1) * self->deviations[1] / 2;

    if (place == 0)
        fill_block(self, count);
#pragma GCC unroll 1 /* there are few sources */
    for (gsize j = 0; j < self->n_sources; j++) {
        const double *pair = self->block + count_values(self, place / 2 * 2) + j * self->stride;
        const float *z =
            self->normals[j] + (self->first_pair + place / 2) * SX_LANES_RUN_OVER(count);
        double *increments = self->increments + j * self->stride;

        SX_EACH_LANE (lane, count)
            increments[lane] = scale * (pair[lane] / 2 + deviation * z[lane]);
    }
    self->number++;
}

SX_DEFINE_UNROLLED_KERNEL_VARIANTS(take_step, SxBrownian *);

void
sx_brownian_next(SxBrownian *self, double scale, double *increments, guint count)
{
    self->scale = scale;
    self->increments = increments;
    take_step_for[self->vectors](self, count);
}
