/* The curve is refined wherever a test dips towards 0, which separates zeros that share a step. A
 * zero is then closed in from both sides and read off the cubic between them, so Newton's method
 * never works at the point itself, where it may be singular. A pair of zeros is missed if it leaves
 * no dip at the points round it. */
#include "numerics/continuation/test-functions.h"

#include "numerics/root.h"

#include <math.h>

#define FINEST_DIP 1e-6
#define MAX_REFINEMENT 4 /* times as many points */
#define MAX_SIGNLESS 8   /* points between two signs; more, and the test vanishes throughout */
#define NARROWINGS 2
#define NARROWED (1. / 32) /* half of the new bracket, as a share of the old */

typedef struct {
    SxArclength *arclength;
    guint test;
    const SxCurvePoint *a;
    const SxCurvePoint *b;
} Bracket;

typedef struct {
    guint segment;
    double distance; /* from the segment's start */
    SxCurvePoint *point;
} Zero;

int
sx_test_value_sign(SxTestValue test)
{
    return (test.value > test.noise) - (test.value < -test.noise);
}

SxCurvePoint *
sx_test_functions_evaluate(const SxArclength *arclength, SxCurvePoint *point)
{
    if (point)
        arclength->problem.tests(point->unknowns, point->tangent, point->tests,
                                 arclength->problem.data);
    return point;
}

static gboolean
dips(guint n_tests, SxCurvePoint *const *three)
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
halve_segment(SxArclength *arclength, GPtrArray *points, guint segment)
{
    const SxCurvePoint *a = points->pdata[segment], *b = points->pdata[segment + 1];

    if (sx_arclength_distance(arclength, a->unknowns, b->unknowns) < FINEST_DIP)
        return FALSE;

    SxCurvePoint *middle =
        sx_test_functions_evaluate(arclength, sx_arclength_between(arclength, a, b, 0.5));
    if (middle)
        g_ptr_array_insert(points, (int)segment + 1, middle);
    return middle != NULL;
}

static void
refine_dips(SxArclength *arclength, GPtrArray *points)
{
    guint most = MAX_REFINEMENT * points->len;

    for (guint k = 0; k + 2 < points->len && points->len < most;) {
        gboolean refined = FALSE;

        if (dips(arclength->problem.n_tests, (SxCurvePoint **)points->pdata + k)) {
            refined |= halve_segment(arclength, points, k + 1);
            refined |= halve_segment(arclength, points, k);
        }
        k += !refined;
    }
}

static double
test_at(double share, gpointer data)
{
    const Bracket *self = data;
    g_autofree SxCurvePoint *point =
        sx_arclength_interpolate(self->arclength, self->a, self->b, share);

    return sx_test_functions_evaluate(self->arclength, point)->tests[self->test].value;
}

static double
find_share(Bracket *self)
{
    return sx_root_find(test_at, self, (SxSample){0, self->a->tests[self->test].value},
                        (SxSample){1, self->b->tests[self->test].value});
}

static gboolean
straddle(const SxCurvePoint *a, const SxCurvePoint *b, guint test)
{
    return (a->tests[test].value < 0) != (b->tests[test].value < 0);
}

static SxCurvePoint *
locate(Bracket self, guint narrowings)
{
    g_autoptr(GPtrArray) probes = g_ptr_array_new_with_free_func(g_free);

    for (guint k = 0; k < narrowings; k++) {
        double share = find_share(&self);
        Bracket old = self;

        /* Beyond the ends too, for an end may lie nearly on the zero. */
        for (int side = -1; side <= 1; side += 2)
            g_ptr_array_add(probes,
                            sx_test_functions_evaluate(
                                self.arclength, sx_arclength_between(self.arclength, old.a, old.b,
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
                   ? (Bracket){self.arclength, self.test, old.a, self.a}
                   : (Bracket){self.arclength, self.test, self.b, old.b};
        narrowings += narrowings < 4 * NARROWINGS;
    }
    return sx_test_functions_evaluate(
        self.arclength,
        sx_arclength_interpolate(self.arclength, self.a, self.b, find_share(&self)));
}

static void
find_zeros(SxArclength *arclength, const SxArclengthCurve *curve, guint test, GArray *zeros)
{
    SxCurvePoint **points = (SxCurvePoint **)curve->points->pdata;
    guint last = 0;

    for (guint k = 1; k < curve->points->len; k++) {
        int sign = sx_test_value_sign(points[k]->tests[test]);

        if (sign == 0)
            continue;
        if (sign == -sx_test_value_sign(points[last]->tests[test]) && k - last <= MAX_SIGNLESS) {
            while (!straddle(points[last], points[last + 1], test))
                last++;

            SxCurvePoint *point =
                locate((Bracket){arclength, test, points[last], points[last + 1]}, NARROWINGS);
            Zero zero = {last,
                         sx_arclength_distance(arclength, points[last]->unknowns, point->unknowns),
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

/* Moves the start of a closed curve to where every test has a sign, so that no zero is lost. */
static void
rotate_to_regular_start(GPtrArray *points, SxArclength *arclength)
{
    for (guint turns = 0; turns < MAX_SIGNLESS && points->len > 2; turns++) {
        const SxCurvePoint *first = points->pdata[0], *second = points->pdata[1];
        gboolean regular = TRUE;

        for (guint i = 0; i < arclength->problem.n_tests; i++)
            regular &= sx_test_value_sign(first->tests[i]) != 0;
        if (regular)
            return;
        g_ptr_array_add(points,
                        sx_test_functions_evaluate(
                            arclength, sx_arclength_interpolate(arclength, second, second, 0)));
        sx_arclength_bring_near(arclength,
                                ((SxCurvePoint *)points->pdata[points->len - 1])->unknowns,
                                ((SxCurvePoint *)points->pdata[points->len - 2])->unknowns);
        g_ptr_array_remove_index(points, 0);
    }
}

void
sx_test_functions_locate_zeros(SxArclength *arclength, SxArclengthCurve *curve)
{
    g_autoptr(GArray) zeros = g_array_new(FALSE, FALSE, sizeof(Zero));

    for (guint k = 0; k < curve->points->len; k++)
        sx_test_functions_evaluate(arclength, curve->points->pdata[k]);
    if (curve->ends[0].reason == SX_CURVE_END_CLOSED)
        rotate_to_regular_start(curve->points, arclength);
    refine_dips(arclength, curve->points);
    for (guint i = 0; i < arclength->problem.n_tests; i++)
        find_zeros(arclength, curve, i, zeros);

    g_array_sort(zeros, compare_backward);
    for (guint k = 0; k < zeros->len; k++) {
        const Zero *zero = &g_array_index(zeros, Zero, k);

        g_ptr_array_insert(curve->points, (int)zero->segment + 1, zero->point);
    }
}
