#include "findings.h"

#include "analysis/attractors/classifier.h"
#include "model/structure/totals.h"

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

#define SQUARE(c)                                                                                  \
    "x' = x(1 - x)(y - 0.5 + " c "(x - 0.5))\ny' = y(1 - y)(0.5 - x + " c "(y - 0.5))" QUADRANT(1)

/* Orbits approach the level of the energy at which h is 0. */
#define WELLS(depth) "h = y^2/2 - x^2/2 + x^4/4 + " depth "\nx' = y\ny' = x - x^3 - 0.5y h" PLANE(2)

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
    {"far-outside-the-box", "x' = 1e7 - x\ny' = -y" PLANE(2), {{"equilibrium", 1, NAN}}},
    {"cycle-outside-the-box", "u = x - 500\ng = 1 - u^2 - y^2\nx' = g u - y\ny' = u + g y" PLANE(2),
     {{"cycle", 1, NAN}}},
    {"slow-drift", "x' = 1e-9\ny' = -y" PLANE(2), {{"escaped", 1, NAN}}},
    {"slow-and-degenerate", "x' = -1e-12x^3\ny' = -1e-12y^3" PLANE(2), {{"equilibrium", 1, 0}}},
    {"loop-round-a-square", SQUARE("0.3"), {{"heteroclinic", 1, NAN}}},
    {"strong-loop", SQUARE("0.8"), {{"heteroclinic", 1, NAN}}},
    {"repelling-loop", SQUARE("-0.3"), {{"equilibrium", 1, 0.5}}},
    {"neutral-loop", SQUARE("0"), {{"other", 1, NAN}}},
    {"loop-of-sines", "x' = sin(x)(-0.1cos(x) - cos(y))\ny' = sin(y)(cos(x) - 0.1cos(y))\n"
     "var x in [0, pi]\nvar y in [0, pi]", {{"heteroclinic", 1, NAN}}},
    {"figure-of-eight", WELLS("0"), {{"heteroclinic", 1, 0}}},
    {"cycles-beside-a-loop", WELLS("1e-4"), {{"cycle", 0.5, NAN}, {"cycle", 0.5, NAN}}},
};
/* clang-format on */

static void
decide_grid(const SxSearch *search, SxClassifier *classifier, guint *reached)
{
    double starts[2 * GRID * GRID];
    for (guint k = 0; k < 2 * GRID * GRID; k++) {
        guint axis = k % 2, place = axis == 0 ? k / 2 % GRID : k / 2 / GRID;
        starts[k] = search->box[axis].lo + (place + 0.5) / GRID * sx_search_width(search, axis);
    }
    g_assert_true(sx_classifier_classify(classifier, starts, GRID * GRID, reached, NULL));
}

static void
test_case(gconstpointer data)
{
    const Case *test = data;
    g_auto(Findings) found = find_cycles(load_model(test->model, NULL));
    g_autoptr(SxClassifier) classifier =
        sx_classifier_new(&found.search, found.equilibria, found.cycles);
    guint reached[GRID * GRID];
    decide_grid(&found.search, classifier, reached);

    for (guint k = 0; k < sx_classifier_n_attractors(classifier); k++) {
        const SxAttractor *attractor = sx_classifier_get_attractor(classifier, k);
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
    g_autoptr(SxClassifier) classifier =
        sx_classifier_new(&found.search, found.equilibria, found.cycles);
    double starts[3 * 64];
    guint reached[64];
    for (guint k = 0; k < G_N_ELEMENTS(reached); k++)
        sx_search_scatter(&found.search, k, starts + 3 * k);
    sx_classifier_classify(classifier, starts, G_N_ELEMENTS(reached), reached, NULL);
    g_assert_cmpuint(sx_classifier_n_attractors(classifier), ==, 1);
    g_assert_cmpint(sx_classifier_get_attractor(classifier, 0)->kind, ==, SX_ATTRACTOR_OTHER);
}

typedef struct {
    const char *name;
    const char *model;
    const char *kind;
    guint n_saddles;
} SpaceCase;

#define MAY_LEONARD(a, b, inflow)                                                                  \
    "x' = x(1 - x - " a "y - " b "z)" inflow "\ny' = y(1 - " b "x - y - " a "z)" inflow            \
    "\nz' = z(1 - " a "x - " b "y - z)" inflow "\nvar z in [0, 1.1]" QUADRANT(1.1)

#define ROCK_PAPER_SCISSORS(gain)                                                                  \
    "f = a z - y\ng = a x - z\nh = a y - x\nm = x f + y g + z h\nparam a = " gain                  \
    "\nx' = x(f - m)\ny' = y(g - m)\nz' = z(h - m)\norbit x = 0.6, y = 0.3, z = 0.1"

static const SpaceCase space_cases[] = {
    {"may-leonard", MAY_LEONARD("0.8", "1.3", ""), "heteroclinic", 3},
    {"strong-may-leonard", MAY_LEONARD("0.8", "2.5", ""), "heteroclinic", 3},
    {"slow-may-leonard", MAY_LEONARD("0.994", "1.8", ""), "heteroclinic", 3},
    {"coexistence", MAY_LEONARD("0.7", "1.2", ""), "equilibrium"},
    {"immigration-makes-a-cycle", MAY_LEONARD("0.8", "1.3", " + 1e-20"), "cycle"},
    {"loop-with-a-threshold", MAY_LEONARD("0.8", "1.3", "") "extinct x below 1e-9", "extinct"},
    {"rock-paper-scissors", ROCK_PAPER_SCISSORS("0.7"), "heteroclinic", 3},
    {"mixed-strategy", ROCK_PAPER_SCISSORS("1.3"), "equilibrium"},
    {"stiff-and-slow",
     "x' = 1e4y z - 0.04x\ny' = 0.04x - 1e4y z - 3e7y^2\nz' = 3e7y^2\norbit x = 1\n"
     "var x in [0, 1]\nvar y in [0, 4e-5]\nvar z in [0, 1]",
     "equilibrium"},
    {"slowly-damped",
     "x' = 200 - 1e-7x z - 4e-5x\ny' = 1e-7x z - 0.2y\nz' = 0.2y - 0.11z\nvar x in [0, 5e6]\n"
     "var y in [0, 1e6]\nvar z in [0, 1e6]",
     "equilibrium"},
};

/* All starts, on the level set of the totals if there are any, reach one known attractor. */
static void
test_in_space(gconstpointer data)
{
    const SpaceCase *test = data;
    g_auto(Findings) found = find_cycles(sx_test_system(test->model));
    g_autoptr(SxClassifier) classifier =
        sx_classifier_new(&found.search, found.equilibria, found.cycles);
    SxSystem *system = found.search.system;
    double starts[3 * 12];
    guint reached[12];
    for (guint k = 0, count = 0; count < G_N_ELEMENTS(reached); k++) {
        sx_search_scatter(&found.search, k, starts + 3 * count);
        count += !sx_totals_are_held(sx_system_get_totals(system)) ||
                 sx_classifier_complete_start(system, starts + 3 * count);
    }
    sx_classifier_classify(classifier, starts, G_N_ELEMENTS(reached), reached, NULL);

    const SxAttractor *attractor = sx_classifier_get_attractor(classifier, 0);
    g_assert_cmpuint(sx_classifier_n_attractors(classifier), ==, 1);
    g_assert_cmpstr(sx_attractor_kind_name(attractor->kind), ==, test->kind);
    g_assert_cmpuint(attractor->saddles ? attractor->saddles->len : 0, ==, test->n_saddles);
    g_assert_true(attractor->index >= 0 || attractor->kind == SX_ATTRACTOR_EXTINCT);
    if (attractor->saddles)
        g_assert_false(sx_attractor_persists(attractor, system));
}

/* Each start has its own total, and the infection lasts where that is above 1/2. */
static void
test_across_level_sets(void)
{
    g_auto(Findings) found = find_cycles(
        sx_test_system("x' = y - 2x y\ny' = 2x y - y\norbit x = 0.9, y = 0.1" QUADRANT(1.1)));
    g_autoptr(SxClassifier) classifier =
        sx_classifier_new(&found.search, found.equilibria, found.cycles);
    guint reached[GRID * GRID];
    decide_grid(&found.search, classifier, reached);
    for (guint k = 0; k < GRID * GRID; k++) {
        const SxAttractor *attractor = sx_classifier_get_attractor(classifier, reached[k]);
        guint diagonal = k % GRID + k / GRID + 1;
        g_assert_cmpint(attractor->kind, ==, SX_ATTRACTOR_EQUILIBRIUM);
        g_assert_true(attractor->varies);
        g_assert_cmpint(attractor->absent[1], ==, 1.1 * diagonal / GRID < 0.5);
    }
}

/* Ueda's oscillator has five attractors, of one, two and three periods. None is given. */
static void
test_finds_cycles_itself(void)
{
    g_auto(Findings) found = find_equilibria(
        sx_test_system("x' = y\ny' = 0.2cos(t) - 0.08y - x^3\nperiod 2pi" PLANE(1.5)));
    found.cycles = g_ptr_array_new();
    g_autoptr(SxClassifier) classifier =
        sx_classifier_new(&found.search, found.equilibria, found.cycles);
    guint reached[GRID * GRID];
    double turns = 0;
    decide_grid(&found.search, classifier, reached);
    g_assert_cmpuint(sx_classifier_n_attractors(classifier), ==, 5);
    for (guint k = 0; k < 5; k++) {
        g_assert_nonnull(sx_classifier_get_attractor(classifier, k)->cycle);
        turns += sx_classifier_get_attractor(classifier, k)->cycle->period / (2 * G_PI);
    }
    sx_assert_close(turns, 1 + 1 + 2 + 2 + 3, 1e-12);
}

static void
test_threads_agree(void)
{
    g_auto(Findings) found = find_cycles(sx_test_system("x' = y\ny' = -sin(x) - 0.3y" PLANE(5)));
    guint reached[2][GRID * GRID];
    for (guint k = 0; k < 2; k++) {
        found.search.threads = 1 + 2 * k;
        g_autoptr(SxClassifier) classifier =
            sx_classifier_new(&found.search, found.equilibria, found.cycles);
        decide_grid(&found.search, classifier, reached[k]);
        g_assert_cmpuint(sx_classifier_n_attractors(classifier), >, 3);
    }
    g_assert_cmpmem(reached[0], sizeof reached[0], reached[1], sizeof reached[1]);
}

static void
test_cancelled(void)
{
    g_auto(Findings) found = find_cycles(sx_test_system("x' = 1 - x"));
    g_autoptr(SxClassifier) classifier =
        sx_classifier_new(&found.search, found.equilibria, found.cycles);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    double start = 0;
    guint reached = 7;
    g_assert_false(sx_classifier_classify(classifier, &start, 1, &reached, cancellable));
    g_assert_cmpuint(reached, ==, 7);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    ADD_TABLE("/classifier/", cases, test_case)
    ADD_TABLE("/classifier/space/", space_cases, test_in_space)
    g_test_add_func("/classifier/across-level-sets", test_across_level_sets);
    g_test_add_func("/classifier/finds-cycles-itself", test_finds_cycles_itself);
    g_test_add_func("/classifier/chaos", test_chaos);
    g_test_add_func("/classifier/threads-agree", test_threads_agree);
    g_test_add_func("/classifier/cancelled", test_cancelled);
    return g_test_run();
}
