#include "analysis/findings.h"
#include "analysis/theory/modes.h"

static SxDispersion *
find_dispersion(const char *model)
{
    g_autoptr(SxSystem) system = sx_test_system(model);
    g_autoptr(SxEquilibrium) uniform = sx_equilibrium_new(
        sx_system_get_dimension(system), sx_system_get_study(system)->starts->state);

    return sx_dispersion_find(system, uniform);
}

/* The Brusselator with a = 2 and b = 4. */
static void
test_turing(void)
{
    g_autofree SxDispersion *found =
        find_dispersion("index i in 1..20 ring\n"
                        "u[i]' = 2 - 5 u[i] + u[i]^2 v[i] + u[i - 1] - 2 u[i] + u[i + 1]\n"
                        "v[i]' = 4 u[i] - u[i]^2 v[i] + 10 (v[i - 1] - 2 v[i] + v[i + 1])\norbit "
                        "u[i] = 2, v[i] = 2");

    g_assert_cmpint(found->edges, ==, SX_EDGES_RING);
    g_assert_cmpuint(found->count, ==, 11);
    for (guint k = 0; k < found->count; k++) {
        double q = 4 * pow(sin(G_PI * k / 20), 2), trace = -1 - 11 * q;
        double complex root = csqrt(trace * trace - 4 * ((3 - q) * (-4 - 10 * q) + 16));

        sx_assert_close(found->modes[k].rate, creal(trace + root) / 2, 1e-9);
        g_assert_cmpfloat_with_epsilon(found->modes[k].frequency, fabs(cimag(root)) / 2, 1e-9);
    }
    g_assert_cmpuint(found->fastest, ==, 3);
}

static void
test_edges(void)
{
    g_autofree SxDispersion *closed =
        find_dispersion("index i in 1..10\nx[i]' = x[i] (1 - x[i]) + x[max(i - 1, 1)] - 2 x[i] + "
                        "x[min(i + 1, 10)]\n"
                        "orbit x[i] = 1");
    g_autofree SxDispersion *open =
        find_dispersion("index i in 2..8\nx1' = x2 - x1\nx9' = x8 - x9\nx[i]' = x[i - 1] - x[i] + "
                        "x[i + 1]\norbit x1 = 0");

    g_assert_cmpint(closed->edges, ==, SX_EDGES_REFLECTING);
    sx_assert_close(closed->modes[3].rate, -3 + 2 * cos(0.3 * G_PI), 1e-12);
    g_assert_cmpint(open->edges, ==, SX_EDGES_ABSORBING);
    sx_assert_close(open->modes[0].rate, -1 + 2 * cos(0.1 * G_PI), 1e-12);
}

static void
test_torus_of_maps(void)
{
    g_autofree SxDispersion *found =
        find_dispersion("index i, j in 1..4 ring\n"
                        "x[i, j](t + 1) = x[i, j] + 0.2 (x[i - 1, j] + x[i + 1, j]) + 0.1 x[i, j + "
                        "1]\norbit x[i, j] = 0");

    g_assert_true(found->is_grid);
    g_assert_cmpuint(found->count, ==, 9);
    sx_assert_close(found->modes[0].rate, log(1.5), 1e-12);
    sx_assert_close(found->modes[1].rate, log(hypot(1.4, 0.1)), 1e-12);
}

static void
test_shared_resource(void)
{
    g_autofree SxDispersion *found =
        find_dispersion("index i in 1..5\nx[i]' = x[i] (R - x[i])\nR' = 2 - R - mean(i, "
                        "x[i])\norbit x[i] = 1, R = 1");

    sx_assert_close(found->modes[0].frequency, 1, 1e-12);
    sx_assert_close(found->modes[1].rate, -1, 1e-12);
    g_assert_cmpfloat(found->modes[1].frequency, ==, 0);
}

static void
test_no_modes(void)
{
    g_autofree SxDispersion *unlike =
        find_dispersion("index i in 1..5\nx[i]' = -i x[i]\norbit x1 = 0");

    g_assert_nonnull(unlike->problem);
    g_assert_null(find_dispersion("index i in 1..5\nx[i]' = 0\norbit x[i] = i"));
    g_assert_null(find_dispersion("x1' = -x1\nx2' = -x2\nx3' = -x3\norbit x1 = 0"));
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/modes/turing", test_turing);
    g_test_add_func("/modes/edges", test_edges);
    g_test_add_func("/modes/torus-of-maps", test_torus_of_maps);
    g_test_add_func("/modes/shared-resource", test_shared_resource);
    g_test_add_func("/modes/no-modes", test_no_modes);
    return g_test_run();
}
