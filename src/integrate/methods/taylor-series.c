#include "integrate/methods/taylor-series.h"

#define ORDER SX_TAYLOR_ORDER
#define WIDTH ((gsize)SX_TAYLOR_BLOCKS * SX_LANE_BLOCK)

/* Runs over each lane @i of each block @h. */
#define EACH_LANE(h, i, n_blocks)                                                                  \
    _Pragma("GCC unroll 2") for (gsize h = 0; (h) < (n_blocks); (h)++)                             \
        SX_EACH_LANE (i, SX_LANE_BLOCK)
#define AT(h, i) ((h)*SX_LANE_BLOCK + (i))

/* A recurrence with the addresses of its series and factors. */
typedef struct {
    SxRecurrenceKind kind;
    const SxTaylorBlocks *a, *b, *c;
    const double *p, *q, *r;
} Rule;

/* Where a coordinate's rate comes from. */
typedef struct {
    const SxTaylorBlocks *series;
    const double *value;
    const double *factor;
    const double *moving;
    double *gain; /* the span times those two, for the lanes at hand */
} Rate;

struct SxTaylorSeries {
    SxVectors vectors;
    guint dimension;
    Rate *rates;
    Rule *rules;
    guint n_rules;
    const double *spans;
    SxTaylorBlocks *terms;
    gsize first; /* lane */
};

SxTaylorSeries *
sx_taylor_series_new(SxArena *arena, SxSystem *system, const SxField *field, const double *spans,
                     const double *rates, gsize stride)
{
    const SxTaylorFormula *formula = sx_system_get_taylor_formula(system);
    SxTaylorSeries *self = sx_arena_new(arena, SxTaylorSeries, 1);
    guint n = sx_system_get_dimension(system);
    double *gains = sx_arena_new_lanes(arena, n, WIDTH);

    *self = (SxTaylorSeries){
        .vectors = sx_vectors_choose(),
        .dimension = n,
        .rates = sx_arena_new(arena, Rate, n),
        .rules = sx_arena_new(arena, Rule, formula->n_recurrences),
        .n_rules = formula->n_recurrences,
        .spans = spans,
        .terms = sx_arena_new_aligned(arena, SxTaylorBlocks, n + 1 + formula->n_recurrences),
    };
    for (guint i = 0; i < n; i++) {
        SxScaledSeries rate = formula->outputs[i];

        self->rates[i] = (Rate){&self->terms[rate.series], rates + i * stride,
                                sx_field_factors(field, rate.factor), sx_field_moving(field, i),
                                gains + i * WIDTH};
    }
    for (guint k = 0; k < self->n_rules; k++) {
        const SxRecurrence *next = &formula->recurrences[k];

        self->rules[k] = (Rule){next->kind,
                                &self->terms[next->a],
                                &self->terms[next->b],
                                &self->terms[next->c],
                                sx_field_factors(field, next->p),
                                sx_field_factors(field, next->q),
                                sx_field_factors(field, next->r)};
    }
    return self;
}

/* Σ bⱼ cₖ₋ⱼ, with weights j for the chain rule. Reading the terms is most of the cost. So an even
 * order also sums what is known of the next one's products, and leaves that in @result. */
SX_KERNEL double
convolve(const SxTaylorTerms b, const SxTaylorTerms c, SxTaylorTerms result, gboolean weighted,
         gsize k, gsize lane)
{
    double sum = b[0][lane] * c[k - 2][lane], ahead = 0;

    if (k % 2 == 1) {
        sum += (weighted ? (double)(k - 1) : 1) * b[k - 2][lane] * c[0][lane];
        return k > 3 ? sum + result[k - 1][lane] : sum;
    }
#pragma GCC unroll 12
    for (gsize j = 2; j < k; j++) {
        double term = (weighted ? (double)j : 1) * b[j - 1][lane];

        sum += term * c[k - j - 1][lane];
        ahead = j == 2 ? term * c[k - j][lane] : ahead + term * c[k - j][lane];
    }
    if (k > 2)
        result[k][lane] = ahead;
    return sum;
}

SX_KERNEL void
apply_rule(Rule rule, SxTaylorTerms *result, gsize first, gsize k, guint n_blocks)
{
    const SxTaylorTerms *a = rule.a->blocks, *b = rule.b->blocks, *c = rule.c->blocks;
    const double *p = rule.p + first, *q = rule.q + first, *r = rule.r + first;

    if (rule.kind == SX_RECURRENCE_CHOICE) {
        EACH_LANE (h, i, n_blocks) {
            double then = p[AT(h, i)] * a[h][k - 1][i], otherwise = q[AT(h, i)] * b[h][k - 1][i];

            result[h][k - 1][i] = r[AT(h, i)] != 0 ? then : otherwise;
        }
    } else if (rule.kind == SX_RECURRENCE_SUM || k == 1) {
        EACH_LANE (h, i, n_blocks)
            result[h][k - 1][i] = p[AT(h, i)] * a[h][k - 1][i] + q[AT(h, i)] * b[h][k - 1][i];
    } else if (rule.kind == SX_RECURRENCE_PRODUCT) {
        EACH_LANE (h, i, n_blocks) {
            double newest = p[AT(h, i)] * a[h][k - 1][i] + q[AT(h, i)] * b[h][k - 1][i];

            result[h][k - 1][i] =
                newest + r[AT(h, i)] * convolve(b[h], c[h], result[h], FALSE, k, i);
        }
    } else {
        EACH_LANE (h, i, n_blocks) {
            double newest = q[AT(h, i)] * b[h][k - 1][i], factor = r[AT(h, i)] * (1. / (double)k);

            result[h][k - 1][i] = newest + factor * convolve(b[h], c[h], result[h], TRUE, k, i);
        }
    }
}

SX_KERNEL void
start(const SxTaylorSeries *self, guint n_blocks)
{
    const double *spans = self->spans + self->first;

    for (gsize v = 0; v < self->dimension; v++) {
        Rate rate = self->rates[v];
        const double *value = rate.value + self->first, *factor = rate.factor + self->first;
        const double *moving = rate.moving + self->first;

        EACH_LANE (h, i, n_blocks) {
            self->terms[v].blocks[h][0][i] = spans[AT(h, i)] * value[AT(h, i)];
            rate.gain[AT(h, i)] = spans[AT(h, i)] * factor[AT(h, i)] * moving[AT(h, i)];
        }
    }

    /* The time has no other term. */
    EACH_LANE (h, i, n_blocks)
        self->terms[self->dimension].blocks[h][0][i] = spans[AT(h, i)];
}

/* Term k + 1 of a coordinate, from term k of its rate. */
SX_KERNEL void
integrate(Rate rate, SxTaylorBlocks *result, gsize k, guint n_blocks)
{
    EACH_LANE (h, i, n_blocks)
        result->blocks[h][k][i] =
            rate.gain[AT(h, i)] * (1. / (double)(k + 1)) * rate.series->blocks[h][k - 1][i];
}

/* Each order has code of its own, in which its sums are unrolled. */
SX_KERNEL void
expand_blocks(const SxTaylorSeries *series, guint n_blocks)
{
    const SxTaylorSeries self = *series;
    SxTaylorBlocks *results = self.terms + self.dimension + 1;

    start(&self, n_blocks);
#pragma GCC unroll 12
    for (gsize k = 1; k < ORDER; k++) {
        for (gsize next = 0; next < self.n_rules; next++)
            apply_rule(self.rules[next], results[next].blocks, self.first, k, n_blocks);
        for (gsize v = 0; v < self.dimension; v++)
            integrate(self.rates[v], &self.terms[v], k, n_blocks);
    }
}

SX_KERNEL void
expand(const SxTaylorSeries *self, guint n_blocks)
{
    if (n_blocks == 1)
        expand_blocks(self, 1);
    else
        expand_blocks(self, SX_TAYLOR_BLOCKS);
}

SX_DEFINE_KERNEL_VARIANTS(expand, const SxTaylorSeries *);

const SxTaylorBlocks *
sx_taylor_series_expand(SxTaylorSeries *self, gsize first, guint n_blocks)
{
    self->first = first;
    expand_for[self->vectors](self, n_blocks);
    return self->terms;
}
