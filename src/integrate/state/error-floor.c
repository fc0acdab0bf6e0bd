#include "integrate/state/error-floor.h"

#include "base/lanes.h"
#include "integrate/state/field.h"
#include "model/tape/interval-evaluator.h"

#include <float.h>

#define LANES SX_LANE_BLOCK

/* A step may be wrong by this many times the rounding in it. */
#define ROUNDING_MARGIN 2

/* A floor is not lowered closer to the rounding than this, where steps would gain little. */
#define WIDE_ROUNDING_MARGIN 200

/* Steps that are shorter than this share of the time are on their way into a pole. The rounding
 * grows there too, and must not excuse a step across it. */
#define SHORTEST_EXCUSED_STEP 1e-10

/* An onset is looked for within this share of the time that is left, and then ever closer. */
#define LONGEST_SPAN 0.005
#define N_SPANS 24
#define SPAN_RATIO 4

/* The floor at an onset, as a share of the size that the variable is about to have. */
#define SHARE_AT_ONSET 1e-9

/* A variable is at an onset if it will be this many times larger than its rate suggests. */
#define ONSET_GROWTH 1e3

struct SxErrorFloors {
    SxArena *arena;
    SxField *field;
    guint dimension;
    double *u; /* these have a row of lanes for each variable */
    double *rates;
    double *first_rates;
    gboolean *corrected;

    SxIntervalEvaluator *enclosure; /* NULL until needed */
    SxInterval *box;
    double *rounding;
};

SxErrorFloors *
sx_error_floors_new(SxArena *arena, SxSystem *system)
{
    SxErrorFloors *self = sx_arena_new(arena, SxErrorFloors, 1);
    guint n = sx_system_get_dimension(system);

    *self = (SxErrorFloors){
        .arena = arena,
        .field = sx_field_new(arena, system, 1),
        .dimension = n,
        .u = sx_arena_new_lanes(arena, n, LANES),
        .rates = sx_arena_new_lanes(arena, n, LANES),
        .first_rates = sx_arena_new(arena, double, n),
        .corrected = sx_arena_new(arena, gboolean, n),
        .box = sx_arena_new(arena, SxInterval, n),
        .rounding = sx_arena_new(arena, double, n),
    };
    return self;
}

static SxInterval
within_rounding(double value, double roundings)
{
    double error = roundings * DBL_EPSILON * fabs(value);

    return sx_interval(value - error, value + error);
}

/* Adds the width of each rate's enclosure, and this @share of its size. */
static void
add_rounding(SxErrorFloors *self, double time, double share)
{
    sx_interval_evaluator_run(self->enclosure, within_rounding(time, 1), self->box);
    for (guint i = 0; i < self->dimension; i++) {
        SxInterval rate = sx_interval_evaluator_output(self->enclosure, i);

        if (isfinite(rate.hi - rate.lo))
            self->rounding[i] += rate.hi - rate.lo + share * sx_interval_magnitude(rate);
    }
}

/* Bounds the rounding in the rates by interval arithmetic. A sliding orbit mixes two sides. */
static void
find_rounding(SxErrorFloors *self, SxPosition *position)
{
    if (!self->enclosure)
        self->enclosure = sx_arena_own(
            self->arena, sx_interval_evaluator_new(position->system, SX_FORMULA_LOCKED_RATES),
            sx_interval_evaluator_free);
    sx_interval_evaluator_hold_modes(self->enclosure, position->modes);
    for (guint i = 0; i < self->dimension; i++) {
        const SxCoordinate *coordinate = &position->coordinates[i];

        self->box[i] = within_rounding(sx_position_get(position, i),
                                       coordinate->sign ? 1 + fabs(coordinate->u) : 1);
        self->rounding[i] = 0;
    }
    add_rounding(self, position->time, 0);
    if (position->sliding != SX_NOT_SLIDING) {
        position->modes[position->sliding]++;
        add_rounding(self, position->time, DBL_EPSILON);
        position->modes[position->sliding]--;
    }
}

/* The floor at which the rounding in a step uses up the tolerance. */
static double
rounding_floor(const SxErrorFloors *self, guint variable, SxStepScale scale)
{
    double memory = 1 / (1 / scale.size + (scale.damping ? scale.damping[variable] : 0));

    return memory * self->rounding[variable] / scale.tolerance;
}

/* The floor holds until the variable falls far below its present size. */
static void
set_floor(SxCoordinate *coordinate, double floor)
{
    coordinate->least_floor = floor;
    coordinate->peak = fabs(coordinate->u);
}

gboolean
sx_error_floors_lower(SxErrorFloors *self, SxPosition *position, SxStepScale scale)
{
    gboolean any = FALSE;

    for (guint i = 0; i < self->dimension; i++) {
        SxCoordinate *coordinate = &position->coordinates[i];

        if (!(fabs(coordinate->u) < sx_coordinate_deep_fall(coordinate) * coordinate->peak))
            continue;
        if (!any)
            find_rounding(self, position);
        any = TRUE;

        double wanted = WIDE_ROUNDING_MARGIN * rounding_floor(self, i, scale);
        set_floor(coordinate, CLAMP(wanted, SX_LEAST_FLOOR, sx_coordinate_error_floor(coordinate)));
    }
    return any;
}

void
sx_error_floors_allow_rounding(SxErrorFloors *self, SxPosition *position, SxStepScale scale)
{
    if (scale.size < SHORTEST_EXCUSED_STEP * fabs(position->time))
        return;
    find_rounding(self, position);
    for (guint i = 0; i < self->dimension; i++) {
        SxCoordinate *coordinate = &position->coordinates[i];
        double wanted = ROUNDING_MARGIN * rounding_floor(self, i, scale);

        if (!coordinate->sign &&
            wanted > fabs(coordinate->u) + sx_coordinate_error_floor(coordinate))
            set_floor(coordinate, wanted);
    }
}

static void
evaluate_ahead(SxErrorFloors *self, const SxPosition *position, double span)
{
    *sx_field_time(self->field) = position->time + position->direction * span;
    sx_field_evaluate(self->field, self->u, self->rates, 1);
}

/* Estimates the state after @span by Picard's iteration, in which a variable is corrected only
 * once: when its supply reaches it. FALSE if the span is too long for that to settle. */
static gboolean
look_ahead(SxErrorFloors *self, const SxPosition *position, double span)
{
    double signed_span = position->direction * span;

    for (guint i = 0; i < self->dimension; i++) {
        self->u[i * LANES] = position->coordinates[i].u + signed_span * self->first_rates[i];
        self->corrected[i] = FALSE;
    }
    for (gboolean settled = FALSE; !settled;) {
        settled = TRUE;
        evaluate_ahead(self, position, span);
        for (guint i = 0; i < self->dimension; i++) {
            const SxCoordinate *coordinate = &position->coordinates[i];
            double *u = &self->u[i * LANES];
            double next = coordinate->u + signed_span * self->rates[i * LANES];
            double size = coordinate->sign ? 1 : fabs(*u) + sx_coordinate_error_floor(coordinate);

            /* Under a root, no span is short enough for the loss not to outweigh the supply. */
            if (fabs(next - *u) <= size ||
                (coordinate->under_root && self->corrected[i] && next < 0))
                continue;
            if (self->corrected[i] || coordinate->sign || !isfinite(next))
                return FALSE;
            *u = next;
            self->corrected[i] = TRUE;
            settled = FALSE;
        }
    }
    return TRUE;
}

/* Whether any variable is at an onset. @raised is set if that raises a floor. */
static gboolean
note_onsets(const SxErrorFloors *self, SxPosition *position, double span, gboolean populations,
            gboolean *raised)
{
    gboolean any = FALSE;

    for (guint i = 0; i < self->dimension; i++) {
        SxCoordinate *coordinate = &position->coordinates[i];
        double coming = fabs(self->u[i * LANES]);
        double suggested = fabs(coordinate->u) + span * fabs(self->first_rates[i]);
        gboolean lives = coordinate->population && coordinate->u > coordinate->least_floor;

        if (coordinate->sign || (lives && !populations) || !(coming > ONSET_GROWTH * suggested))
            continue;
        any = TRUE;
        if (SHARE_AT_ONSET * coming > 2 * sx_coordinate_error_floor(coordinate)) {
            set_floor(coordinate, SHARE_AT_ONSET * coming);
            *raised = TRUE;
        }
    }
    return any;
}

/* Only a variable that is near 0 at present can be at an onset. */
static gboolean
may_have_onset(const SxPosition *position, gboolean populations)
{
    for (guint i = 0; i < position->dimension; i++) {
        const SxCoordinate *coordinate = &position->coordinates[i];

        if (!coordinate->sign && !coordinate->still &&
            (populations || fabs(coordinate->u) <= coordinate->least_floor))
            return TRUE;
    }
    return FALSE;
}

gboolean
sx_error_floors_allow_onset(SxErrorFloors *self, SxPosition *position, double time_left,
                            gboolean populations)
{
    double span = LONGEST_SPAN * time_left;
    gboolean raised = FALSE;

    if (!may_have_onset(position, populations))
        return FALSE;
    sx_field_evaluate_at(self->field, position, self->first_rates);
    for (guint k = 0; k < N_SPANS; k++) {
        if (look_ahead(self, position, span) &&
            note_onsets(self, position, span, populations, &raised))
            break;
        span /= SPAN_RATIO;
    }
    return raised;
}
