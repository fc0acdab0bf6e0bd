#include "findings.h"

#include "analysis/fates.h"

#define GRID 32

typedef struct {
    const char *kind;
    double share;
    double x; /* of its state; NaN if not checked */
} Basin;

typedef struct {
    const char *name;
    const char *model;
    Basin basins[3];
} Case;

#define POLAR(g) "s = x^2 + y^2\ng = " g "\nx' = g x - y\ny' = x + g y"

/* Of the cell centres of [-2, 2]², this share lies in the unit circle. */
#define DISC (208 / 1024.0)

/* clang-format off */
static const Case cases[] = {
    /* Shares computed with SciPy. */
    {"competition", "x' = x(3 - x - 2y)\ny' = y(2 - x - y)" QUADRANT(3),
     {{"equilibrium", 0.5712890625, 0}, {"equilibrium", 0.4287109375, 3}}},
    {"focus-and-cycle", POLAR("-0.1(s - 1)(s - 3)") PLANE(2),
     {{"equilibrium", DISC, 0}, {"cycle", 1 - DISC, NAN}}},
    {"slow-spirals", POLAR("-1e-4(s - 1)(s - 3)") PLANE(2),
     {{"equilibrium", DISC, 0}, {"cycle", 1 - DISC, NAN}}},
    {"semi-stable", POLAR("-(s - 1)^2") PLANE(2),
     {{"equilibrium", DISC, 0}, {"cycle", 1 - DISC, NAN}}},
    {"relay", "x' = y\ny' = -sign(x) - 0.5y" PLANE(2), {{"equilibrium", 1, 0}}},
    {"bouncing", "x' = y\ny' = -1\nwhen x < 0: y = -0.5y" QUADRANT(1), {{"equilibrium", 1, 0}}},
    {"conserved-sum", "x' = y - 3x\ny' = 3x - y" QUADRANT(1), {{"equilibrium", 1, NAN}}},
    {"escape", POLAR("s - 1") PLANE(2), {{"equilibrium", DISC, 0}, {"escaped", 1 - DISC, NAN}}},
    {"steady-drift", "x' = 1\ny' = -y" PLANE(2), {{"escaped", 1, NAN}}},
    {"outside-the-box", "x' = 5 - x\ny' = -y" PLANE(2), {{"equilibrium", 1, 5}}},
    {"degenerate", "x' = -x^3\ny' = -y" PLANE(2), {{"equilibrium", 1, 0}}},
    {"line-of-equilibria", "x' = -2x y\ny' = 2x y - y" QUADRANT(1), {{"equilibrium", 1, NAN}}},
    {"sliding", "x' = -sign(x - 0.3)\ny' = x - y" PLANE(2), {{"equilibrium", 1, 0.3}}},
    {"centre", "lotka-volterra", {{"other", 1, NAN}}},
    {"threshold", "x' = x(1 - x)\ny' = -y\nextinct x below 0.5" QUADRANT(2),
     {{"equilibrium", 0.75, 1}, {"extinct", 0.25, NAN}}},
    {"bound-to-die", "x' = x(x - 0.5)(1 - x)\ny' = -y\nextinct x below 1e-30" QUADRANT(2),
     {{"extinct", 0.25, NAN}, {"equilibrium", 0.75, 1}}},
    {"deep-troughs", "atto-fox", {{"cycle", 1, NAN}}},
    {"undefined", "x' = -1\ny' = -y sqrt(x)" QUADRANT(1), {{"undecided", 1, NAN}}},
    {"forced", "x' = x - x^3 + 0.01cos(t)\ny' = -y\nperiod 2pi" PLANE(2),
     {{"cycle", 0.5, NAN}, {"cycle", 0.5, NAN}}},
};
/* clang-format on */

static void
decide_grid(const SxSearch *search, SxFates *fates, guint *reached)
{
    double starts[2 * GRID * GRID];
    for (guint k = 0; k < 2 * GRID * GRID; k++) {
        guint axis = k % 2, place = axis == 0 ? k / 2 % GRID : k / 2 / GRID;
        starts[k] = search->box[axis].lo + (place + 0.5) / GRID * sx_search_width(search, axis);
    }
    g_assert_true(sx_fates_decide(fates, starts, GRID * GRID, reached, NULL));
}

static void
test_case(gconstpointer data)
{
    const Case *test = data;
    g_auto(Findings) found = find_cycles(load_model(test->model, NULL));
    g_autoptr(SxFates) fates = sx_fates_new(&found.search, found.equilibria, found.cycles);
    guint reached[GRID * GRID];
    decide_grid(&found.search, fates, reached);

    for (guint k = 0; k < sx_fates_n_attractors(fates); k++) {
        const SxAttractor *attractor = sx_fates_get_attractor(fates, k);
        guint count = 0;
        for (guint cell = 0; cell < GRID * GRID; cell++)
            count += reached[cell] == k;
        g_assert_cmpstr(sx_attractor_kind_name(attractor->kind), ==, test->basins[k].kind);
        g_assert_cmpfloat(count, ==, test->basins[k].share * GRID * GRID);
        if (!isnan(test->basins[k].x))
            g_assert_cmpfloat_with_epsilon(attractor->state[0], test->basins[k].x, 1e-5);
    }
}

static void
test_chaos(void)
{
    g_auto(Findings) found = find_cycles(sx_test_system(
        "x' = 10(y - x)\ny' = x(28 - z) - y\nz' = x y - 8/3*z\nvar z in [0, 50]" PLANE(30)));
    g_autoptr(SxFates) fates = sx_fates_new(&found.search, found.equilibria, found.cycles);
    double starts[3 * 64];
    guint reached[64];
    for (guint k = 0; k < G_N_ELEMENTS(reached); k++)
        sx_search_scatter(&found.search, k, starts + 3 * k);
    sx_fates_decide(fates, starts, G_N_ELEMENTS(reached), reached, NULL);
    g_assert_cmpuint(sx_fates_n_attractors(fates), ==, 1);
    g_assert_cmpint(sx_fates_get_attractor(fates, 0)->kind, ==, SX_ATTRACTOR_OTHER);
}

static void
test_threads_agree(void)
{
    g_auto(Findings) found = find_cycles(sx_test_system("x' = y\ny' = -sin(x) - 0.3y" PLANE(5)));
    guint reached[2][GRID * GRID];
    for (guint k = 0; k < 2; k++) {
        found.search.threads = 1 + 2 * k;
        g_autoptr(SxFates) fates = sx_fates_new(&found.search, found.equilibria, found.cycles);
        decide_grid(&found.search, fates, reached[k]);
        g_assert_cmpuint(sx_fates_n_attractors(fates), >, 3);
    }
    g_assert_cmpmem(reached[0], sizeof reached[0], reached[1], sizeof reached[1]);
}

static void
test_cancelled(void)
{
    g_auto(Findings) found = find_cycles(sx_test_system("x' = 1 - x"));
    g_autoptr(SxFates) fates = sx_fates_new(&found.search, found.equilibria, found.cycles);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    double start = 0;
    guint reached = 7;
    g_assert_false(sx_fates_decide(fates, &start, 1, &reached, cancellable));
    g_assert_cmpuint(reached, ==, 7);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_solve_setup();
    ADD_TABLE("/fates/", cases, test_case)
    g_test_add_func("/fates/chaos", test_chaos);
    g_test_add_func("/fates/threads-agree", test_threads_agree);
    g_test_add_func("/fates/cancelled", test_cancelled);
    return g_test_run();
}
