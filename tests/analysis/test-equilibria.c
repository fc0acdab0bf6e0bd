#include "findings.h"

typedef struct {
    const char *type;
    double state[5];
} Expected;

typedef struct {
    const char *name;
    const char *model;
    Expected equilibria[7];
    const char *preset;
    double error; /* in box widths; without it, states are right to 1e-9 and zeros are exact */
} Case;

#define SADDLE "saddle"
#define SINK "stable node"
#define SOURCE "unstable node"
#define SPIRAL_IN "stable focus"
#define SPIRAL_OUT "unstable focus"
#define DEGENERATE "degenerate"

/* Values without a closed form were computed with SciPy. */
/* clang-format off */
static const Case cases[] = {
    {"rosenzweig-macarthur", "rosenzweig-macarthur",
     {{SADDLE, {0, 0}}, {SPIRAL_OUT, {1 / 6.0, 5 / 9.0}}, {SADDLE, {1, 0}}}},
    {"coexistence", "rosenzweig-macarthur",
     {{SADDLE, {0, 0}}, {SPIRAL_IN, {1 / 6.0, 5 / 18.0}}, {SADDLE, {1, 0}}}, "Stable coexistence"},
    {"predator-dies", "rosenzweig-macarthur", {{SADDLE, {0, 0}}, {SINK, {2, 0}}},
     "Predator dies out"},
    {"at-hopf-point", "rosenzweig-macarthur",
     {{SADDLE, {0, 0}}, {SPIRAL_IN, {1, 4 / 3.0}}, {SADDLE, {3, 0}}}, "At the Hopf point"},
    {"lotka-volterra", "lotka-volterra", {{SADDLE, {0, 0}}, {"center", {1, 1}}}},
    {"leslie-gower-refuge", "leslie-gower-refuge",
     {{SOURCE, {0, 0}}, {SADDLE, {0, 0.2}}, {SPIRAL_IN, {0.022258865178, 0.21975886518}},
      {SADDLE, {0.02995254762, 0.22745254762}}, {SPIRAL_OUT, {0.3702885872, 0.5677885872}},
      {SADDLE, {1, 0}}}},
    {"nested-cycles", "leslie-gower-refuge",
     {{SOURCE, {0, 0}}, {SADDLE, {0, 0.2}}, {SPIRAL_IN, {0.40247957664, 0.59997957664}},
      {SADDLE, {1, 0}}}, "Two nested cycles"},
    {"holling-tanner", "holling-tanner",
     {{SOURCE, {0, 0}}, {SADDLE, {0, 0.05}}, {SPIRAL_OUT, {0.17912878475, 0.22912878475}},
      {SADDLE, {1, 0}}}},
    {"beddington-deangelis", "beddington-deangelis",
     {{SOURCE, {0, 0}}, {SADDLE, {0, 0.05}}, {SPIRAL_OUT, {0.125, 0.175}}, {SADDLE, {1, 0}}}},
    {"intraguild", "intraguild",
     {{SOURCE, {0, 0}}, {SINK, {0, 8.8888888889}}, {SADDLE, {3.2679738562, 6.9716775599}},
      {SINK, {17.24137931, 0}}}, "The start decides"},
    {"fishery", "fishery",
     {{SADDLE, {0, 0}}, {SPIRAL_IN, {20.922190202, 22.951274406}}, {SADDLE, {77.870756139, 0}}}},
    {"food-chain", "food-chain",
     {{SADDLE, {0, 0, 0}}, {SADDLE, {0, 0, 0.06}}, {SPIRAL_OUT, {1 / 6.0, 0.34722222222, 0}},
      {SADDLE, {0.43316750492, 0.38724154137, 0.13744830827}}, {SADDLE, {1, 0, 0}},
      {SADDLE, {1, 0, 0.06}}}},
    {"fishery-clusters", "fishery-clusters",
     {{SADDLE, {0}},
      {SPIRAL_IN, {10.057208932, 4.2421754563, 3.830426939, 3.3187011427, 23.227303126}},
      {SADDLE, {35.642094735, 15.86115015, 13.875352052, 12.760373504, 0}}}},
    {"patches",
     "x1' = 100(0.2x2 - 0.8x1) + 0.6x1(1 - x1/10 - 0.15y1)\n"
     "x2' = 100(0.8x1 - 0.2x2) + 0.6x2(1 - x2/10) - 0.3x2 y2\n"
     "y1' = 100(0.9y2 - 0.1y1) + 0.6y1(1 - y1/10 - 0.07x1)\n"
     "y2' = 100(0.1y1 - 0.9y2) + y2(0.03x2 - 0.6)\n"
     "var x1 in [0, 20]\nvar x2 in [0, 20]\nvar y1 in [0, 12]\nvar y2 in [0, 12]",
     {{SADDLE, {0}}, {SADDLE, {0, 0, 8.8962472406, 0.981925744}},
      {SINK, {1.1136382415, 4.4667691874, 8.3619411192, 0.92431868365}},
      {SADDLE, {2.9580797464, 11.7698273, 0, 0}}}},
    {"one-variable", "x' = x(1 - x)(x - 0.3)\nvar x in [-0.2, 1.2]",
     {{SINK, {0}}, {SOURCE, {0.3}}, {SINK, {1}}}},
    {"corners", "x' = x^2 - 1\ny' = 1 - y" PLANE(1), {{SINK, {-1, 1}}, {SADDLE, {1, 1}}}},
    {"just-outside", "x' = x - 1.000000001\ny' = y" PLANE(1)},
    {"far-apart-scales",
     "x' = x(1 - x/1e9 - 500y)\ny' = y(x/2e8 - 1)\nvar x in [0, 2e9]\nvar y in [0, 4e-3]",
     {{SADDLE, {0, 0}}, {SPIRAL_IN, {2e8, 1.6e-3}}, {SADDLE, {1e9, 0}}}},
    {"beside-a-face", "x' = x(1e-12 - x)\ny' = 1 - y" QUADRANT(2),
     {{SADDLE, {0, 1}}, {SINK, {1e-12, 1}}}},
    {"tiny-immigration", "x' = 1e-20 - x\ny' = 1 - y" QUADRANT(2), {{SINK, {1e-20, 1}}}},
    {"close-pair", "x' = (x - 0.3)^2 - 1e-12\ny' = x - y" PLANE(1),
     {{SINK, {0.299999, 0.299999}}, {SADDLE, {0.300001, 0.300001}}}},
    {"close-triple", "x' = 1e-8(x - 0.3) - (x - 0.3)^3\ny' = x - y" PLANE(1),
     {{SINK, {0.2999, 0.2999}}, {SADDLE, {0.3, 0.3}}, {SINK, {0.3001, 0.3001}}}},
    {"vanished-pair", "x' = (x - 0.3)^2 + 1e-12\ny' = -y" PLANE(1)},
    {"square", "x' = x^2\ny' = -y" PLANE(1), {{DEGENERATE, {0, 0}}}},
    {"cube", "x' = -x^3\ny' = -y" PLANE(1), {{DEGENERATE, {0, 0}}}},
    {"tangent-nullclines", "x' = y - x^2 - 0.1\ny' = y - 0.6x - 0.01" PLANE(1),
     {{DEGENERATE, {0.3, 0.19}}}, .error = 1e-7},
    {"expanded-cube", "x' = x^3 - 0.9x^2 + 0.27x - 0.027\ny' = x^2 - y" PLANE(1),
     {{DEGENERATE, {0.3, 0.09}}}, .error = 1e-5},
    {"transcritical", "x' = x(1 - x/0.3) - x y\ny' = y(x - 0.1 - 0.2)" QUADRANT(1),
     {{SADDLE, {0, 0}}, {DEGENERATE, {0.3, 0}}}},
    {"critical-damping", "x' = y\ny' = -0.49x - 1.4y" PLANE(1), {{SINK, {0, 0}}}},
    {"pole", "x' = 1/(x - 0.3)\ny' = -y" PLANE(1)},
    {"between-poles", "x' = tan(x)\ny' = -y" PLANE(4),
     {{SADDLE, {-G_PI, 0}}, {SADDLE, {0, 0}}, {SADDLE, {G_PI, 0}}}},
    {"undefined", "x' = sqrt(-1 - x^2)\ny' = -y"},
    {"kinks", "x' = abs(x) - 0.5\ny' = max(x, 0) - y" PLANE(1),
     {{SINK, {-0.5, 0}}, {SADDLE, {0.5, 0.5}}}},
    {"ratio-dependent", "x' = x(1 - x) - 1.3x y/(x + y)\ny' = y(0.8x/(x + y) - 0.4)" QUADRANT(2),
     {{DEGENERATE, {0, 0}}, {SPIRAL_IN, {0.35, 0.35}}, {SADDLE, {1, 0}}}},
    {"no-limit-at-origin", "x' = x(1 - x) - x y\ny' = 0.5y(1 - y/x)" QUADRANT(2),
     {{SPIRAL_IN, {0.5, 0.5}}, {SADDLE, {1, 0}}}},
    {"gompertz", "x' = x ln(2/x)\nvar x in [0, 3]", {{SOURCE, {0}}, {SINK, {2}}}},
    {"bertalanffy", "x' = x^(2/3) - x\nvar x in [0, 3]", {{SOURCE, {0}}, {SINK, {1}}}},
    {"theta-logistic", "x' = x(1 - sqrt(x)) - x y\ny' = y(x - 2)" QUADRANT(1.5),
     {{SADDLE, {0, 0}}, {SINK, {1, 0}}}},
    {"henon-heiles", "x' = u\ny' = v\nu' = -x - 2x y\nv' = y^2 - x^2 - y" PLANE(0.4), {{"center"}}},
    {"weak-focus", "x' = -y + x(x^2 + y^2)\ny' = x + y(x^2 + y^2)" PLANE(1), {{SPIRAL_OUT}}},
    {"weaker-focus", "x' = -y - x(x^2 + y^2)^2\ny' = x - y(x^2 + y^2)^2" PLANE(1), {{SPIRAL_IN}}},
    {"weak-focus-in-space", "x' = x z - y\ny' = x + y z\nz' = -z - x^2 - y^2" PLANE(1),
     {{SPIRAL_IN}}},
    {"centre-in-space", "x' = -y\ny' = x\nz' = x^2 - z" PLANE(1), {{"center"}}},
    {"duffing", "x' = y\ny' = x - x^3" PLANE(2),
     {{"center", {-1, 0}}, {SADDLE, {0, 0}}, {"center", {1, 0}}}},
    {"forced", "x' = sin(t) - x\ny' = -y"},
    {"gause-refuge", "gause-refuge",
     {{SADDLE, {0, 0}}, {"stable pseudo-equilibrium", {0.2, 0.5}}}},
    {"crossing-switches", "x' = 0.2y - sign(x - 0.5)\ny' = 0.1 - sign(y - 0.3)" PLANE(2),
     {{"stable pseudo-equilibrium", {0.5, 0.3}}}},
    {"passing-a-crossing", "x' = 2 - sign(x - 0.5)\ny' = 0.1 - sign(y - 0.3)" PLANE(2)},
    {"negative-feedback", "x' = 2heav(1 - y) - x\ny' = 2heav(x - 1) - y" QUADRANT(2.5),
     {{"stable pseudo-equilibrium", {1, 1}}}},
    {"toggle", "x' = 2heav(1 - y) - x\ny' = 2heav(1 - x) - y" QUADRANT(2.5),
     {{SINK, {0, 2}}, {"unstable pseudo-equilibrium", {1, 1}}, {SINK, {2, 0}}}},
    {"damped-relay", "x' = y\ny' = (if x > 0 then -1 else 1) - 0.5y" PLANE(2),
     {{"stable pseudo-equilibrium"}}},
    {"driven-relay", "x' = y\ny' = 0.5y - sign(x)" PLANE(2), {{"unstable pseudo-equilibrium"}}},
    {"free-relay", "x' = y\ny' = -sign(x)" PLANE(2), {{"center"}}},
    {"moving-belt", "x' = y\ny' = -x - sign(y - 0.2)/(1 + 3abs(y - 0.2))" PLANE(2),
     {{SPIRAL_OUT, {0.625, 0}}}},
    {"jump-across-zero", "x' = if x > 0.3 then 0.29 - x else 0.31 - x\ny' = x - y" PLANE(1),
     {{"stable pseudo-equilibrium", {0.3, 0.3}}}},
    {"jump-without-rest", "x' = if x > 0.3 then x - 0.29 else 0.31 - x\ny' = -y" PLANE(1)},
    {"relay", "x' = -sign(x)\nvar x in [-1, 1]", {{"stable pseudo-equilibrium"}}},
    {"repelling-switch", "x' = sign(x + y)\ny' = -y" PLANE(1), {{"unstable pseudo-equilibrium"}}},
    {"below-threshold", "x' = x(1 - x)(x - 0.3)\nextinct x below 0.5\nvar x in [0, 2]",
     {{SINK, {0}}, {SINK, {1}}}},
};
/* clang-format on */

static void
test_case(gconstpointer data)
{
    const Case *test = data;
    g_auto(Findings) found = find_equilibria(load_model(test->model, test->preset));
    guint count = 0;
    while (test->equilibria[count].type)
        count++;
    g_assert_cmpuint(found.equilibria->len, ==, count);

    for (guint k = 0; k < count; k++) {
        const SxEquilibrium *equilibrium = found.equilibria->pdata[k];
        const double *state = test->equilibria[k].state;
        g_assert_cmpstr(sx_equilibrium_type_name(equilibrium->type), ==, test->equilibria[k].type);
        for (guint i = 0; i < equilibrium->dimension; i++)
            g_assert_cmpfloat(fabs(equilibrium->state[i] - state[i]), <=,
                              1e-9 * fabs(state[i]) +
                                  test->error * sx_search_width(&found.search, i));
    }
}

static void
test_eigenvectors(void)
{
    g_auto(Findings) found = find_equilibria(sx_test_system("x' = x + y\ny' = 4x - 2y"));
    const SxEquilibrium *saddle = found.equilibria->pdata[0];
    sx_assert_close(creal(saddle->eigenvalues[0]), 2, 1e-14);
    sx_assert_close(creal(saddle->eigenvalues[1]), -3, 1e-14);
    sx_assert_close(creal(saddle->eigenvectors[0]), sqrt(0.5), 1e-14);
    sx_assert_close(creal(saddle->eigenvectors[3] / saddle->eigenvectors[2]), -4, 1e-14);
}

static void
test_sliding_eigenvalue(void)
{
    /* On x = -y the fields average to y' = -2y. */
    g_auto(Findings) found =
        find_equilibria(sx_test_system("x' = -5sign(x + y)\ny' = x - y" PLANE(1)));
    const SxEquilibrium *rest = found.equilibria->pdata[0];
    sx_assert_close(creal(rest->eigenvalues[0]), -2, 1e-8);
    sx_assert_close(creal(rest->eigenvectors[0] / rest->eigenvectors[1]), -1, 1e-8);
    g_assert_true(creal(rest->eigenvalues[1]) == -INFINITY);
}

static void
test_lattice(void)
{
    g_auto(Findings) found = find_equilibria(sx_test_system("x' = sin(x)\ny' = sin(y)" PLANE(20)));
    g_assert_cmpuint(found.equilibria->len, ==, 169);
}

/* Competition has a closed form on every face. */
static void
test_random_competition(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (guint trial = 0; trial < 200; trial++) {
        int a = g_rand_int_range(random, 0, 100) * 2 + 1,
            b = g_rand_int_range(random, 0, 100) * 2 + 1;
        int scale = g_rand_int_range(random, -9, 10);
        g_autofree char *text =
            g_strdup_printf("u = x/1e%d\nx' = x(1 - u - %d/100*y)\ny' = y(1 - y - %d/100*u)\n"
                            "var x in [0, 1e%d]\nvar y in [0, 1]",
                            scale, a, b, scale);
        g_auto(Findings) found = find_equilibria(sx_test_system(text));
        g_assert_cmpuint(found.equilibria->len, ==, (a > 100) == (b > 100) ? 4 : 3);
        const SxEquilibrium *inner = found.equilibria->pdata[2];
        if (found.equilibria->len == 4)
            sx_assert_close(inner->state[1], (100.0 - b) * 100 / (10000 - a * b), 1e-12);
    }
}

/* With dispersal no single variable has a face, but each species has. */
static void
test_network_without_a_species(void)
{
    static const double uniform[][2] = {{0, 0}, {0, 0.2}, {0.5222667078, 0.7197667078}, {1, 0}};
    g_autoptr(SxSystem) system = sx_test_gallery_system("leslie-gower-ring", NULL);
    g_autoptr(GPtrArray) found =
        sx_equilibria_find(&(SxSearch){system, sx_system_get_box(system)}, NULL);
    guint n = sx_system_get_dimension(system);

    g_assert_cmpuint(found->len, ==, G_N_ELEMENTS(uniform));
    for (guint k = 0; k < found->len; k++) {
        for (guint i = 0; i < n; i++)
            g_assert_cmpfloat_with_epsilon(((SxEquilibrium *)found->pdata[k])->state[i],
                                           uniform[k][2 * i / n], 1e-9);
    }
}

static void
test_cancelled(void)
{
    g_autoptr(SxSystem) system = sx_test_system("x' = sin(x)\ny' = sin(y)");
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    SxSearch search = {system, sx_system_get_box(system), .cancellable = cancellable};
    g_autoptr(GPtrArray) equilibria = sx_equilibria_find(&search, NULL);
    g_assert_cmpuint(equilibria->len, ==, 0);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    ADD_TABLE("/equilibria/", cases, test_case)
    g_test_add_func("/equilibria/eigenvectors", test_eigenvectors);
    g_test_add_func("/equilibria/sliding-eigenvalue", test_sliding_eigenvalue);
    g_test_add_func("/equilibria/lattice", test_lattice);
    g_test_add_func("/equilibria/random-competition", test_random_competition);
    g_test_add_func("/equilibria/network-without-a-species", test_network_without_a_species);
    g_test_add_func("/equilibria/cancelled", test_cancelled);
    return g_test_run();
}
