/* Steps of 1, 2 or 5 times a power of ten, coarsened until the labels fit. Labels are made from
 * whole numbers, so no rounding shows in them. */
#include "figure/page/ticks.h"

#include "figure/math/notation.h"

#include <math.h>

/* With this many intervals asked for, at least two labels are in range. */
#define FEWEST_INTERVALS 3.2
#define MAX_INTERVALS 10
#define MINOR_SPACING 7

/* Narrower ranges are beyond what doubles resolve. */
#define SMALLEST_RELATIVE_SPAN 1e-15
#define SMALLEST_SPAN 1e-300

/* A tick this share of a step outside the range is on its end. */
#define END_SLACK 1e-6

/* Log axes of fewer decades get evenly stepped values, or 1, 2 and 5 in each decade. */
#define FEW_DECADES 1.0
#define SOME_DECADES 2.5

/* No common factor is taken out of the labels if its exponent is smaller than this. */
#define MIN_FACTOR_ORDER 3

typedef struct {
    gint64 digit; /* 1, 2 or 5 */
    int exponent;
} Step;

/* The axis that gets the ticks. On a log axis, values count in units of 10^shift. */
typedef struct {
    SxRange range;
    SxTickRoom room;
    gboolean log;
    gint64 shift;
} Axis;

typedef void (*FillFunc)(SxTicks *ticks, const Axis *axis, Step step);

static void
tick_clear(gpointer tick)
{
    g_free(((SxTick *)tick)->label);
}

static void
add_tick(SxTicks *self, double at, char *label)
{
    SxTick tick = {at, label};

    g_array_append_val(self->marks, tick);
}

static void
reset(SxTicks *self)
{
    g_array_set_size(self->marks, 0);
    g_clear_pointer(&self->offset, g_free);
    self->exponent = 0;
}

static Step
step_near(double size)
{
    int exponent = (int)floor(log10(size));
    double digit = size / pow(10, exponent);

    if (digit > sqrt(50))
        return (Step){1, exponent + 1};
    return (Step){digit > sqrt(10) ? 5 : digit > sqrt(2) ? 2 : 1, exponent};
}

static Step
step_coarser(Step step)
{
    return step.digit == 5 ? (Step){1, step.exponent + 1}
                           : (Step){step.digit == 1 ? 2 : 5, step.exponent};
}

static double
step_size(Step step)
{
    return (double)step.digit * pow(10, step.exponent);
}

static int
count_digits(gint64 number)
{
    return ABS(number) < 10 ? 1 : 1 + count_digits(number / 10);
}

static double
scale_of(const Axis *axis)
{
    return axis->room.length / (axis->range.hi - axis->range.lo);
}

static SxRange
values_of(const Axis *axis)
{
    if (!axis->log)
        return axis->range;
    return (SxRange){pow(10, axis->range.lo - (double)axis->shift),
                     pow(10, axis->range.hi - (double)axis->shift)};
}

static gboolean
labels_collide(const SxTicks *self, const Axis *axis)
{
    double free_from = -INFINITY;

    for (guint i = 0; i < self->marks->len; i++) {
        const SxTick *tick = &g_array_index(self->marks, SxTick, i);
        if (!tick->label)
            continue;

        double at = (tick->at - axis->range.lo) * scale_of(axis);
        double characters = (double)g_utf8_strlen(tick->label, -1);
        double reach = (axis->room.gap + characters * axis->room.character_width) / 2;

        if (at - reach < free_from)
            return TRUE;
        free_from = at + reach;
    }
    return FALSE;
}

/* For labels from @first to @last times 10^@exponent: takes out a factor, and if need be an
 * offset, which it returns in the same units. */
static gint64
shorten_labels(SxTicks *self, gint64 first, gint64 last, gint64 exponent, guint max_characters)
{
    gint64 digits = MAX(count_digits(first), count_digits(last));
    gint64 room = (gint64)max_characters - (first < 0);
    gint64 written = exponent >= 0 ? digits + exponent : MAX(digits, 1 - exponent) + 1;
    gint64 leading_zeros = -exponent - digits;

    if (written <= room && leading_zeros <= 3 && exponent <= 4)
        return 0;
    if (digits + 1 <= room && ABS(exponent + digits - 1) >= MIN_FACTOR_ORDER) {
        self->exponent = exponent + digits - 1;
        return 0;
    }

    gint64 unit = 10;
    while (unit <= last - first)
        unit *= 10;

    gint64 offset = (first > 0 ? first : last) / unit * unit;
    self->exponent = exponent;
    self->offset = sx_notation_decimal(offset, exponent);
    return offset;
}

static void
fill_evenly(SxTicks *self, const Axis *axis, Step step)
{
    SxRange values = values_of(axis);
    double size = step_size(step);
    gint64 parts = step.digit == 2 ? 4 : 5;

    if (size / (values.hi - values.lo) * axis->room.length < (double)parts * MINOR_SPACING)
        parts = 1;

    gint64 first = (gint64)ceil(values.lo / size * (double)parts - END_SLACK);
    gint64 last = (gint64)floor(values.hi / size * (double)parts + END_SLACK);
    gint64 exponent = step.exponent + axis->shift;
    gint64 offset = shorten_labels(self, first / parts * step.digit, last / parts * step.digit,
                                   exponent, axis->room.max_characters);

    for (gint64 i = first; i <= last; i++) {
        double value = (double)i / (double)parts * size;
        gint64 digits = i / parts * step.digit - offset;
        int places = digits == 0 ? 0 : (int)(exponent - self->exponent);

        add_tick(self, axis->log ? log10(value) + (double)axis->shift : value,
                 i % parts == 0 ? sx_notation_fixed(digits, places) : NULL);
    }
}

static void
add_within(SxTicks *self, const Axis *axis, double at, char *label)
{
    if (at >= axis->range.lo - END_SLACK && at <= axis->range.hi + END_SLACK)
        add_tick(self, at, label);
    else
        g_free(label);
}

static void
fill_decades(SxTicks *self, const Axis *axis, Step step)
{
    gint64 stride = llround(step_size(step));
    gint64 minor = stride < 10 ? 1 : stride / (step.digit == 2 ? 4 : 5);
    gboolean with_digits = stride == 1 && scale_of(axis) >= 6 * MINOR_SPACING;

    if ((double)minor * scale_of(axis) < MINOR_SPACING)
        minor = stride;
    for (gint64 k = (gint64)floor(axis->range.lo / (double)minor) * minor;
         (double)k <= axis->range.hi + END_SLACK; k += minor) {
        char *label = k % stride != 0 ? NULL : k == 0 ? g_strdup("1") : sx_notation_decade(k);

        add_within(self, axis, (double)k, label);
        for (int digit = 2; with_digits && digit < 10; digit++)
            add_within(self, axis, (double)k + log10(digit), NULL);
    }
}

static void
fill_one_two_five(SxTicks *self, const Axis *axis)
{
    if (axis->range.lo < -4 || axis->range.hi > 5)
        self->exponent = (gint64)ceil(axis->range.lo);
    for (gint64 k = (gint64)floor(axis->range.lo); (double)k <= axis->range.hi + END_SLACK; k++) {
        for (int digit = 1; digit < 10; digit++) {
            gboolean labelled = digit == 1 || digit == 2 || digit == 5;

            add_within(self, axis, (double)k + log10(digit),
                       labelled ? sx_notation_fixed(digit, (int)(k - self->exponent)) : NULL);
        }
    }
}

static void
fill_until_clear(SxTicks *self, const Axis *axis, FillFunc fill, Step step)
{
    do {
        reset(self);
        fill(self, axis, step);
        step = step_coarser(step);
    } while (labels_collide(self, axis));
}

SxTicks *
sx_ticks_new(SxRange range, gboolean log, SxTickRoom room)
{
    SxTicks *self = g_new0(SxTicks, 1);
    Axis axis = {range, room, log};
    double span = range.hi - range.lo;
    double largest = fmax(fmax(fabs(range.lo), fabs(range.hi)), log ? 1 : 0);
    double intervals = CLAMP(room.length / room.spacing, FEWEST_INTERVALS, MAX_INTERVALS);

    self->marks = g_array_new(FALSE, FALSE, sizeof(SxTick));
    g_array_set_clear_func(self->marks, tick_clear);
    if (!isfinite(10 * span) || span < fmax(SMALLEST_SPAN, SMALLEST_RELATIVE_SPAN * largest) ||
        (log && largest * SMALLEST_RELATIVE_SPAN > 1))
        return self;

    if (log && span >= FEW_DECADES) {
        if (span < SOME_DECADES)
            fill_one_two_five(self, &axis);
        if (span >= SOME_DECADES || labels_collide(self, &axis))
            fill_until_clear(self, &axis, fill_decades, step_near(fmax(1, span / intervals)));
        return self;
    }

    axis.shift = log ? (gint64)floor(range.lo) : 0;
    SxRange values = values_of(&axis);
    fill_until_clear(self, &axis, fill_evenly, step_near((values.hi - values.lo) / intervals));
    return self;
}

void
sx_ticks_free(SxTicks *self)
{
    g_array_unref(self->marks);
    g_free(self->offset);
    g_free(self);
}
