#include "integrate/state/position.h"

#include "model/tape/evaluator.h"

#include <fenv.h>

/* The logarithm that stands for a distance of 0. */
#define ON_LEVEL (-1e4)

SxPosition *
sx_position_new(SxArena *arena, SxSystem *system, gboolean uses_logs)
{
    SxPosition *self = sx_arena_new(arena, SxPosition, 1);
    guint dimension = sx_system_get_dimension(system);
    guint n_switches = 0;

    sx_system_get_switches(system, &n_switches);
    *self = (SxPosition){
        .system = system,
        .uses_logs = uses_logs,
        .dimension = dimension,
        .coordinates = sx_arena_new(arena, SxCoordinate, dimension),
        .modes = sx_arena_new(arena, double, n_switches),
        .triggered =
            sx_arena_new(arena, gboolean, sx_system_get_model(system)->n_resets + dimension),
    };
    self->watches_logs = uses_logs && sx_system_reads_ratios(system);
    for (guint i = 0; uses_logs && i < dimension; i++)
        self->watches_logs |=
            sx_system_is_population(system, i) && !sx_system_is_proportional(system, i);
    return self;
}

/* A delayed value is not integrated, but read from the history. */
static gboolean
is_delayed(const SxPosition *self, guint variable)
{
    return self->history && sx_system_get_model(self->system)->variables[variable].delay;
}

void
sx_position_start(SxPosition *self, const double *state, double time, double direction)
{
    self->time = time;
    self->direction = direction;
    self->sliding = SX_NOT_SLIDING;
    self->rebound = (SxRebound){.time = NAN};
    for (guint i = 0; i < self->dimension; i++) {
        gboolean population =
            direction > 0 && sx_system_is_population(self->system, i) && !is_delayed(self, i);

        self->coordinates[i] = (SxCoordinate){
            .population = population,
            .may_underflow =
                self->uses_logs && population && !sx_system_is_proportional(self->system, i),
            .least_floor = SX_LEAST_FLOOR,
        };
        sx_position_set(self, i, state ? state[i] : 0);
    }
}

double
sx_position_get(const SxPosition *self, guint variable)
{
    const SxCoordinate *coordinate = &self->coordinates[variable];

    return sx_coordinate_value(coordinate, coordinate->u);
}

SxWide
sx_position_get_wide(const SxPosition *self, guint variable)
{
    const SxCoordinate *coordinate = &self->coordinates[variable];

    if (!coordinate->sign || coordinate->level)
        return sx_wide(sx_position_get(self, variable));
    return sx_wide_multiply(sx_wide(coordinate->sign), sx_wide_exp(coordinate->u));
}

/* Changes the coordinate of a variable that has just been given @value, if that is near a level. */
static void
enter_level(SxPosition *position, guint variable, double value)
{
    SxCoordinate *coordinate = &position->coordinates[variable];

    for (guint k = 0; k < position->n_levels; k++) {
        const SxInvariantLevel *level = &position->levels[k];
        double gap = value - level->value;

        if (level->variable != variable ||
            !(fabs(gap) < (SX_LEVEL_ENTRY + SX_LEVEL_EXIT) / 2 * level->room))
            continue;
        coordinate->level = level;
        coordinate->sign = gap > 0 ? 1 : -1;
        coordinate->still = gap == 0;
        coordinate->u = gap == 0 ? ON_LEVEL : log(fabs(gap));
        coordinate->peak = 0;
    }
}

void
sx_position_set(SxPosition *self, guint variable, double value)
{
    SxCoordinate *coordinate = &self->coordinates[variable];
    gboolean by_log = self->uses_logs && sx_system_is_proportional(self->system, variable);

    if (coordinate->extinct)
        return;
    if (is_delayed(self, variable)) {
        *coordinate = (SxCoordinate){value, .still = TRUE, .least_floor = SX_LEAST_FLOOR};
        return;
    }
    coordinate->still = by_log && value == 0;
    coordinate->sign = by_log ? (value > 0) - (value < 0) : 0;
    coordinate->u = coordinate->sign ? log(fabs(value)) : value;
    coordinate->peak = coordinate->sign ? 0 : MAX(coordinate->peak, fabs(value));
    coordinate->low = (by_log ? self->watches_logs : coordinate->may_underflow && value > 0) &&
                      value != 0 && fabs(value) < SX_LOW;
    coordinate->under_root = value >= 0 && sx_system_is_under_root(self->system, variable);
    coordinate->level = NULL;
    enter_level(self, variable, value);
}

void
sx_position_extinguish(SxPosition *self, guint variable)
{
    sx_position_set(self, variable, 0);
    self->coordinates[variable].still = TRUE;
    self->coordinates[variable].extinct = TRUE;
}

gboolean
sx_position_has_plain(const SxPosition *self)
{
    for (guint i = 0; i < self->dimension; i++) {
        if (!self->coordinates[i].sign && !self->coordinates[i].still)
            return TRUE;
    }
    return FALSE;
}

gboolean
sx_position_restore_positive(SxPosition *self)
{
    gboolean any = FALSE;

    for (SxCoordinate *c = self->coordinates; c < self->coordinates + self->dimension; c++) {
        if (c->under_root && !c->sign && c->u < 0) {
            c->u = 0;
            any = TRUE;
        }
    }
    return any;
}

void
sx_position_move(SxPosition *self, const SxStep *step, double theta)
{
    self->time = sx_step_time(step, theta);
    for (guint i = 0; i < self->dimension; i++)
        self->coordinates[i].u = sx_piece_polynomial(&step->pieces[i], theta);
}

SxStep
sx_position_as_step(const SxPosition *self, SxPiece *pieces)
{
    for (guint i = 0; i < self->dimension; i++)
        pieces[i] = sx_coordinate_piece(&self->coordinates[i]);
    return (SxStep){self->time, self->time, self->dimension, pieces,
                    self->sliding != SX_NOT_SLIDING};
}

SxPiece
sx_coordinate_piece(const SxCoordinate *self)
{
    return (SxPiece){.c = {self->u}, .sign = self->sign, .extinct = self->extinct};
}

gboolean
sx_rates_overflow(SxSystem *system, double time, const double *state)
{
    guint n = sx_system_get_dimension(system);
    g_autoptr(SxEvaluator) evaluator = sx_evaluator_new(system, SX_FORMULA_RATES, 1);
    g_autofree double *rates = g_new(double, n);
    gboolean finite = TRUE;

    feclearexcept(FE_OVERFLOW);
    sx_evaluator_at(evaluator, time, state, rates);
    for (guint i = 0; i < n; i++)
        finite &= isfinite(rates[i]) != 0;
    return !finite && fetestexcept(FE_OVERFLOW);
}

double
sx_coordinate_error_floor(const SxCoordinate *self)
{
    return self->sign
               ? 1
               : sx_error_floor(self->population && self->u > 0, self->peak, self->least_floor);
}
