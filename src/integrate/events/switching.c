#include "integrate/events/switching.h"

#include "integrate/events/modes.h"

#include <math.h>

#define SAME_RATE 1e-9

struct SxSwitching {
    SxArena arena;
    SxField *field;
    SxPosition *position;
    double *below;
    double *above;
};

SxSwitching *
sx_switching_new(SxSystem *system)
{
    SxSwitching *self = g_new0(SxSwitching, 1);

    self->field = sx_field_new(&self->arena, system, 1);
    self->position = sx_position_new(&self->arena, system, TRUE);
    self->below = sx_arena_new(&self->arena, double, self->position->dimension);
    self->above = sx_arena_new(&self->arena, double, self->position->dimension);
    return self;
}

void
sx_switching_free(SxSwitching *self)
{
    sx_arena_clear(&self->arena);
    g_free(self);
}

static double
look_at_side(SxSwitching *self, guint index, double mode, double *rates)
{
    self->position->modes[index] = mode;
    sx_field_evaluate_at(self->field, self->position, rates);
    return sx_field_get_guard(self->field, 0, index).rate;
}

SxSides
sx_switching_at(SxSwitching *self, guint index, double time, const double *state, double *sliding)
{
    SxPosition *position = self->position;
    guint count = 0;

    sx_position_start(position, state, time, 1);
    sx_modes_read(position, self->field);

    double guard = sx_field_get_guard(self->field, 0, index).value;
    gboolean staircase = sx_system_get_switches(position->system, &count)[index].staircase;
    double upper = staircase ? round(guard) : 1;
    SxSides sides = {staircase ? guard - upper : guard};

    sides.rate_below = look_at_side(self, index, upper - 1, self->below);
    sides.rate_above = look_at_side(self, index, upper, self->above);

    double share = sides.rate_below / (sides.rate_below - sides.rate_above);
    for (guint i = 0; i < position->dimension; i++) {
        double gap = self->above[i] - self->below[i];

        sides.differ |= fabs(gap) > SAME_RATE * fabs(self->below[i]);
        if (sliding)
            sliding[i] =
                (self->below[i] + share * gap) * (position->coordinates[i].sign ? state[i] : 1);
    }
    return sides;
}
