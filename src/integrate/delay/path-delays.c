#include "integrate/delay/path-delays.h"

#include "integrate/delay/delay-history.h"

struct SxPathDelays {
    SxPathBatch *paths;
    SxDelayHistory *histories[SX_LANES];
    SxPiece *pieces; /* of the step at hand, lane after lane */
};

SxPathDelays *
sx_path_delays_new(SxPathBatch *paths)
{
    if (!sx_model_has_delays(paths->model))
        return NULL;

    SxPathDelays *self = sx_arena_new(paths->arena, SxPathDelays, 1);
    self->paths = paths;
    self->pieces = sx_arena_new(paths->arena, SxPiece, (gsize)paths->n * paths->capacity);
    for (guint lane = 0; lane < paths->capacity; lane++)
        self->histories[lane] =
            sx_delay_history_new(paths->arena, paths->process->system, paths->process->tolerance);
    return self;
}

void
sx_path_delays_begin_step(SxPathDelays *self)
{
    const SxPathBatch *paths = self->paths;

    for (guint lane = 0; lane < paths->count; lane++) {
        for (guint i = 0; i < paths->n; i++)
            self->pieces[lane * paths->n + i] = sx_path_batch_get(paths, lane, i);
    }
}

static void
add_step(SxPathDelays *self, guint lane, double from)
{
    SxPathBatch *paths = self->paths;
    SxPiece *pieces = self->pieces + lane * paths->n;

    for (guint i = 0; i < paths->n; i++) {
        SxPiece end = sx_path_batch_get(paths, lane, i);

        if (end.sign != pieces[i].sign) {
            pieces[i] = (SxPiece){{sx_piece_value(&pieces[i], 0)}};
            end = (SxPiece){{sx_piece_value(&end, 0)}};
        }
        pieces[i].c[1] = end.c[0] - pieces[i].c[0];
    }
    if (!sx_delay_history_add(self->histories[lane], from, paths->time[lane], pieces))
        sx_path_batch_end(paths, lane, SX_END_TOO_LONG);
    for (guint i = paths->n - paths->model->n_delayed; i < paths->n; i++) {
        paths->x[i][lane] = sx_piece_value(&pieces[i], 1);
        paths->depth[i][lane] = 0;
        if (isnan(paths->x[i][lane]))
            sx_path_batch_end(paths, lane, SX_END_UNDEFINED);
    }
}

void
sx_path_delays_end_step(SxPathDelays *self, double from)
{
    for (guint lane = 0; lane < self->paths->count; lane++) {
        if (self->paths->running[lane] != 0)
            add_step(self, lane, from);
    }
}

void
sx_path_delays_start(SxPathDelays *self)
{
    const SxPathBatch *paths = self->paths;
    g_autofree double *state = g_new(double, paths->n);

    sx_path_delays_begin_step(self);
    for (guint lane = 0; lane < paths->count; lane++) {
        for (guint i = 0; i < paths->n; i++)
            state[i] = sx_piece_value(&self->pieces[lane * paths->n + i], 0);
        sx_delay_history_start(self->histories[lane], &(SxLaunch){state, paths->start_time});
    }
    sx_path_delays_end_step(self, paths->start_time);
}
