/* A rejected step is halved. After an accepted one, the next is scaled to the aimed error. */
#include "numerics/continuation/continuer.h"

#include <math.h>

#define MAX_GROWTH 1.6

SxCurveEnd
sx_continuer_run(const SxContinuer *self)
{
    double step = self->first_step;

    for (guint accepted = 0; accepted < self->max_steps;) {
        step = fmin(step, self->max_step);
        if (self->limit_step)
            step = self->limit_step(step, self->data);
        if (!(step >= self->min_step))
            return SX_CURVE_END_STALLED;

        double error = self->try_step(step, self->data);
        if (!(error <= 1)) {
            step /= 2;
            continue;
        }

        SxCurveEnd end = self->accept(self->data);
        if (end != SX_CURVE_END_NONE)
            return end;
        step *= fmin(MAX_GROWTH, SX_CONTINUER_AIMED_ERROR / error);
        accepted++;
    }
    return SX_CURVE_END_TOO_LONG;
}
