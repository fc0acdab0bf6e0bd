/* Variables that are angles. States that differ by whole turns of them are the same state.
 *
 * A flow is integrated without wrapping, so an orbit counts its turns. Angles are wrapped where
 * states are compared or shown. A map wraps them at each step. */
#pragma once

#include "model/model.h"

#include <math.h>

/* @difference less whole turns, at most half a turn either way. A @turn of 0 changes nothing. */
static inline double
sx_angle_difference(double difference, double turn)
{
    return turn > 0 ? difference - turn * rint(difference / turn) : difference;
}

/* The length of a turn of @coordinate; 0 if it is anything but an angle. */
static inline double
sx_model_turn(const SxModel *self, guint coordinate)
{
    const SxVariable *variable =
        coordinate < self->n_variables ? &self->variables[coordinate] : NULL;

    return variable && variable->is_angle ? variable->range.hi - variable->range.lo : 0;
}

/* @value, moved by whole turns into the range of @coordinate if that is an angle. The two ends are
 * one place, for which the end nearer to 0 stands, or else the upper. */
double sx_model_wrap(const SxModel *self, guint coordinate, double value);
void sx_model_wrap_state(const SxModel *self, double *state);

/* Makes an angle of each variable that the equations show to be one, unless it has another
 * range. */
void sx_model_find_angles(SxModel *self);

/* Whether a turn of some angle changes an equation. If so, writes which. */
gboolean sx_model_breaks_angle(const SxModel *self, guint *angle, guint *equation);
