#include "solve/noise/brownian.h"

#include "solve/noise/random.h"

/* The whole interval has 2^LEVELS steps. */
#define LEVELS 48

struct SxBrownian {
    SxVectors vectors;
    guint n_sources;
    int exponent;                  /* of the step, which numbers the levels alike for every step */
    double deviations[LEVELS + 1]; /* of the increment over 2^level steps */
    guint64 streams[SX_LANES];
    guint64 number; /* of the next step */
    SxRow *later;   /* for each level and source, the second half of what was last halved */
    double *const *increments;
};

SxBrownian *
sx_brownian_new(guint n_sources, double step)
{
    SxBrownian *self = g_new0(SxBrownian, 1);

    self->vectors = sx_vectors_choose();
    self->n_sources = n_sources;
    self->exponent = ilogb(step);
    for (int level = 0; level <= LEVELS; level++)
        self->deviations[level] = sqrt(step) * exp2(level / 2.);
    self->later = sx_rows_new((gsize)LEVELS * n_sources);
    return self;
}

void
sx_brownian_free(SxBrownian *self)
{
    g_aligned_free(self->later);
    g_free(self);
}

void
sx_brownian_start(SxBrownian *self, const guint64 *streams, guint count)
{
    memcpy(self->streams, streams, count * sizeof *streams);
    self->number = 0;
}

/* For the sources @source and @source + 1. */
SX_KERNEL void
draw(const SxBrownian *self, int level, guint source, float normals[2][SX_LANES], guint count)
{
    guint64 kind = (guint64)(level + self->exponent) << 32 | source;
    guint64 place = sx_random_branch(kind, self->number >> level);

    SX_EACH_LANE (lane, count) {
        SxNormals pair = sx_random_normals(sx_random_hash(self->streams[lane] ^ place));

        normals[0][lane] = pair.first;
        normals[1][lane] = pair.second;
    }
}

/* Turns the increments over 2^level steps into those over their first half. Above the top level
 * there is nothing to halve, and the increments are drawn afresh. */
SX_KERNEL void
halve(SxBrownian *self, int level, gboolean has_waited, guint count)
{
    float normals[2][SX_LANES] __attribute__((aligned(64)));

    for (guint j = 0; j < self->n_sources; j++) {
        double *first = self->increments[j];
        const float *z = normals[j % 2];

        if (j % 2 == 0)
            draw(self, level, j, normals, count);
        if (level > LEVELS) {
            SX_EACH_LANE (lane, count)
                first[lane] = self->deviations[LEVELS] * z[lane];
            continue;
        }

        const double *whole = has_waited ? self->later[level * self->n_sources + j] : first;
        double *second = self->later[(level - 1) * self->n_sources + j];
        double deviation = self->deviations[level] / 2;
        SX_EACH_LANE (lane, count) {
            double half = whole[lane] / 2;

            second[lane] = half - deviation * z[lane];
            first[lane] = half + deviation * z[lane];
        }
    }
}

SX_KERNEL void
descend(SxBrownian *self, guint count)
{
    int top = self->number ? __builtin_ctzll(self->number) : LEVELS + 1;

    for (guint j = 0; top == 0 && j < self->n_sources; j++)
        sx_lanes_copy(self->increments[j], self->later[j], count);
    for (int level = top; level > 0; level--)
        halve(self, level, level == top, count);
    self->number++;
}

SX_DEFINE_KERNEL_VARIANTS(descend, SxBrownian *);

void
sx_brownian_next(SxBrownian *self, double *const *increments, guint count)
{
    self->increments = increments;
    descend_for[self->vectors](self, count);
}
