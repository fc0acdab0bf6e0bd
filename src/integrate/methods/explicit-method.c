#include "integrate/methods/explicit-method.h"

#include "integrate/state/near-level.h"
#include "integrate/state/underflow.h"

/* Errors add up along an orbit, so each step is held to a share of the tolerance. */
#define LOCAL_SHARE 0.1
#define LEAST_LOCAL_TOLERANCE 1e-14

void
sx_explicit_method_init(SxExplicitMethod *self, SxField *field, guint n_rows)
{
    SxIntegrator *base = &self->base;

    base->scale.tolerance = MAX(LOCAL_SHARE * base->tolerance, LEAST_LOCAL_TOLERANCE);
    self->controller = sx_step_controller_new(&base->arena, &base->trials, base->scale.tolerance);
    self->field = field;
    self->vectors = sx_vectors_choose();
    self->dimension = sx_system_get_dimension(base->system);
    self->proportional = sx_arena_new(&base->arena, gboolean, self->dimension);
    for (guint i = 0; i < self->dimension; i++)
        self->proportional[i] = sx_system_is_proportional(base->system, i);
    self->stride = sx_lanes_pad(base->lanes);
    self->rows = sx_arena_new_lanes(&base->arena, (gsize)n_rows * self->dimension, self->stride);
}

/* The values of u within which a variable keeps its kind of coordinate, and has not escaped. */
static SxRange
quiet_range(const SxPosition *position, guint variable)
{
    const SxCoordinate *coordinate = &position->coordinates[variable];
    SxRange range = coordinate->sign
                        ? (SxRange){-INFINITY, SX_ESCAPE_LOG}
                        : (SxRange){coordinate->under_root ? 0 : -SX_ESCAPE_LIMIT, SX_ESCAPE_LIMIT};
    SxRange others[] = {sx_underflow_range(position, variable),
                        sx_near_level_range(position, variable)};

    for (guint k = 0; k < G_N_ELEMENTS(others); k++)
        range = (SxRange){MAX(range.lo, others[k].lo), MIN(range.hi, others[k].hi)};
    return range;
}

void
sx_explicit_method_resume(SxIntegrator *base, guint lane)
{
    const SxActiveOrbit *orbit = base->orbits[lane];
    guint most = orbit->run->max_steps;

    sx_step_controller_load(((SxExplicitMethod *)base)->controller, lane, &orbit->control,
                            orbit->stop_time, most - (guint)MIN(orbit->effort, most));
}

void
sx_explicit_method_reset(SxIntegrator *base, guint lane)
{
    SxExplicitMethod *self = (SxExplicitMethod *)base;
    const SxActiveOrbit *orbit = base->orbits[lane];
    const SxPosition *position = orbit->position;

    sx_explicit_method_resume(base, lane);
    sx_field_hold(self->field, lane, position);
    base->trials.now[lane] = position->time;
    self->needs_wide[lane] = sx_underflow_needs_wide(position);
    for (guint i = 0; i < self->dimension; i++) {
        const SxCoordinate *coordinate = &position->coordinates[i];
        SxRange range = quiet_range(position, i);
        const double values[] = {
            [SX_ROW_PEAK] = coordinate->peak,
            [SX_ROW_LEAST_FLOOR] = coordinate->least_floor,
            [SX_ROW_DEEP_FALL] = sx_coordinate_deep_fall(coordinate),
            [SX_ROW_LOWER] = range.lo,
            [SX_ROW_UPPER] = range.hi,
            [SX_ROW_THRESHOLD] = sx_underflow_threshold(coordinate),
            [SX_ROW_POPULATION] = coordinate->population,
            [SX_ROW_UNSIGNED] = coordinate->sign == 0,
            [SX_ROW_U] = coordinate->u,
            [SX_ROW_RATE] = orbit->rates[i],
        };

        for (guint which = 0; which < G_N_ELEMENTS(values); which++)
            sx_explicit_row(self, which, i)[lane] = values[which];
    }
}

void
sx_explicit_method_sync(SxIntegrator *base, guint lane)
{
    const SxExplicitMethod *self = (SxExplicitMethod *)base;
    SxActiveOrbit *orbit = base->orbits[lane];

    orbit->effort += sx_step_controller_unload(self->controller, lane, &orbit->control);
    orbit->position->time = base->trials.now[lane];
    for (guint i = 0; i < self->dimension; i++) {
        orbit->position->coordinates[i].u = sx_explicit_row(self, SX_ROW_U, i)[lane];
        orbit->position->coordinates[i].peak = sx_explicit_row(self, SX_ROW_PEAK, i)[lane];
        orbit->rates[i] = sx_explicit_row(self, SX_ROW_RATE, i)[lane];
    }
}
