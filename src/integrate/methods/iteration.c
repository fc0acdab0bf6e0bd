/* The orbits of a map. A step is the straight line from one iterate to the next, and only its ends
 * mean anything. */
#include "integrate/integrator.h"
#include "integrate/maps/iterator.h"

/* By this share of itself, rounding may move the end of a step. */
#define END_TOLERANCE 1e-14

typedef struct {
    SxIntegrator base;
    SxIterator *iterator;
    SxWide *starts; /* of the last steps, lane after lane */
} Iteration;

static void
init(SxIntegrator *base)
{
    Iteration *self = (Iteration *)base;

    self->iterator = sx_iterator_new(&base->arena, base->system, base->lanes);
    self->starts = sx_arena_new(&base->arena, SxWide, (gsize)self->iterator->n * base->lanes);
    sx_lanes_fill(base->trials.flagged, 1, base->lanes);
    sx_lanes_fill(base->trials.accepted, 1, base->lanes);
}

static void
reset(SxIntegrator *base, guint lane)
{
    Iteration *self = (Iteration *)base;
    SxActiveOrbit *orbit = base->orbits[lane];
    const SxPosition *position = orbit->position;

    for (guint i = 0; i < position->dimension; i++)
        orbit->rates[i] = sx_position_get(position, i);
    sx_iterator_start(self->iterator, lane, orbit->rates, position->time);
    for (guint i = 0; i < self->iterator->n; i++)
        sx_iterator_set(self->iterator, lane, i, sx_position_get_wide(position, i));

    /* There are no parts of a step. */
    orbit->end_time = orbit->start_time + trunc(orbit->end_time - orbit->start_time);
    base->failures[lane] =
        position->direction < 0 ? SX_END_IRREVERSIBLE
        : sx_active_orbit_time_left(orbit) > SX_HOPELESS_FACTOR * orbit->run->max_steps
            ? SX_END_TOO_LONG
            : SX_END_TIME;
}

static void
move_orbit(Iteration *self, guint lane)
{
    const SxIterator *iterator = self->iterator;
    SxActiveOrbit *orbit = self->base.orbits[lane];

    for (guint i = 0; i < iterator->n; i++) {
        SxCoordinate *coordinate = &orbit->position->coordinates[i];
        SxWide value = sx_iterator_get(iterator, lane, i);
        double x = iterator->x[i][lane];

        coordinate->sign = x == 0 ? (value.mantissa > 0) - (value.mantissa < 0) : 0;
        coordinate->u = coordinate->sign ? sx_wide_log(value) : x;
    }
    orbit->position->time = self->base.trials.to[lane] = self->base.trials.from[lane] + 1;
    orbit->effort++;
}

static void
step(SxIntegrator *base, guint count)
{
    Iteration *self = (Iteration *)base;
    SxIterator *iterator = self->iterator;

    for (guint lane = 0; lane < count; lane++) {
        base->trials.from[lane] = base->orbits[lane]->position->time;
        for (guint i = 0; i < iterator->n; i++)
            self->starts[lane * iterator->n + i] = sx_iterator_get(iterator, lane, i);
    }
    sx_iterator_step(iterator, count);
    for (guint lane = 0; lane < count; lane++) {
        if (base->failures[lane] == SX_END_TIME)
            base->failures[lane] = iterator->ends[lane];
        if (base->failures[lane] == SX_END_TIME)
            move_orbit(self, lane);
    }
}

/* Straight in the logarithm where a line would lose one of its ends. */
static SxPiece
join(SxWide from, SxWide to)
{
    double a = sx_wide_value(from), b = sx_wide_value(to);

    if (from.mantissa * to.mantissa > 0 && (fmin(fabs(a), fabs(b)) < SX_ITERATOR_TINY ||
                                            fabs(a + (b - a) - b) > END_TOLERANCE * fabs(b)))
        return (SxPiece){{sx_wide_log(from), sx_wide_log(to) - sx_wide_log(from)},
                         to.mantissa > 0 ? 1 : -1};
    return (SxPiece){{a, b - a}};
}

static void
interpolate(const SxIntegrator *base, guint lane, SxPiece *pieces)
{
    const Iteration *self = (const Iteration *)base;
    const SxIterator *iterator = self->iterator;

    for (guint i = 0; i < iterator->n; i++) {
        pieces[i] = join(self->starts[lane * iterator->n + i], sx_iterator_get(iterator, lane, i));
        pieces[i].extinct = base->orbits[lane]->position->coordinates[i].extinct;
    }
}

const SxIntegratorClass sx_iteration_class = {
    .size = sizeof(Iteration),
    .is_discrete = TRUE,
    .init = init,
    .reset = reset,
    .step = step,
    .interpolate = interpolate,
};
