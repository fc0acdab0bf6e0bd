/* Lévy's construction: the value in the middle of an interval is the mean of those at its ends,
 * plus a normal number. A time that is an odd multiple of 2^level ticks is such a middle, and the
 * ends have higher levels. So one value a level is all that need be kept. */
#include "integrate/noise/brownian/brownian-tree.h"

#include "integrate/noise/random.h"

#define TOP (SX_BROWNIAN_TREE_DEPTH + 1)
#define ORIGIN (TOP + 1) /* stands for the level of time 0 */

/* The value at the top comes from so many more halvings, so that the tick hardly matters to it. */
#define HALVINGS_ABOVE 40

#define BATCH 256

/* The halving of an interval. Its middle and its ends are given as places in the values. */
typedef struct {
    guint lane;
    int level; /* of the middle */
    guint middle;
    guint left;
    guint right;
} Halving;

struct SxBrownianTree {
    SxVectors vectors;
    guint n_sources;
    int exponent; /* of the tick */
    double ticks_a_unit;
    double deviations[TOP + HALVINGS_ABOVE]; /* of the middle at each level */
    guint64 streams[SX_LANES];
    guint64 latest[SX_LANES]; /* the time last asked for, in ticks */
    double *values;           /* by lane, level and source */

    /* The halvings that are due, in order, with the interval's number on its level. */
    guint n_halvings;
    Halving *halvings;
    guint64 *numbers;

    /* Normal numbers are made together, each pair for two sources. */
    guint64 batch_streams[BATCH];
    guint64 batch_kinds[BATCH];
    guint64 batch_bits[BATCH];
    float normals[2][BATCH];
};

SxBrownianTree *
sx_brownian_tree_new(SxArena *arena, guint n_sources, guint lanes)
{
    SxBrownianTree *self = sx_arena_new(arena, SxBrownianTree, 1);

    self->vectors = sx_vectors_choose();
    self->n_sources = n_sources;
    self->values = sx_arena_new(arena, double, (gsize)lanes *(ORIGIN + 1) * n_sources);
    self->halvings = sx_arena_new(arena, Halving, (gsize)lanes * TOP);
    self->numbers = sx_arena_new(arena, guint64, (gsize)lanes * TOP);
    return self;
}

SX_KERNEL void
make_normals(SxBrownianTree *self, guint count)
{
    SX_EACH_LANE (k, count)
        self->batch_bits[k] = sx_hash(self->batch_streams[k] ^
                                      sx_random_branch(self->batch_kinds[k], self->batch_bits[k]));
    SX_EACH_LANE (k, count) {
        SxNormals pair = sx_random_normals(self->batch_bits[k]);

        self->normals[0][k] = pair.first;
        self->normals[1][k] = pair.second;
    }
}

SX_DEFINE_KERNEL_VARIANTS(make_normals, SxBrownianTree *);

/* For @count halvings from @first on, and the sources from @source up to @end. */
static inline void
halve_batch(SxBrownianTree *self, guint first, guint count, guint source, guint end)
{
    guint size = 0;

    for (guint j = source; j < end; j += 2) {
        for (gsize k = first; k < first + count; k++, size++) {
            const Halving *halving = &self->halvings[k];

            self->batch_streams[size] = self->streams[halving->lane];
            self->batch_kinds[size] =
                sx_random_interval_kind(halving->level + 1 + self->exponent, j);
            self->batch_bits[size] = self->numbers[k];
        }
    }
    make_normals_for[self->vectors](self, size);
    for (guint j = source; j < end; j++) {
        const float *z = self->normals[j % 2] + (j - source) / 2 * count;
        double *values = self->values + j;

        for (const Halving *h = self->halvings + first; h < self->halvings + first + count; h++)
            values[h->middle] =
                (values[h->left] + values[h->right]) / 2 + self->deviations[h->level] * *z++;
    }
}

static void
halve_all(SxBrownianTree *self)
{
    for (guint first = 0; first < self->n_halvings; first += BATCH) {
        guint count = MIN(self->n_halvings - first, BATCH), at_once = 2 * (BATCH / count);

        for (guint j = 0; j < self->n_sources; j += at_once)
            halve_batch(self, first, count, j, MIN(j + at_once, self->n_sources));
    }
}

static inline guint
find_place(guint n_sources, guint lane, int level)
{
    return (lane * (ORIGIN + 1) + level) * n_sources;
}

static inline int
level_of(guint64 ticks)
{
    return __builtin_ctzll(ticks | 1ULL << ORIGIN);
}

/* By way of a double, since AMD's processors are slow to scan for it. */
static inline int
find_highest_bit(guint64 bits)
{
    return (int)((SxDoubleBits){.value = (double)(gint64)bits}.bits >> 52) - 1023;
}

void
sx_brownian_tree_start(SxBrownianTree *self, double tick, const guint64 *streams, guint count)
{
    guint m = self->n_sources;

    self->exponent = ilogb(tick);
    self->ticks_a_unit = 1 / tick;
    self->n_halvings = 0;
    for (int level = 0; level < TOP + HALVINGS_ABOVE; level++)
        self->deviations[level] = sqrt(ldexp(tick, level - 1));
    for (guint lane = 0; lane < count; lane++) {
        guint top = find_place(m, lane, TOP);

        self->streams[lane] = streams[lane];
        self->latest[lane] = 0;
        memset(self->values + top, 0, m * sizeof *self->values);
        for (int level = TOP + HALVINGS_ABOVE - 1; level >= TOP; level--) {
            self->numbers[self->n_halvings] = 0;
            self->halvings[self->n_halvings++] =
                (Halving){lane, level, top, find_place(m, lane, ORIGIN), top};
        }
    }
    halve_all(self);
}

/* The values kept for a lane's latest time serve down to the level at which the new one parts from
 * it. Lanes go down side by side, since a loop for each would mispredict its end. */
static void
list_halvings(SxBrownianTree *self, const double *times, guint count)
{
    guint lanes[SX_LANES];
    int levels[SX_LANES];
    guint n_going = 0, n_listed = 0, m = self->n_sources;

    for (guint lane = 0; lane < count; lane++) {
        guint64 ticks = (guint64)(gint64)(times[lane] * self->ticks_a_unit);
        guint64 latest = self->latest[lane], marked = latest | 1ULL << TOP;
        int level = find_highest_bit((ticks ^ latest) | (marked & -marked)) - 1;

        self->latest[lane] = ticks;
        lanes[n_going] = lane;
        levels[n_going] = level;
        n_going += level >= level_of(ticks);
    }
    while (n_going > 0) {
        guint n_left = 0;

        for (guint k = 0; k < n_going; k++) {
            guint lane = lanes[k];
            int level = levels[k];
            guint64 ticks = self->latest[lane], number = ticks >> (level + 1);

            self->numbers[n_listed] = number;
            self->halvings[n_listed++] =
                (Halving){lane, level, find_place(m, lane, level),
                          find_place(m, lane, level_of(number << (level + 1))),
                          find_place(m, lane, level_of((number + 1) << (level + 1)))};
            lanes[n_left] = lane;
            levels[n_left] = level - 1;
            n_left += level > level_of(ticks);
        }
        n_going = n_left;
    }
    self->n_halvings = n_listed;
}

void
sx_brownian_tree_get(SxBrownianTree *self, const double *times, guint count, SxRow *values)
{
    guint places[SX_LANES];

    list_halvings(self, times, count);
    halve_all(self);
    for (guint lane = 0; lane < count; lane++)
        places[lane] = find_place(self->n_sources, lane, level_of(self->latest[lane]));
    for (guint j = 0; j < self->n_sources; j++) {
        for (guint lane = 0; lane < count; lane++)
            values[j][lane] = self->values[places[lane] + j];
    }
}
