#include "integrate/noise/trail.h"

/* By this share of itself, rounding may move the end of a straight line. */
#define END_TOLERANCE 1e-10

/* A variable's value, or its logarithm, as in a piece. */
typedef struct {
    double u;
    int sign;
    gboolean extinct;
} Level;

/* Where a lane was last shown. */
typedef struct {
    double time;
    guint environment;
    gboolean shown;
    gboolean stopped;
    gboolean plain; /* if set, each level is a finite value and not extinct */
    Level *levels;
} Mark;

struct SxTrail {
    SxBundle *bundle;
    const SxRun *run;
    guint first;
    double resolution;
    double oldest; /* no running lane was last shown before this time */
    Mark marks[SX_LANES];
    Level *levels;   /* of all marks */
    SxPiece *pieces; /* for one step */
    SxPiece *lines;  /* likewise, with all but their first two terms left at 0 */
};

static inline Level
level_of(SxPiece piece)
{
    return (Level){piece.c[0], piece.sign, piece.extinct};
}

static inline SxPiece
piece_of(Level level)
{
    return (SxPiece){{level.u}, level.sign, level.extinct};
}

static void
mark_present(SxTrail *self, guint lane)
{
    Mark *mark = &self->marks[lane];

    mark->time = self->bundle->time[lane];
    mark->environment = (guint)sx_bundle_environment(self->bundle)[lane];
    mark->plain = TRUE;
    for (guint i = 0; i < self->bundle->n; i++) {
        Level level = level_of(sx_bundle_get(self->bundle, lane, i));

        mark->levels[i] = level;
        mark->plain &= !level.sign && !level.extinct && isfinite(level.u);
    }
}

SxTrail *
sx_trail_new(SxBundle *bundle, const SxRun *run, guint first, double resolution)
{
    SxTrail *self = g_new(SxTrail, 1);

    *self = (SxTrail){bundle, run, first, resolution, bundle->start_time};
    self->pieces = g_new(SxPiece, bundle->n);
    self->lines = g_new0(SxPiece, bundle->n);
    self->levels = g_new(Level, (gsize)bundle->n * bundle->count);
    for (guint lane = 0; lane < bundle->count; lane++) {
        self->marks[lane].levels = self->levels + bundle->n * lane;
        mark_present(self, lane);
    }
    return self;
}

static inline void
show(SxTrail *self, guint lane, SxStep *step)
{
    Mark *mark = &self->marks[lane];

    step->dimension = self->bundle->n;
    step->environment = mark->environment;
    mark->shown = TRUE;
    if (!mark->stopped && !self->run->observer->step(self->first + lane, step, self->run->data)) {
        mark->stopped = TRUE;
        sx_bundle_end(self->bundle, lane, SX_END_STOPPED);
    }
}

static void
show_standing(SxTrail *self, guint lane, gboolean after_jump)
{
    const Mark *mark = &self->marks[lane];

    for (guint i = 0; i < self->bundle->n; i++)
        self->pieces[i] = piece_of(mark->levels[i]);
    show(self, lane,
         &(SxStep){mark->time, mark->time, .pieces = self->pieces, .after_jump = after_jump});
}

/* So steeply that a straight line would lose its end in rounding. */
static inline gboolean
falls_steeply(double from, double to)
{
    return fabs(from + (to - from) - to) > END_TOLERANCE * fabs(to);
}

/* Straight in the logarithm where one end or a steep fall needs that, and both ends allow it. */
static inline void
join(Level from, Level to, SxPiece *line)
{
    int sign = to.sign ? to.sign : from.sign;

    if (!sign && falls_steeply(from.u, to.u))
        sign = from.u > 0 ? 1 : -1;

    double a = from.sign == sign ? from.u : log(sign * from.u);
    double b = to.sign == sign ? to.u : log(sign * to.u);

    if (!isfinite(a + b) || from.sign * to.sign < 0) {
        SxPiece start = piece_of(from), end = piece_of(to);

        sign = 0;
        a = sx_piece_value(&start, 0);
        b = sx_piece_value(&end, 0);
    }
    *line = (SxPiece){{a, b - a}, sign, !sign && from.extinct};
}

/* The short way, for a running path that has moved on with no variable extinct or held by its
 * logarithm. FALSE if it cannot be taken. */
static inline gboolean
catch_up_plainly(SxTrail *self, gsize lane)
{
    const SxBundle *bundle = self->bundle;
    Mark *mark = &self->marks[lane];
    Level *levels = mark->levels;
    SxPiece *lines = self->lines;
    SxStep step = {mark->time, bundle->time[lane], .pieces = lines};
    gsize n = bundle->n;

    if (!mark->plain || !(step.t1 > step.t0))
        return FALSE;
    for (gsize i = 0; i < n; i++) {
        double from = levels[i].u, to = bundle->x[i][lane];

        if (bundle->moving[i][lane] == 0 || bundle->depth[i][lane] > 0 || falls_steeply(from, to))
            return FALSE;
        lines[i].c[0] = from;
        lines[i].c[1] = to - from;
    }
    for (gsize i = 0; i < n; i++)
        levels[i].u = bundle->x[i][lane];
    show(self, (guint)lane, &step);
    mark->time = step.t1;
    mark->environment = (guint)sx_bundle_environment(bundle)[lane];
    return TRUE;
}

void
sx_trail_catch_up(SxTrail *self, guint lane)
{
    if (!self)
        return;

    const Mark *mark = &self->marks[lane];
    gboolean moved = self->bundle->time[lane] != mark->time;
    gboolean died = FALSE;

    for (guint i = 0; i < self->bundle->n; i++) {
        Level present = level_of(sx_bundle_get(self->bundle, lane, i));

        if (!isfinite(present.u))
            return;
        join(mark->levels[i], present, &self->pieces[i]);
        moved |= self->pieces[i].c[1] != 0;
        died |= present.extinct && !mark->levels[i].extinct;
    }
    if (moved)
        show(self, lane, &(SxStep){mark->time, self->bundle->time[lane], .pieces = self->pieces});
    mark_present(self, lane);
    if (died)
        show_standing(self, lane, FALSE);
}

void
sx_trail_follow(SxTrail *self)
{
    guint count = self ? self->bundle->count : 0;

    for (guint lane = 0; lane < count; lane++) {
        if (self->bundle->time[lane] - self->marks[lane].time >= self->resolution &&
            !catch_up_plainly(self, lane))
            sx_trail_catch_up(self, lane);
    }
}

void
sx_trail_follow_to(SxTrail *self, double time)
{
    if (!self || time - self->oldest < self->resolution)
        return;
    sx_trail_follow(self);
    self->oldest = time;
    for (guint lane = 0; lane < self->bundle->count; lane++) {
        if (self->bundle->running[lane] != 0)
            self->oldest = MIN(self->oldest, self->marks[lane].time);
    }
}

double
sx_trail_get_due_time(const SxTrail *self)
{
    return self ? self->oldest + self->resolution : INFINITY;
}

void
sx_trail_leap(SxTrail *self, guint lane)
{
    if (!self || self->bundle->ends[lane] == SX_END_UNDEFINED)
        return;
    if (!self->marks[lane].shown)
        show_standing(self, lane, FALSE);
    mark_present(self, lane);
    show_standing(self, lane, TRUE);
}

void
sx_trail_pass(SxTrail *self, guint lane, const SxStep *step)
{
    if (!self)
        return;

    Mark *mark = &self->marks[lane];
    SxStep shown = *step;

    show(self, lane, &shown);
    mark->time = step->t1;
    mark->plain = FALSE;
    for (guint i = 0; i < self->bundle->n; i++) {
        const SxPiece *piece = &step->pieces[i];

        mark->levels[i] = (Level){sx_piece_polynomial(piece, 1), piece->sign, piece->extinct};
    }
}

void
sx_trail_finish(SxTrail *self)
{
    if (!self)
        return;
    for (guint lane = 0; lane < self->bundle->count; lane++) {
        sx_trail_catch_up(self, lane);
        if (!self->marks[lane].shown)
            show_standing(self, lane, FALSE);
        if (self->run->observer->end)
            self->run->observer->end(self->first + lane, self->bundle->ends[lane], self->run->data);
    }
    g_free(self->levels);
    g_free(self->pieces);
    g_free(self->lines);
    g_free(self);
}
