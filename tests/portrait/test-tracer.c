#include "planes.h"
#include "portrait/geometry/tracer.h"

/* The plane is [-4, 4] × [-3, 3], at 100 pixels a unit. */
#define PIXEL 0.01

typedef struct {
    double (*at)(double x, double y);
    SxPoint shift; /* moves the function against the grid */
    guint64 calls;
} Function;

typedef struct {
    const char *name;
    double (*function)(double x, double y);
    double (*distance)(double x, double y); /* from the true zero set */
    SxPoint (*branch)(double s);            /* runs through all of it, for s in [-1, 1] */
    guint n_curves;                         /* 0 for any */
} Case;

static void
evaluate(const SxPoint *points, guint count, double *values, gpointer data)
{
    Function *self = data;

    self->calls += count;
    for (guint i = 0; i < count; i++)
        values[i] = self->at(points[i].x - self->shift.x, points[i].y - self->shift.y);
}

static GPtrArray *
trace(Function *function)
{
    SxPlane plane = plane_of(-4, 4, -3, 3);
    SxRootSearch search = {evaluate, function};
    g_autoptr(SxTracer) tracer = sx_tracer_new(&plane, &search, NULL);

    return sx_tracer_trace(tracer, 0);
}

#define FUNCTION(name, value)                                                                      \
    static double name(double x, double y)                                                         \
    {                                                                                              \
        return value;                                                                              \
    }

#define BRANCH(name, x, y)                                                                         \
    static SxPoint name(double s)                                                                  \
    {                                                                                              \
        return (SxPoint){x, y};                                                                    \
    }

FUNCTION(circle, hypot(x, y) - 2)
FUNCTION(small_circle, hypot(x, y) - 0.09)
FUNCTION(touching_circle, pow((x * x) + (y * y) - 4, 2))
FUNCTION(slant, y - 0.6 * x)
FUNCTION(steep_slant, tanh(1e5 * slant(x, y)))
FUNCTION(cube_root_slant, cbrt(slant(x, y)))
FUNCTION(cubed_slant, pow(slant(x, y), 3))
FUNCTION(touching_slant, pow(y, 2) - 1.2 * x * y + 0.36 * x * x)
FUNCTION(creased_slant, fabs(slant(x, y)))
FUNCTION(slant_and_pole, slant(x, y) / (y - 0.6 * x - 0.5))
FUNCTION(slant_and_jump, slant(x, y) > 0.5 ? -1 : slant(x, y))
FUNCTION(domain_edge, sqrt(slant(x, y)))
FUNCTION(slant_in_domain, x < -3.2 ? NAN : slant(x, y))
FUNCTION(upright_cross, (x) * (y))
FUNCTION(upright_cross_distance, fmin(fabs(x), fabs(y)))
FUNCTION(narrow_cross, pow(y, 2) - 0.01 * x * x)
FUNCTION(narrow_cross_distance, fabs(y) - 0.1 * fabs(x))
FUNCTION(close_pair, pow(y, 2) - 1e-4)
FUNCTION(close_pair_distance, fabs(y) - 0.01)
FUNCTION(near_cross, -4e-4 + x * y)
FUNCTION(near_cross_distance, near_cross(x, y) / hypot(x, y))
FUNCTION(corner, y + 2 - 1.5 * fabs(x))
FUNCTION(corner_distance, corner(x, y) / 1.8)
FUNCTION(near_miss, pow(x, 2) + 1e-8)
FUNCTION(pole, 1 / slant(x, y))
FUNCTION(double_pole, pow(slant(x, y), -2))
FUNCTION(jump, x > y ? 1 + x * x : -2)
FUNCTION(foot_of_jump, x > y ? 0.01 + x - y : 1)
FUNCTION(plateau, fmax(x, 0))
FUNCTION(underflow, exp(-200 * (x * x + y * y)))
FUNCTION(cliff, sqrt(x) + 0.1)
FUNCTION(undefined, NAN)
FUNCTION(noise, sin(1e6 * x * y))
FUNCTION(triangle, fmin(fmin(x, y), 2 - x - y))
FUNCTION(ring, fmin(2 - hypot(x, y), hypot(x, y) - 1))
FUNCTION(half_defined, sqrt(x - 1))

BRANCH(on_circle, 2 * cos(G_PI * s), 2 * sin(G_PI * s))
BRANCH(on_small_circle, 0.09 * cos(G_PI * s), 0.09 * sin(G_PI * s))
BRANCH(on_slant, 3 * s, 1.8 * s)
BRANCH(on_upright_cross, s < 0 ? 4 * s + 2 : 0, s < 0 ? 0 : 4 * s - 2)
BRANCH(on_narrow_cross, 6 * fabs(s) - 3, copysign(0.1, s) * (6 * fabs(s) - 3))
BRANCH(on_close_pair, 6 * fabs(s) - 3, copysign(0.01, s))
BRANCH(on_near_cross, 0.02 * exp(4 * s), 0.02 * exp(-4 * s))
BRANCH(on_corner, s, 1.5 * fabs(s) - 2)

static const Case cases[] = {
    {"circle", circle, circle, on_circle, 1},
    {"small-circle", small_circle, small_circle, on_small_circle, 1},
    {"touching-circle", touching_circle, circle, on_circle},
    {"steep", steep_slant, slant, on_slant, 1},
    {"cube-root", cube_root_slant, slant, on_slant, 1},
    {"cubed", cubed_slant, slant, on_slant, 1},
    {"touching", touching_slant, slant, on_slant, 1},
    {"creased", creased_slant, slant, on_slant, 1},
    {"beside-pole", slant_and_pole, slant, on_slant, 1},
    {"beside-jump", slant_and_jump, slant, on_slant, 1},
    {"domain-edge", domain_edge, slant, on_slant, 1},
    {"in-domain", slant_in_domain, slant, on_slant, 1},
    {"upright-cross", upright_cross, upright_cross_distance, on_upright_cross, 2},
    {"narrow-cross", narrow_cross, narrow_cross_distance, on_narrow_cross, 2},
    {"close-pair", close_pair, close_pair_distance, on_close_pair, 2},
    {"near-cross", near_cross, near_cross_distance, on_near_cross, 2},
    {"corner", corner, corner_distance, on_corner, 1},
};

static void
assert_only_zeros(const Case *self, const GArray *curve, SxPoint shift)
{
    SxPlane plane = plane_of(-4, 4, -3, 3);

    for (guint i = 1; i < 2 * curve->len - 1; i++) {
        SxPoint at = sx_point_between(point_of(curve, i / 2), point_of(curve, (i + 1) / 2), 0.5);
        if (sx_plane_contains(&plane, at))
            g_assert_cmpfloat(fabs(self->distance(at.x - shift.x, at.y - shift.y)), <,
                              0.25 * PIXEL);
    }
}

static void
test_zero_set(gconstpointer data)
{
    const Case *self = data;
    SxPlane plane = plane_of(-4, 4, -3, 3);

    for (guint trial = 0; trial < 12; trial++) {
        Function function = {self->function, {trial * 0.0173, trial * 0.0291}};
        g_autoptr(GPtrArray) curves = trace(&function);

        if (self->n_curves > 0)
            g_assert_cmpuint(curves->len, ==, self->n_curves);
        for (guint c = 0; c < curves->len; c++)
            assert_only_zeros(self, curves->pdata[c], function.shift);
        for (int i = -300; i <= 300; i++) {
            SxPoint on = self->branch(i / 300.0);
            assert_passes(curves, &plane, on.x + function.shift.x, on.y + function.shift.y);
        }
    }
}

static void
test_crossing_branches_run_straight_on(void)
{
    Function function = {upright_cross, {1, 1}};
    g_autoptr(GPtrArray) curves = trace(&function);

    for (guint c = 0; c < 2; c++) {
        SxPoint first = point_of(curves->pdata[c], 0);
        SxPoint last = last_of(curves->pdata[c]);
        g_assert_cmpfloat(fmin(fabs(first.x - last.x), fabs(first.y - last.y)), <, 1e-6);
    }
}

static void
test_no_false_branch(void)
{
    double (*const functions[])(double, double) = {
        near_miss, pole, double_pole, jump, plateau, underflow, cliff, undefined, foot_of_jump};

    for (guint i = 0; i < G_N_ELEMENTS(functions); i++) {
        Function function = {functions[i]};
        g_autoptr(GPtrArray) curves = trace(&function);

        g_test_message("function %u", i);
        g_assert_cmpuint(curves->len, ==, 0);
    }
}

static void
test_work_is_bounded(void)
{
    Function smooth = {circle};
    Function rough = {noise};
    g_autoptr(GPtrArray) one = trace(&smooth);
    g_autoptr(GPtrArray) none = trace(&rough);

    g_assert_cmpuint(one->len, ==, 1);
    g_assert_cmpuint(smooth.calls, <, 12000);
    g_assert_cmpuint(rough.calls, <, 3000000);
}

static GPtrArray *
outline(double (*at)(double x, double y), guint trial)
{
    SxPlane plane = plane_of(-4, 4, -3, 3);
    Function function = {at, {trial * 0.0173, trial * 0.0291}};

    return sx_trace_outline(&plane, evaluate, &function, NULL);
}

static void
test_outlines(void)
{
    for (guint trial = 0; trial < 12; trial++) {
        g_autoptr(GPtrArray) sharp = outline(triangle, trial);
        g_autoptr(GPtrArray) holed = outline(ring, trial);

        g_assert_cmpuint(sharp->len, ==, 1);
        g_assert_cmpfloat_with_epsilon(enclosed_area(sharp->pdata[0]), 2, 1e-3);
        g_assert_cmpuint(holed->len, ==, 2);
        g_assert_cmpfloat_with_epsilon(
            fabs(enclosed_area(holed->pdata[0]) - enclosed_area(holed->pdata[1])), 3 * G_PI, 1e-2);
    }

    /* The frame is five pixels outside the plane. */
    g_autoptr(GPtrArray) cut = outline(half_defined, 0);
    g_assert_cmpuint(cut->len, ==, 1);
    g_assert_cmpfloat_with_epsilon(enclosed_area(cut->pdata[0]), 3.05 * 6.1, 1e-2);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strconcat("/tracer/zero-set/", cases[i].name, NULL);
        g_test_add_data_func(path, &cases[i], test_zero_set);
    }
    g_test_add_func("/tracer/crossing", test_crossing_branches_run_straight_on);
    g_test_add_func("/tracer/no-false-branch", test_no_false_branch);
    g_test_add_func("/tracer/bounded", test_work_is_bounded);
    g_test_add_func("/tracer/outlines", test_outlines);
    return g_test_run();
}
