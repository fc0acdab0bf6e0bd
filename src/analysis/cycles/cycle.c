#include "analysis/cycles/cycle.h"

#define WHOLE_TURN 0.999
#define LEAST_SIZE 1e-5 /* box widths; a periodic solution may be constant */

SxCycle *
sx_cycle_new(SxOrbit *orbit, const double complex *multipliers, guint n_multipliers)
{
    const SxSummary *summary = sx_orbit_get_summary(orbit);
    SxCycle *self = g_new0(SxCycle, 1);
    self->period = fabs(summary->time);
    self->orbit = sx_orbit_ref(orbit);
    self->n_multipliers = n_multipliers;
    self->multipliers = g_memdup2(multipliers, self->n_multipliers * sizeof *multipliers);
    sx_eigen_sort_by_modulus(n_multipliers, self->multipliers);
    self->stable = self->n_multipliers == 0 || cabs(self->multipliers[0]) < 1;
    for (guint k = 0; k < sx_orbit_n_steps(orbit); k++) {
        SxStep step = sx_orbit_get_step(orbit, k);
        self->slides |= step.sliding;
        self->jumps |= step.after_jump;
    }
    return self;
}

void
sx_cycle_free(SxCycle *self)
{
    g_free(self->multipliers);
    sx_orbit_unref(self->orbit);
    g_free(self);
}

/* An angle covers at most a turn. */
static double
measure_range(const SxSearch *search, const SxSummary *summary, guint variable)
{
    double range = summary->variables[variable].max - summary->variables[variable].min;
    double turn = sx_search_turn(search, variable);

    return turn > 0 ? MIN(range, turn) : range;
}

double
sx_cycle_measure(const SxSearch *search, const SxSummary *summary)
{
    double size = 0;
    for (guint i = 0; i < summary->dimension; i++)
        size = MAX(size, measure_range(search, summary, i) / sx_search_width(search, i));
    return size;
}

double
sx_cycle_compare(const SxSearch *search, const SxSummary *own, const SxSummary *other)
{
    double difference = 0;
    for (guint i = 0; i < own->dimension; i++) {
        const SxVariableSummary *a = &own->variables[i], *b = &other->variables[i];
        double gap = MAX(fabs(a->min - b->min), fabs(a->max - b->max));
        double turn = sx_search_turn(search, i);

        if (turn > 0) {
            double range = measure_range(search, own, i);
            double offset =
                range < WHOLE_TURN * turn ? sx_angle_difference(a->min - b->min, turn) : 0;

            gap = MAX(fabs(offset), fabs(range - measure_range(search, other, i)));
        }
        difference = MAX(difference, gap / sx_search_width(search, i));
    }
    return difference / MAX(sx_cycle_measure(search, own), LEAST_SIZE);
}

int
sx_cycle_count_turns(const SxCycle *self, const SxSystem *system, guint variable)
{
    const SxModel *model = sx_system_get_model(system);
    double turn = model->is_map ? 0 : sx_model_turn(model, variable), gain = 0;

    if (turn == 0)
        return 0;
    for (guint k = 0; k < sx_orbit_n_steps(self->orbit); k++) {
        const SxPiece *piece = &sx_orbit_get_step(self->orbit, k).pieces[variable];

        gain += sx_piece_value(piece, 1) - sx_piece_value(piece, 0);
    }
    return self->jumps
               ? 0
               : (int)lround(gain / copysign(turn, sx_orbit_get_summary(self->orbit)->time));
}

int
sx_cycle_find_rotation(const SxCycle *self, const SxSystem *system)
{
    for (guint i = 0; sx_system_get_turns(system) && i < sx_system_get_dimension(system); i++) {
        if (sx_cycle_count_turns(self, system, i) != 0)
            return (int)i;
    }
    return -1;
}

typedef struct {
    guint variable;
    double level;
} Level;

static double
height_above(const SxStep *step, double theta, gpointer data)
{
    const Level *level = data;

    return sx_piece_value(&step->pieces[level->variable], theta) - level->level;
}

gboolean
sx_cycle_passes(const SxCycle *self, const SxSearch *search, const double *state, double radius)
{
    int angle = sx_cycle_find_rotation(self, search->system);
    g_autofree double *own = g_new(double, sx_search_dimension(search));

    for (guint k = 0; angle >= 0 && k < sx_orbit_n_steps(self->orbit); k++) {
        SxStep step = sx_orbit_get_step(self->orbit, k);
        double middle = sx_piece_value(&step.pieces[angle], 0.5);
        Level level = {(guint)angle,
                       middle + sx_search_difference(search, (guint)angle, middle, state[angle])};
        gboolean within = height_above(&step, 0, &level) * height_above(&step, 1, &level) < 0;

        sx_step_state(&step, within ? sx_step_find_root(&step, height_above, &level) : 0, own,
                      NULL);
        if (sx_search_is_near(search, own, state, radius))
            return TRUE;
    }
    return FALSE;
}

gboolean
sx_cycle_is_same(const SxCycle *self, const SxCycle *other, const SxSearch *search,
                 double tolerance)
{
    g_autofree double *state = g_new(double, sx_search_dimension(search));

    if (sx_cycle_find_rotation(self, search->system) < 0)
        return sx_cycle_compare(search, sx_orbit_get_summary(self->orbit),
                                sx_orbit_get_summary(other->orbit)) < tolerance;
    sx_orbit_state_at(other->orbit, 0, state, NULL);
    return sx_cycle_passes(self, search, state, tolerance);
}
