/* The rates of a scaled system's coordinates, with their derivatives, at many points at once. */
#pragma once

#include "analysis/bifurcations/cycles/collocation/scaled-system.h"

static inline const double *
sx_scaled_system_field_row(const SxScaledSystem *self, const double *field, guint coordinate)
{
    return field + self->family->n + coordinate * self->row_size;
}

/* Valid until other values are asked for. */
const SxScaledParameters *sx_scaled_system_unscale(SxScaledSystem *self,
                                                   const double *scaled_values);

/* The fields at @count points, valid until the next call; NULL if any is undefined. If there is a
 * forcing, @phases has the points' times in its periods, and the derivatives by the parameters are
 * at those phases. */
const double *sx_scaled_system_evaluate(SxScaledSystem *self, const double *points,
                                        const double *phases, guint count,
                                        const double *scaled_values);

/* Whether a curve through @points crosses a jump in the rates, a reset or a threshold. */
gboolean sx_scaled_system_meets_switch(SxScaledSystem *self, const double *points, guint count,
                                       const double *scaled_values);
