/* The period with which a model's equations repeat in time. */
#pragma once

#include "model/model.h"

/* At the values that @model has: its `period`, or else the one that its formulas show. 0 if they
 * do not read the time, or show none. */
double sx_forcing_find_period(const SxModel *model);

/* The time, just after 0, at which a @period is taken to begin. A reset that falls on the ends of
 * the period is then met exactly once in it. */
static inline double
sx_forcing_get_start(const SxModel *model, double period)
{
    return model->n_resets > 0 && !model->is_map ? 1e-9 * period : 0;
}
