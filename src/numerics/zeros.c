/* The trail is refined wherever a test dips towards 0, which parts zeros that share a step. A zero
 * is then closed in from both sides and read off the cubic between them, so Newton's method never
 * works at the point itself, where it may be singular. A pair of zeros is missed if it leaves no
 * dip at the waypoints round it. */
#include "numerics/zeros.h"

#include "numerics/root.h"

#include <math.h>

#define FINEST_DIP 1e-6
#define MAX_REFINEMENT 4 /* times as many waypoints */
#define MAX_SIGNLESS 8   /* waypoints between two signs; more, and the test vanishes throughout */
#define NARROWINGS 2
#define NARROWED (1. / 32) /* half of the new bracket, as a share of the old */

typedef struct {
    SxContinuer *continuer;
    guint test;
    const SxWaypoint *a;
    const SxWaypoint *b;
} Bracket;

typedef struct {
    guint segment;
    double distance; /* from the segment's start */
    SxWaypoint *point;
} Zero;

int
sx_test_value_sign(SxTestValue test)
{
    return (test.value > test.noise) - (test.value < -test.noise);
}

static SxWaypoint *
evaluate(SxContinuer *continuer, SxWaypoint *point)
{
    const SxContinuation *problem = sx_continuer_get_problem(continuer);

    if (point)
        problem->tests(point->unknowns, point->tangent, point->tests, problem->data);
    return point;
}

static gboolean
dips(guint n_tests, SxWaypoint *const *three)
{
    for (guint i = 0; i < n_tests; i++) {
        int sign = sx_test_value_sign(three[1]->tests[i]);
        double middle = sign * three[1]->tests[i].value;
        double before = sign * three[0]->tests[i].value, after = sign * three[2]->tests[i].value;

        if (sign != 0 && before >= middle && after >= middle && fmax(before, after) > 1.25 * middle)
            return TRUE;
    }
    return FALSE;
}

static gboolean
halve_segment(SxContinuer *continuer, GPtrArray *points, guint segment)
{
    const SxWaypoint *a = points->pdata[segment], *b = points->pdata[segment + 1];

    if (sx_continuer_distance(continuer, a->unknowns, b->unknowns) < FINEST_DIP)
        return FALSE;

    SxWaypoint *middle = evaluate(continuer, sx_continuer_between(continuer, a, b, 0.5));
    if (middle)
        g_ptr_array_insert(points, (int)segment + 1, middle);
    return middle != NULL;
}

static void
refine_dips(SxContinuer *continuer, GPtrArray *points)
{
    guint n_tests = sx_continuer_get_problem(continuer)->n_tests;
    guint most = MAX_REFINEMENT * points->len;

    for (guint k = 0; k + 2 < points->len && points->len < most;) {
        gboolean refined = FALSE;

        if (dips(n_tests, (SxWaypoint **)points->pdata + k)) {
            refined |= halve_segment(continuer, points, k + 1);
            refined |= halve_segment(continuer, points, k);
        }
        k += !refined;
    }
}

static double
test_at(double share, gpointer data)
{
    const Bracket *self = data;
    g_autofree SxWaypoint *point =
        sx_continuer_interpolate(self->continuer, self->a, self->b, share);

    return evaluate(self->continuer, point)->tests[self->test].value;
}

static double
find_share(Bracket *self)
{
    return sx_root_find(test_at, self, (SxSample){0, self->a->tests[self->test].value},
                        (SxSample){1, self->b->tests[self->test].value});
}

static gboolean
straddle(const SxWaypoint *a, const SxWaypoint *b, guint test)
{
    return (a->tests[test].value < 0) != (b->tests[test].value < 0);
}

static SxWaypoint *
locate(Bracket self, guint narrowings)
{
    g_autoptr(GPtrArray) probes = g_ptr_array_new_with_free_func(g_free);

    for (guint k = 0; k < narrowings; k++) {
        double share = find_share(&self);
        Bracket old = self;

        /* Beyond the ends too, for an end may lie all but on the zero. */
        for (int side = -1; side <= 1; side += 2)
            g_ptr_array_add(
                probes, evaluate(self.continuer, sx_continuer_between(self.continuer, old.a, old.b,
                                                                      share + side * NARROWED)));
        self.a = probes->pdata[probes->len - 2];
        self.b = probes->pdata[probes->len - 1];
        if (!self.a || !self.b) {
            self = old;
            break;
        }
        if (straddle(self.a, self.b, self.test))
            continue;
        /* The cubic misled, as it does near a kink. */
        self = straddle(old.a, self.a, self.test)
                   ? (Bracket){self.continuer, self.test, old.a, self.a}
                   : (Bracket){self.continuer, self.test, self.b, old.b};
        narrowings += narrowings < 4 * NARROWINGS;
    }
    return evaluate(self.continuer,
                    sx_continuer_interpolate(self.continuer, self.a, self.b, find_share(&self)));
}

static void
find_zeros(SxContinuer *continuer, const GPtrArray *waypoints, guint test, GArray *zeros)
{
    SxWaypoint **points = (SxWaypoint **)waypoints->pdata;
    guint last = 0;

    for (guint k = 1; k < waypoints->len; k++) {
        int sign = sx_test_value_sign(points[k]->tests[test]);

        if (sign == 0)
            continue;
        if (sign == -sx_test_value_sign(points[last]->tests[test]) && k - last <= MAX_SIGNLESS) {
            while (!straddle(points[last], points[last + 1], test))
                last++;

            SxWaypoint *point =
                locate((Bracket){continuer, test, points[last], points[last + 1]}, NARROWINGS);
            Zero zero = {last,
                         sx_continuer_distance(continuer, points[last]->unknowns, point->unknowns),
                         point};

            point->zero_of = (int)test;
            point->rising = sign > 0;
            g_array_append_val(zeros, zero);
        }
        last = k;
    }
}

static int
compare_backward(gconstpointer a, gconstpointer b)
{
    const Zero *p = a, *q = b;

    if (p->segment != q->segment)
        return p->segment < q->segment ? 1 : -1;
    return (p->distance < q->distance) - (p->distance > q->distance);
}

/* A closed trail has no ends, so it may start where no test is near 0 and none can hide there. */
static void
turn_to_plain_start(GPtrArray *points, SxContinuer *continuer)
{
    guint n_tests = sx_continuer_get_problem(continuer)->n_tests;

    for (guint turns = 0; turns < MAX_SIGNLESS && points->len > 2; turns++) {
        const SxWaypoint *first = points->pdata[0], *second = points->pdata[1];
        gboolean plain = TRUE;

        for (guint i = 0; i < n_tests; i++)
            plain &= sx_test_value_sign(first->tests[i]) != 0;
        if (plain)
            return;
        g_ptr_array_add(
            points, evaluate(continuer, sx_continuer_interpolate(continuer, second, second, 0)));
        g_ptr_array_remove_index(points, 0);
    }
}

void
sx_zeros_insert(SxContinuer *continuer, SxTrail *trail)
{
    g_autoptr(GArray) zeros = g_array_new(FALSE, FALSE, sizeof(Zero));

    for (guint k = 0; k < trail->waypoints->len; k++)
        evaluate(continuer, trail->waypoints->pdata[k]);
    if (trail->ends[0].reason == SX_TRAIL_END_CLOSED)
        turn_to_plain_start(trail->waypoints, continuer);
    refine_dips(continuer, trail->waypoints);
    for (guint i = 0; i < sx_continuer_get_problem(continuer)->n_tests; i++)
        find_zeros(continuer, trail->waypoints, i, zeros);

    g_array_sort(zeros, compare_backward);
    for (guint k = 0; k < zeros->len; k++) {
        const Zero *zero = &g_array_index(zeros, Zero, k);

        g_ptr_array_insert(trail->waypoints, (int)zero->segment + 1, zero->point);
    }
}
