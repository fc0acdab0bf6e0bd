/* Keeps steps from passing over a smooth short pulse in time, which their samples would not see.
 * It bounds the terms that depend on time alone by interval arithmetic. It belongs to one thread.
 */
#pragma once

#include "model/system.h"

typedef struct SxPulses SxPulses;

/* Looks at the rates, the triggers, the noise amplitudes and the rates of jumps. NULL if none of
 * them has a term that could make a pulse. Sines and switches alone do not count. */
SxPulses *sx_pulses_new(SxSystem *system);
void sx_pulses_free(SxPulses *self);

/* The time, beyond @from and at most @to, at which steps from @from must stop. Up to there no
 * term has a peak or a front that a step's ends would not show, so error control does the rest.
 * @to may lie before @from. Without @self it is @to. Asking again is quick. */
double sx_pulses_limit(SxPulses *self, double from, double to);

/* A function such as tanh changes over about this much of its argument. */
#define SX_FRONT_WIDTH 2

/* Whether a step in which the argument of exp, tanh or the like covers this range may pass over a
 * front or a peak. Far from 0 it may double, so steps shrink geometrically toward the front. Where
 * the argument reads the state, a solver has to ask this of its own samples. */
static inline gboolean
sx_argument_hides_front(double lo, double hi)
{
    return hi - lo > MAX(SX_FRONT_WIDTH, MAX(lo, -hi));
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxPulses, sx_pulses_free)
