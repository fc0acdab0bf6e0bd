/* Near a loop, each stay at a saddle lasts about a fixed multiple of the one a turn before, plus a
 * constant. The loop attracts if the stays grow by no less each time; on the way to a cycle beside
 * it they grow by less and less. In the plane, one visit in the right quadrant is enough. */
#include "analysis/attractors/saddle-visits.h"

/* Of a stay, as a multiple of the time in which the saddle expands by e. */
#define LEAST_GAIN 0.02
#define PLAIN_GAIN 1      /* one is enough in the plane, where no loop that repels is listed */
#define STEADY_GAIN 0.999 /* of the gain before */

typedef struct {
    double last; /* 0 before the first */
    double gain; /* over the one before; 0 before the second */
} Stay;

struct SxSaddleVisits {
    const SxSaddleLoops *loops;
    const double *start;
    int visited;    /* the saddle that it is at, or -1 */
    guint n_visits; /* with that one */
    double arrival; /* the time; NaN if it started there */
    gboolean side;  /* by which it came, in the plane */
    Stay stays[];   /* for each saddle */
};

typedef struct {
    const SxSearch *search;
    const SxSaddle *saddle;
} Neighbourhood;

SxSaddleVisits *
sx_saddle_visits_new(const SxSaddleLoops *loops, const double *start)
{
    SxSaddleVisits *self = g_malloc0(sizeof(SxSaddleVisits) + loops->saddles->len * sizeof(Stay));

    *self = (SxSaddleVisits){loops, start, -1};
    return self;
}

static Neighbourhood
neighbourhood_of(const SxSaddleVisits *self, int saddle)
{
    return (Neighbourhood){self->loops->search,
                           &g_array_index(self->loops->saddles, SxSaddle, saddle)};
}

/* Negative inside. */
static double
distance_from_edge(const SxStep *step, double theta, gpointer data)
{
    const Neighbourhood *near = data;
    double distance = 0;

    for (guint i = 0; i < step->dimension; i++)
        distance =
            fmax(distance, fabs(sx_piece_value(&step->pieces[i], theta) - near->saddle->state[i]) /
                               sx_search_width(near->search, i));
    return distance - near->saddle->radius;
}

/* Returns the time at which @step crosses the edge, and in the plane writes the side along @axis.
 * NaN if it does not cross. */
static double
cross_edge(Neighbourhood *near, const SxStep *step, guint axis, gboolean *side)
{
    if ((distance_from_edge(step, 0, near) < 0) == (distance_from_edge(step, 1, near) < 0))
        return NAN;

    double theta = sx_step_find_root(step, distance_from_edge, near), state[2];
    if (step->dimension == 2) {
        sx_step_state(step, theta, state, NULL);
        *side = sx_saddle_find_side(near->saddle, axis, state);
    }
    return sx_step_time(step, theta);
}

static int
leave(SxSaddleVisits *self, Neighbourhood *near, const SxStep *step)
{
    const SxSaddle *saddle = near->saddle;
    Stay *stay = &self->stays[self->visited], before = *stay;
    gboolean side = FALSE;
    double length = (cross_edge(near, step, 1, &side) - self->arrival) * saddle->expansion;

    self->visited = -1;
    if (isnan(length))
        return -1;
    if (saddle->quadrants[self->side][side] >= 0)
        return saddle->quadrants[self->side][side];

    *stay = (Stay){length, before.last > 0 ? length - before.last : 0};
    if (step->dimension == 2 &&
        (stay->gain > PLAIN_GAIN || MIN(before.gain, stay->gain) > LEAST_GAIN))
        return saddle->loop;
    return before.gain > LEAST_GAIN && stay->gain >= STEADY_GAIN * before.gain ? saddle->loop : -1;
}

int
sx_saddle_visits_add_step(SxSaddleVisits *self, const SxStep *step)
{
    if (self->visited >= 0) {
        Neighbourhood near = neighbourhood_of(self, self->visited);

        return distance_from_edge(step, 1, &near) < 0 ? -1 : leave(self, &near, step);
    }
    for (int k = 0; k < (int)self->loops->saddles->len && self->visited < 0; k++) {
        Neighbourhood near = neighbourhood_of(self, k);

        if (distance_from_edge(step, 1, &near) < 0) {
            self->visited = k;
            self->n_visits++;
            self->arrival = cross_edge(&near, step, 0, &self->side);
        }
    }
    return -1;
}

/* An orbit that lacks a population of the loop really ends at one of its saddles. */
static gboolean
lacks_population(const SxSaddleVisits *self, int loop)
{
    const SxSearch *search = self->loops->search;

    for (int k = 0; k < (int)self->loops->saddles->len; k++) {
        const SxSaddle *saddle = neighbourhood_of(self, k).saddle;

        for (guint i = 0; saddle->loop == loop && i < sx_search_dimension(search); i++) {
            if (self->start[i] == 0 && saddle->state[i] != 0 &&
                sx_system_is_proportional(search->system, i))
                return TRUE;
        }
    }
    return FALSE;
}

int
sx_saddle_visits_finish(const SxSaddleVisits *self)
{
    if (self->visited < 0 || isnan(self->arrival))
        return -1;

    const SxSaddle *saddle = neighbourhood_of(self, self->visited).saddle;
    int loop = MAX(saddle->quadrants[self->side][0], saddle->quadrants[self->side][1]);

    if (loop < 0 && self->n_visits > 1)
        loop = saddle->loop;
    return loop >= 0 && !lacks_population(self, loop) ? loop : -1;
}
