#include "analysis/delays/recorded-past.h"

static SxPiece
read_piece(const SxStep *step, guint variable, double theta)
{
    const SxPiece *piece = &step->pieces[variable];

    return (SxPiece){{sx_piece_polynomial(piece, theta)}, piece->sign};
}

static SxPiece
extrapolate(const SxRecordedPast *self, SxPiece now, SxPiece before)
{
    double log_now = sx_piece_log(&now, 0), log_before = sx_piece_log(&before, 0);

    if (self->by_logs && now.sign && isfinite(log_now - log_before))
        return (SxPiece){{log_now + self->factor * (log_now - log_before)}, 1};

    double value = sx_piece_value(&now, 0);
    return (SxPiece){{value + self->factor * (value - sx_piece_value(&before, 0))}};
}

static void
read_past(double time, SxPiece *values, gconstpointer data)
{
    const SxRecordedPast *self = data;
    double offset = fmod(time * self->stretch, self->period), theta = 0;
    SxStep step = sx_orbit_find_step(self->orbit, self->end + offset, &theta);

    for (guint i = 0; i < step.dimension; i++)
        values[i] = self->absent && self->absent[i] ? (SxPiece){{0}} : read_piece(&step, i, theta);
    if (self->factor == 0)
        return;
    step = sx_orbit_find_step(self->orbit, self->earlier + offset, &theta);
    for (guint i = 0; i < step.dimension; i++)
        values[i] = extrapolate(self, values[i], read_piece(&step, i, theta));
}

SxLaunch
sx_recorded_past_launch(SxRecordedPast past, SxArena *arena)
{
    guint n = sx_orbit_get_summary(past.orbit)->dimension;
    SxRecordedPast *kept = sx_arena_new(arena, SxRecordedPast, 1);
    SxPiece *values = sx_arena_new(arena, SxPiece, n);
    double *state = sx_arena_new(arena, double, n);

    *kept = past;
    read_past(0, values, kept);
    for (guint i = 0; i < n; i++)
        state[i] = sx_piece_value(&values[i], 0);
    return (SxLaunch){state, .resume = values, .past = read_past, .past_data = kept};
}
