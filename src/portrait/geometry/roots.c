/* Multisection, with eight points in each round. A zero is one of three things: a change of sign
 * across which |f| shrinks (at a pole or a jump it does not), a local minimum of |f| that keeps
 * falling as it is refined, or the edge of the domain if f tends to 0 there. It can miss a dip that
 * is narrower than the samples. An interval where f is 0 throughout gives no zero. */
#include "portrait/geometry/roots.h"

#define PROBES 8
#define SECTIONS (PROBES + 1)

/* A suspect interval is sampled again this many times as finely, a few intervals at a time. */
#define FINENESS 6
#define MAX_INTERVALS 20

#define MAX_ROUNDS 12
#define VALLEY_ROUNDS 7
/* A valley that dips through zero only from this round on merely touches it. */
#define TOUCHING_ROUND 4

/* The share of its first size to which f must shrink across a change of sign, in a valley (the
 * foot of a jump looks like one too), and at an edge. */
#define SHRINKAGE 0.2
#define VALLEY_SHRINKAGE 0.02
#define EDGE_SHRINKAGE 1e-3

typedef struct {
    double at;
    double value;
} Sample;

typedef struct {
    const SxRootSearch *search;
    SxPoint from;
    SxPoint to;
    GArray *roots;
} Line;

/* Fills in the samples between the first and the last of @count. */
static void
sample_between(const Line *self, Sample *samples, guint count)
{
    SxPoint points[MAX_INTERVALS * FINENESS];
    double values[MAX_INTERVALS * FINENESS];
    double step = (samples[count - 1].at - samples[0].at) / (count - 1);

    g_assert(count > 2);
    for (guint i = 1; i + 1 < count; i++) {
        samples[i].at = samples[0].at + i * step;
        points[i - 1] = sx_point_between(self->from, self->to, samples[i].at);
    }
    self->search->function(points, count - 2, values, self->search->data);
    for (guint i = 1; i + 1 < count; i++)
        samples[i].value = values[i - 1];
}

static void
section(const Line *self, Sample a, Sample b, Sample samples[SECTIONS + 1])
{
    samples[0] = a;
    samples[SECTIONS] = b;
    sample_between(self, samples, SECTIONS + 1);
}

static void
add_root(const Line *self, double at)
{
    g_array_append_val(self->roots, at);
}

static gboolean
changes_sign(double a, double b)
{
    return (a < 0 && b > 0) || (a > 0 && b < 0);
}

static void
find_crossing(const Line *self, Sample a, Sample b)
{
    double first_size = fabs(a.value) + fabs(b.value);

    for (guint round = 0; round < MAX_ROUNDS; round++) {
        Sample samples[SECTIONS + 1];
        guint i = 1;

        section(self, a, b, samples);
        while (samples[i].value != 0 && !isnan(samples[i].value) &&
               !changes_sign(a.value, samples[i].value))
            i++;
        a = samples[i - 1];
        b = samples[i];
        if (isnan(b.value))
            return;

        double size = fabs(a.value) + fabs(b.value);
        if (b.value == 0 || size < SHRINKAGE * first_size) {
            add_root(self, a.at + (b.at - a.at) * fabs(a.value) / size);
            return;
        }
        if (self->search->signs_only && round > 0) {
            add_root(self, (a.at + b.at) / 2);
            return;
        }
    }
}

/* Whether |f| has a minimum at @middle that is low enough, for its sides, to hide a zero. */
static gboolean
is_valley(double left, double middle, double right)
{
    if (left < 0) {
        left = -left;
        middle = -middle;
        right = -right;
    }
    return middle >= 0 && middle < left && middle <= right && right > 0 &&
           1.5 * middle < MAX(left, right);
}

static void
find_in_valley(const Line *self, Sample a, Sample b)
{
    double sign = copysign(1, a.value);
    double rim = fmin(fabs(a.value), fabs(b.value));
    Sample floor = a;

    for (guint round = 0; round < VALLEY_ROUNDS; round++) {
        Sample samples[SECTIONS + 1];
        guint lowest = 1;

        section(self, a, b, samples);
        for (guint i = 2; i < SECTIONS; i++)
            if (sign * samples[i].value < sign * samples[lowest].value)
                lowest = i;

        floor = samples[lowest];
        if (sign * floor.value < 0 && round >= TOUCHING_ROUND)
            break;
        if (sign * floor.value < 0) {
            find_crossing(self, a, floor);
            find_crossing(self, floor, b);
            return;
        }
        a = samples[lowest - 1];
        b = samples[lowest + 1];
        if (!(1.5 * sign * floor.value < fmax(sign * a.value, sign * b.value)))
            return;
        if (floor.value == 0 && round >= TOUCHING_ROUND)
            break;
    }
    if (!self->search->signs_only && sign * floor.value < VALLEY_SHRINKAGE * rim)
        add_root(self, floor.at);
}

static void
find_at_edge(const Line *self, Sample inside, Sample outside)
{
    double first = inside.value;

    for (guint round = 0; round < MAX_ROUNDS; round++) {
        Sample samples[SECTIONS + 1];
        double before = inside.value;
        guint i = 1;

        section(self, inside, outside, samples);
        for (; !isnan(samples[i].value); i++) {
            if (changes_sign(samples[i - 1].value, samples[i].value)) {
                find_crossing(self, samples[i - 1], samples[i]);
                return;
            }
        }
        inside = samples[i - 1];
        outside = samples[i];
        if (fabs(inside.value) < EDGE_SHRINKAGE * fabs(first)) {
            add_root(self, inside.at);
            return;
        }
        if (i > SECTIONS / 2 && round > 0 && fabs(inside.value) > 0.99 * fabs(before))
            return;
    }
}

static void
find_among(const Line *self, const Sample *samples, guint count)
{
    for (guint i = 0; i + 1 < count; i++) {
        Sample a = samples[i];
        Sample b = samples[i + 1];

        if (changes_sign(a.value, b.value))
            find_crossing(self, a, b);
        else if (isnan(a.value) != isnan(b.value))
            find_at_edge(self, isnan(a.value) ? b : a, isnan(a.value) ? a : b);
        else if (i + 2 < count && b.value == 0 && changes_sign(a.value, samples[i + 2].value))
            add_root(self, b.at);
        else if (i + 2 < count && is_valley(a.value, b.value, samples[i + 2].value))
            find_in_valley(self, a, samples[i + 2]);
    }
}

/* Whether something happens between values @i and @i + 1, or at the latter. */
static inline gboolean
hints_at_zero(const double *values, guint i, guint count)
{
    double a = values[i];
    double b = values[i + 1];

    if (G_LIKELY((a > 0 && b > 0) || (a < 0 && b < 0)))
        return fabs(b) < fabs(a) && i + 2 < count && is_valley(a, b, values[i + 2]);
    return a != b && !(isnan(a) && isnan(b));
}

/* Looks closely at the intervals from value @first to value @last. */
static void
examine(const Line *self, const double *values, guint count, guint first, guint last)
{
    Sample samples[MAX_INTERVALS * FINENESS + 1];

    for (guint from = first; from < last; from += MAX_INTERVALS) {
        guint to = MIN(from + MAX_INTERVALS, last);
        guint n_samples = (to - from) * FINENESS + 1;

        samples[0] = (Sample){(double)from / (count - 1), values[from]};
        samples[n_samples - 1] = (Sample){(double)to / (count - 1), values[to]};
        sample_between(self, samples, n_samples);
        find_among(self, samples, n_samples);
    }
}

/* The intervals on both sides are examined too, as one zero hides another next to it. */
void
sx_roots_on_line(const SxRootSearch *search, SxPoint from, SxPoint to, const double *values,
                 guint count, GArray *roots)
{
    Line line = {search, from, to, roots};
    guint first = 0;
    guint last = 0;

    for (guint i = 0; i + 1 < count; i++) {
        if (!hints_at_zero(values, i, count))
            continue;
        if (i > last + 1) {
            examine(&line, values, count, first, last);
            first = i - 1;
        }
        last = MIN(i + 2, count - 1);
    }
    examine(&line, values, count, first, last);
}
