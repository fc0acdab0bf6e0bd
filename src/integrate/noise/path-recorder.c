#include "integrate/noise/path-recorder.h"

/* By this share of itself, rounding may move the end of a straight line. */
#define END_TOLERANCE 1e-10

/* The state at which a lane was last reported. */
typedef struct {
    double time;
    guint environment;
    gboolean reported;
    gboolean stopped;
    gboolean plain; /* if set, each value is finite, not a logarithm and not extinct */
    SxPiece *values;
} Mark;

struct SxPathRecorder {
    SxPathBatch *paths;
    const SxFlowRun *run;
    guint first;
    double resolution;
    double oldest; /* no running lane was last reported before this time */
    Mark marks[SX_LANES];
    SxPiece *values; /* of all marks */
    SxPiece *pieces; /* for one step */
    SxPiece *lines;  /* likewise, with all but their first two terms left at 0 */
};

static void
mark_present(SxPathRecorder *self, guint lane)
{
    Mark *mark = &self->marks[lane];

    mark->time = self->paths->time[lane];
    mark->environment = (guint)sx_path_batch_environment(self->paths)[lane];
    mark->plain = TRUE;
    for (guint i = 0; i < self->paths->n; i++) {
        SxPiece value = sx_path_batch_get(self->paths, lane, i);

        mark->values[i] = value;
        mark->plain &= !value.sign && !value.extinct && isfinite(value.c[0]);
    }
}

SxPathRecorder *
sx_path_recorder_new(SxPathBatch *paths, const SxFlowRun *run, guint first, double resolution)
{
    SxPathRecorder *self = g_new(SxPathRecorder, 1);

    *self = (SxPathRecorder){paths, run, first, resolution, paths->start_time};
    self->pieces = g_new(SxPiece, paths->n);
    self->lines = g_new0(SxPiece, paths->n);
    self->values = g_new(SxPiece, (gsize)paths->n * paths->count);
    for (guint lane = 0; lane < paths->count; lane++) {
        self->marks[lane].values = self->values + paths->n * lane;
        mark_present(self, lane);
    }
    return self;
}

static inline void
report(SxPathRecorder *self, guint lane, SxStep *step)
{
    Mark *mark = &self->marks[lane];

    step->dimension = self->paths->n;
    step->environment = mark->environment;
    mark->reported = TRUE;
    if (!mark->stopped && !self->run->observer->step(self->first + lane, step, self->run->data)) {
        mark->stopped = TRUE;
        sx_path_batch_end(self->paths, lane, SX_END_STOPPED);
    }
}

static void
report_standing(SxPathRecorder *self, guint lane, gboolean after_jump)
{
    const Mark *mark = &self->marks[lane];

    report(self, lane,
           &(SxStep){mark->time, mark->time, .pieces = mark->values, .after_jump = after_jump});
}

/* Whether the fall is so steep that a straight line would lose its end in rounding. */
static inline gboolean
falls_steeply(double from, double to)
{
    return fabs(from + (to - from) - to) > END_TOLERANCE * fabs(to);
}

/* Straight in the logarithm where one end or a steep fall needs that, and both ends allow it. */
static inline void
join(SxPiece from, SxPiece to, SxPiece *line)
{
    int sign = to.sign ? to.sign : from.sign;

    if (!sign && falls_steeply(from.c[0], to.c[0]))
        sign = from.c[0] > 0 ? 1 : -1;

    double a = from.sign == sign ? from.c[0] : log(sign * from.c[0]);
    double b = to.sign == sign ? to.c[0] : log(sign * to.c[0]);

    if (!isfinite(a + b) || from.sign * to.sign < 0) {
        sign = 0;
        a = sx_piece_value(&from, 0);
        b = sx_piece_value(&to, 0);
    }
    *line = (SxPiece){{a, b - a}, sign, !sign && from.extinct};
}

/* A fast path for a running path that has moved on with no variable extinct or underflowing.
 * Returns FALSE if it does not apply. */
static inline gboolean
flush_plain(SxPathRecorder *self, gsize lane)
{
    const SxPathBatch *paths = self->paths;
    Mark *mark = &self->marks[lane];
    SxPiece *values = mark->values;
    SxPiece *lines = self->lines;
    SxStep step = {mark->time, paths->time[lane], .pieces = lines};
    gsize n = paths->n;

    if (!mark->plain || !(step.t1 > step.t0))
        return FALSE;
    for (gsize i = 0; i < n; i++) {
        double from = values[i].c[0], to = paths->x[i][lane];

        if (paths->moving[i][lane] == 0 || paths->depth[i][lane] > 0 || falls_steeply(from, to))
            return FALSE;
        lines[i].c[0] = from;
        lines[i].c[1] = to - from;
    }
    for (gsize i = 0; i < n; i++)
        values[i].c[0] = paths->x[i][lane];
    report(self, (guint)lane, &step);
    mark->time = step.t1;
    mark->environment = (guint)sx_path_batch_environment(paths)[lane];
    return TRUE;
}

void
sx_path_recorder_flush(SxPathRecorder *self, guint lane)
{
    if (!self)
        return;

    const Mark *mark = &self->marks[lane];
    gboolean moved = self->paths->time[lane] != mark->time;
    gboolean died = FALSE;

    for (guint i = 0; i < self->paths->n; i++) {
        SxPiece present = sx_path_batch_get(self->paths, lane, i);

        if (!isfinite(present.c[0]))
            return;
        join(mark->values[i], present, &self->pieces[i]);
        moved |= self->pieces[i].c[1] != 0;
        died |= present.extinct && !mark->values[i].extinct;
    }
    if (moved)
        report(self, lane, &(SxStep){mark->time, self->paths->time[lane], .pieces = self->pieces});
    mark_present(self, lane);
    if (died)
        report_standing(self, lane, FALSE);
}

void
sx_path_recorder_update(SxPathRecorder *self)
{
    guint count = self ? self->paths->count : 0;

    for (guint lane = 0; lane < count; lane++) {
        if (self->paths->time[lane] - self->marks[lane].time >= self->resolution &&
            !flush_plain(self, lane))
            sx_path_recorder_flush(self, lane);
    }
}

void
sx_path_recorder_prepare_wait(SxPathRecorder *self, const double *arrivals)
{
    for (guint lane = 0; self && lane < self->paths->count; lane++) {
        if (arrivals[lane] - self->paths->time[lane] >= self->resolution)
            sx_path_recorder_flush(self, lane);
    }
}

void
sx_path_recorder_update_at(SxPathRecorder *self, double time)
{
    if (!self || time - self->oldest < self->resolution)
        return;
    sx_path_recorder_update(self);
    self->oldest = time;
    for (guint lane = 0; lane < self->paths->count; lane++) {
        if (self->paths->running[lane] != 0)
            self->oldest = MIN(self->oldest, self->marks[lane].time);
    }
}

double
sx_path_recorder_get_due_time(const SxPathRecorder *self)
{
    return self ? self->oldest + self->resolution : INFINITY;
}

void
sx_path_recorder_add_jump(SxPathRecorder *self, guint lane)
{
    if (!self || self->paths->ends[lane] == SX_END_UNDEFINED)
        return;
    if (!self->marks[lane].reported)
        report_standing(self, lane, FALSE);
    mark_present(self, lane);
    report_standing(self, lane, TRUE);
}

void
sx_path_recorder_add_step(SxPathRecorder *self, guint lane, const SxStep *step)
{
    if (!self)
        return;

    Mark *mark = &self->marks[lane];
    SxStep reported = *step;

    report(self, lane, &reported);
    mark->time = step->t1;
    mark->plain = FALSE;
    for (guint i = 0; i < self->paths->n; i++) {
        const SxPiece *piece = &step->pieces[i];

        mark->values[i] = (SxPiece){{sx_piece_polynomial(piece, 1)}, piece->sign, piece->extinct};
    }
}

void
sx_path_recorder_finish(SxPathRecorder *self)
{
    for (guint lane = 0; lane < self->paths->count; lane++) {
        sx_path_recorder_flush(self, lane);
        if (!self->marks[lane].reported)
            report_standing(self, lane, FALSE);
        if (self->run->observer->end)
            self->run->observer->end(self->first + lane, self->paths->ends[lane], self->run->data);
    }
    g_free(self->values);
    g_free(self->pieces);
    g_free(self->lines);
    g_free(self);
}
