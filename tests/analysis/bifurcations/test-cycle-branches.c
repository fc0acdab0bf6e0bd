#include "diagrams.h"

#include "analysis/cycles/cycles.h"
#include "lang/document.h"

/* Circles of squared radius R on which G vanishes; the period is 2π. */
#define RINGS(G) "R = x^2 + y^2\nG = " G "\nx' = G x - y\ny' = G y + x\n" SQUARE_BOX

/* The unit circle, with the deviations u and z from it moving by U and Z. */
#define ROUND_A_CIRCLE(U, Z)                                                                       \
    "r = sqrt(x^2 + y^2)\nu = r - 1\nc = x/r\ns = y/r\nQ = 4 (u^2 + z^2)\nU = " U "\n"             \
    "x' = U c - y\ny' = U s + x\nz' = " Z "\nparam mu = -0.1 in [-0.3, 0.2]\n" SQUARE_BOX          \
    "var z in [-1, 1]\n"

static void
test_fold_of_cycles(void)
{
    g_autoptr(SxDiagram) diagram =
        sx_test_diagram(RINGS("mu + R - R^2") "param mu = 0.5 in [-1, 1]\n", "mu");
    const SxBranch *branch = sx_test_cycle_branch(diagram, 0);

    sx_assert_points(diagram, "cycle-fold hopf");
    g_assert_cmpint(sx_assert_point(diagram, SX_BIFURCATION_CYCLE_FOLD, -0.25, 1e-9)->side, ==, 1);
    g_assert_null(sx_test_cycle_branch(diagram, 1));
    g_assert_cmpint(branch->ends[0], ==, SX_BRANCH_END_HOPF);
    g_assert_cmpint(branch->ends[1], ==, SX_BRANCH_END_RANGE);
    for (guint k = 0; k < branch->samples->len; k++) {
        const SxSolution *cycle = sx_branch_sample(branch, k);
        double square = pow(cycle->extents[0].max, 2);

        sx_assert_close(cycle->period, 2 * G_PI, 1e-8);
        g_assert_cmpfloat_with_epsilon(square * square - square, cycle->value, 1e-5);
        g_assert_cmpint(cycle->stability, ==, square > 0.4999 ? SX_STABLE : SX_UNSTABLE);
    }
}

static void
test_between_samples(void)
{
    g_autoptr(SxDiagram) diagram =
        sx_test_diagram(RINGS("mu - R") "param mu = 0.5 in [-1, 1]\n", "mu");
    g_autofree SxSolution *cycle = sx_branch_interpolate(sx_test_cycle_branch(diagram, 0), 0.6);

    for (guint k = 0; k < cycle->n_nodes; k++) {
        const double *state = cycle->coordinates + k * cycle->n_coordinates;

        sx_assert_close(hypot(state[0], state[1]), sqrt(cycle->value), 2e-3);
    }
}

static void
test_isola(void)
{
    g_autoptr(SxDiagram) diagram =
        sx_test_diagram(RINGS("0.04 - (R - 1)^2 - mu^2") "param mu = 0.1 in [-1, 1]\n", "mu");

    sx_assert_points(diagram, "cycle-fold cycle-fold");
    sx_assert_point(diagram, SX_BIFURCATION_CYCLE_FOLD, -0.2, 1e-8);
    sx_assert_point(diagram, SX_BIFURCATION_CYCLE_FOLD, 0.2, 1e-8);
    g_assert_cmpint(sx_test_cycle_branch(diagram, 0)->ends[1], ==, SX_BRANCH_END_CLOSED);
    g_assert_null(sx_test_cycle_branch(diagram, 1));
}

static void
test_from_hopf_to_hopf(void)
{
    g_autoptr(SxDiagram) diagram =
        sx_test_diagram(RINGS("0.25 - mu^2 - R") "param mu = 0.1 in [-1, 1]\n", "mu");

    sx_assert_points(diagram, "hopf hopf");
    g_assert_cmpint(sx_test_cycle_branch(diagram, 0)->ends[1], ==, SX_BRANCH_END_HOPF);
    g_assert_null(sx_test_cycle_branch(diagram, 1));
}

/* The cycle is the level H = μ, which holds the saddle at μ = 0. */
static void
test_exact_saddle_loop(void)
{
    g_autoptr(SxDiagram) diagram =
        sx_test_diagram("H = y^2/2 - x^2/2 + x^3/3\nx' = y\ny' = x - x^2 - y (H - mu)\nparam mu = "
                        "-0.1 in [-0.3, 0.1]\n" SQUARE_BOX,
                        "mu");
    const SxBifurcation *loop = sx_assert_point(diagram, SX_BIFURCATION_HOMOCLINIC, 0, 1e-7);

    sx_assert_points(diagram, "hopf homoclinic");
    g_assert_cmpint(loop->loop, ==, SX_LOOP_SADDLE);
    g_assert_cmpint(loop->side, ==, -1);
    g_assert_true(loop->attracting);
    g_assert_cmpfloat_with_epsilon(sx_bifurcation_get_state(loop)[0], 0, 1e-2);
}

static void
test_saddle_loop(void)
{
    g_autoptr(SxDiagram) diagram = sx_test_diagram(
        "x' = y\ny' = mu y + x - x^2 + x y\nparam mu = -1.2 in [-1.5, -0.5]\n" SQUARE_BOX, "mu");

    sx_assert_point(diagram, SX_BIFURCATION_HOPF, -1, 1e-9);
    sx_assert_point(diagram, SX_BIFURCATION_HOMOCLINIC, -0.86454524547, 1e-7);
}

/* On the unit circle θ' = μ − sin θ, so the period is 2π/√(μ² − 1). */
static void
test_fold_on_a_circle(void)
{
    g_autoptr(SxDiagram) diagram =
        sx_test_diagram("G = 1 - x^2 - y^2\nx' = G x - y (mu - y)\ny' = G y + x (mu - y)\nparam mu "
                        "= 1.5 in [0.5, 2]\n" SQUARE_BOX,
                        "mu");
    const SxBranch *branch = sx_test_cycle_branch(diagram, 0);

    g_assert_cmpint(sx_assert_point(diagram, SX_BIFURCATION_HOMOCLINIC, 1, 1e-9)->loop, ==,
                    SX_LOOP_SADDLE_NODE);
    for (guint k = 0; k < branch->samples->len; k++) {
        const SxSolution *cycle = sx_branch_sample(branch, k);

        sx_assert_close(cycle->value, hypot(1, 2 * G_PI / cycle->period), 1e-7);
    }
}

static void
test_enrichment(void)
{
    g_autoptr(SxDiagram) diagram = sx_test_gallery_diagram("rosenzweig-macarthur", "K");
    const SxModel *model = sx_system_get_model(diagram->system);
    g_autofree char *invasion = sx_bifurcation_describe(
        sx_assert_point(diagram, SX_BIFURCATION_BRANCH, 1. / 6, 1e-9), model, 1);
    g_autofree char *birth = sx_bifurcation_describe(
        sx_assert_point(diagram, SX_BIFURCATION_HOPF, 5. / 6, 1e-9), model, 1);

    sx_assert_points(diagram, "branch hopf");
    g_assert_cmpstr(invasion, ==, "Branch point: y can now grow from near zero");
    g_assert_cmpstr(birth, ==, "Hopf point: a stable cycle is born");
}

/* The value is from bisection on orbits computed with SciPy. */
static void
test_canard(void)
{
    g_autoptr(SxDiagram) diagram = sx_test_gallery_diagram("canard", "delta");
    const SxBranch *branch = sx_test_cycle_branch(diagram, 0);
    guint within = 0;

    sx_assert_points(diagram, "canard hopf branch");
    sx_assert_point(diagram, SX_BIFURCATION_HOPF, 2. / 3, 1e-9);
    sx_assert_point(diagram, SX_BIFURCATION_BRANCH, 5. / 6, 1e-9);
    g_assert_cmpint(sx_assert_point(diagram, SX_BIFURCATION_CANARD, 0.66442266941, 1e-8)->side, ==,
                    -1);
    for (guint k = 0; k < branch->samples->len; k++)
        within += fabs(sx_branch_sample(branch, k)->value - 0.66442266941) < 1e-6;
    g_assert_cmpuint(within, >, 10);
    g_assert_cmpint(branch->ends[1], ==, SX_BRANCH_END_RANGE);
}

/* The explosion is some e⁻¹⁰⁰⁰ wide, and its place has a known series in ε. */
static void
test_van_der_pol_canard(void)
{
    g_autoptr(SxDiagram) diagram =
        sx_test_diagram("x' = (y - x^3/3 + x)/0.001\ny' = a - x\nparam a = 0.5 in [0, 1.2]\nvar x "
                        "in [-2.5, 2.5]\nvar y in [-2, 2]\n",
                        "a");

    sx_assert_points(diagram, "canard hopf");
    sx_assert_point(diagram, SX_BIFURCATION_CANARD, 1 - 1e-3 / 8 - 3e-6 / 32 - 173e-9 / 1024, 1e-9);
}

/* The values are from SciPy. */
static void
test_refuge(void)
{
    g_autoptr(SxDiagram) diagram = sx_test_gallery_diagram("leslie-gower-refuge", "a");

    sx_assert_point(diagram, SX_BIFURCATION_FOLD, 0.49902611325, 1e-9);
    sx_assert_point(diagram, SX_BIFURCATION_FOLD, 0.56734439716, 1e-9);
    sx_assert_point(diagram, SX_BIFURCATION_CYCLE_FOLD, 0.4786406901, 1e-7);
    g_assert_cmpint(sx_assert_point(diagram, SX_BIFURCATION_HOPF, 0.49911856878, 1e-9)->criticality,
                    ==, SX_CRITICALITY_SUBCRITICAL);
    g_assert_cmpint(sx_assert_point(diagram, SX_BIFURCATION_HOPF, 0.48294835397, 1e-9)->criticality,
                    ==, SX_CRITICALITY_SUBCRITICAL);
}

/* A Möbius band of deviations grows at the rate μ, so the doubled cycle lies √μ/2 away. */
static void
test_period_doubling(void)
{
    g_autoptr(SxDiagram) diagram =
        sx_test_diagram(ROUND_A_CIRCLE("((mu - 1)/2 - Q) u + (mu + 1)/2*(c u + s z) - z/2",
                                       "((mu - 1)/2 - Q) z + (mu + 1)/2*(s u - c z) + u/2"),
                        "mu");
    const SxBranch *doubled = sx_test_cycle_branch(diagram, 1);
    const SxSolution *last = sx_branch_sample(
        doubled, doubled->ends[1] == SX_BRANCH_END_RANGE ? doubled->samples->len - 1 : 0);

    g_assert_true(sx_assert_point(diagram, SX_BIFURCATION_PERIOD_DOUBLING, 0, 1e-6)->attracting);
    sx_assert_close(last->period, 4 * G_PI, 1e-7);
    sx_assert_close(last->extents[2].max, sqrt(0.2) / 2, 1e-5);
    g_assert_cmpint(last->stability, ==, SX_STABLE);
    g_assert_null(sx_test_cycle_branch(diagram, 2));
}

static void
test_torus(void)
{
    g_autoptr(SxDiagram) diagram =
        sx_test_diagram(ROUND_A_CIRCLE("(mu - Q) u - 0.31 z", "(mu - Q) z + 0.31 u"), "mu");

    sx_assert_points(diagram, "torus");
    g_assert_cmpint(sx_assert_point(diagram, SX_BIFURCATION_TORUS, 0, 1e-6)->side, ==, 1);
}

/* The Hopf point is at σ(σ + β + 3)/(σ − β − 1); the loop's place is a classical value. */
static void
test_lorenz(void)
{
    g_autoptr(SxDiagram) diagram =
        sx_test_diagram("x' = 10 (y - x)\ny' = x (r - z) - y\nz' = x y - 8/3*z\nparam r = 5 in [0, "
                        "26]\nvar x in [-25, 25]\nvar y in [-30, 30]\nvar z in [0, 55]\n",
                        "r");

    sx_assert_point(diagram, SX_BIFURCATION_BRANCH, 1, 1e-8);
    sx_assert_point(diagram, SX_BIFURCATION_HOMOCLINIC, 13.92656, 1e-5);
    g_assert_cmpint(sx_assert_point(diagram, SX_BIFURCATION_HOPF, 470. / 19, 1e-8)->criticality, ==,
                    SX_CRITICALITY_SUBCRITICAL);
}

/* The mean of x² on the cycle is μ/2. */
static void
test_invasion_of_a_cycle(void)
{
    g_autoptr(SxDiagram) diagram = sx_test_diagram(
        RINGS("mu - R") "z' = z (x^2 - 0.3 - z)\nvar z in [0, 1]\nparam mu = 0.5 in [-1, 1]\n",
        "mu");

    sx_assert_points(diagram, "hopf branch");
    g_assert_cmpint(sx_assert_point(diagram, SX_BIFURCATION_BRANCH, 0.6, 1e-8)->invader, ==, 2);
    g_assert_nonnull(sx_test_cycle_branch(diagram, 1));
}

/* Hodgkin and Huxley's axon. On the unstable branch a multiplier twice shoots through the circle.
 */
static void
test_axon(void)
{
    g_autoptr(SxDiagram) diagram = sx_test_diagram(
        "V' = I - 120 m^3 h (V - 50) - 36 n^4 (V + 77) - 0.3 (V + 54.4)\n"
        "m' = 0.1 (1 - m) (V + 40)/(1 - exp(-(V + 40)/10)) - 4 m exp(-(V + 65)/18)\n"
        "h' = 0.07 (1 - h) exp(-(V + 65)/20) - h/(1 + exp(-(V + 35)/10))\n"
        "n' = 0.01 (1 - n) (V + 55)/(1 - exp(-(V + 55)/10)) - 0.125 n exp(-(V + 65)/80)\n"
        "param I = 0 in [0, 12]\nvar V in [-100, 60]\nvar m in [0, 1]\nvar h in [0, 1]\nvar n in "
        "[0, 1]\n",
        "I");

    sx_assert_point(diagram, SX_BIFURCATION_HOPF, 9.78, 5e-3);
    sx_assert_point(diagram, SX_BIFURCATION_CYCLE_FOLD, 6.26, 5e-3);
    sx_assert_point(diagram, SX_BIFURCATION_CYCLE_FOLD, 7.85, 5e-3);
    sx_assert_point(diagram, SX_BIFURCATION_CYCLE_FOLD, 7.92, 5e-3);
    sx_assert_point(diagram, SX_BIFURCATION_PERIOD_DOUBLING, 7.92, 5e-3);
}

/* No Hopf point leads to this cycle, so it starts on the solver's fine mesh, along which deviations
 * shrink by dozens of orders of magnitude. Only collocation can find its doubling. */
static void
test_strong_contraction(void)
{
    g_autoptr(SxDiagram) diagram = sx_test_diagram(
        "x' = -y - z\ny' = x + 0.2 y\nz' = 0.2 + z (x - c)\nparam c = 5.3 in [5.25, 5.4]\n"
        "var x in [-15, 15]\nvar y in [-15, 15]\nvar z in [0, 30]\n",
        "c");

    sx_assert_close(
        sx_assert_point(diagram, SX_BIFURCATION_PERIOD_DOUBLING, 5.37, 0.02)->solution->period,
        17.45, 1e-3);
}

static void
test_escape_is_no_canard(void)
{
    g_autoptr(SxDiagram) diagram =
        sx_test_diagram(RINGS("1 + a R") "param a = -1 in [-2, 1]\n", "a");

    sx_assert_points(diagram, "");
    g_assert_nonnull(sx_test_cycle_branch(diagram, 0));
}

static void
test_centre_has_no_branch(void)
{
    g_autoptr(SxDiagram) diagram = sx_test_diagram("x' = x (a - y)\ny' = y (x - 1)\nparam a = 1 in "
                                                   "[0.5, 2]\nvar x in [0, 4]\nvar y in [0, 4]\n",
                                                   "a");

    sx_assert_points(diagram, "");
    g_assert_null(sx_test_cycle_branch(diagram, 0));
}

typedef struct {
    GCancellable *cancellable;
    double share;
    double limit;
} Watcher;

static void
watch_progress(double share, gpointer data)
{
    Watcher *self = data;

    g_assert_cmpfloat(share, >=, self->share);
    self->share = share;
    if (share > self->limit)
        g_cancellable_cancel(self->cancellable);
}

static void
test_progress_and_cancellation(void)
{
    g_autoptr(SxSystem) system = sx_test_system(RINGS("mu - R") "param mu = 0.5 in [-1, 1]\n");
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    Watcher watcher = {cancellable, 0, INFINITY};
    SxMonitor watch = {cancellable, watch_progress, &watcher};
    g_autoptr(SxDiagram) equilibria = sx_diagram_new(system, sx_test_sweep(system, "mu"), &watch);

    g_assert_cmpfloat(watcher.share, ==, 1);
    watcher = (Watcher){cancellable, 0, 0.2};
    g_assert_null(sx_diagram_with_cycles(equilibria, &watch));
}

/* The trough of 1.883e-19 meets the threshold 1000/omega there. */
static void
test_cut_short_by_a_threshold(void)
{
    g_autoptr(SxDiagram) diagram = sx_test_gallery_diagram("extinction-threshold", "omega");
    const SxBranch *cycles = diagram->branches->pdata[diagram->branches->len - 1];

    g_assert_true(cycles->of_cycles);
    sx_assert_point(diagram, SX_BIFURCATION_GRAZING, sx_branch_end_sample(cycles, 0)->value, 1);
    g_assert_false(sx_branch_is_cut_short(cycles, 1));
    sx_assert_close(sx_branch_end_sample(cycles, 0)->value, 1000 / 1.883e-19, 0.05);
}

/* E and I have no factor of their own, and fall far below the doubles. The orbit, which is found
 * and followed by other means, has the same trough. */
static void
test_trough_of_two_populations(void)
{
    static const char model[] = "S' = r S(1 - S/30) - S I\nE' = S I - E\nI' = E - I\n"
                                "param r = 0.02 in [0.02, 0.2]";
    g_autoptr(SxDiagram) diagram = sx_test_diagram(model, "r");
    const SxBranch *branch = sx_test_cycle_branch(diagram, 0);
    const SxSolution *slowest = sx_branch_end_sample(branch, 0);
    g_autoptr(SxSystem) system = sx_test_system(model);
    SxSearch search = {system, sx_system_get_box(system)};
    g_autoptr(GPtrArray) equilibria = sx_equilibria_find(&search, NULL);
    g_autoptr(GPtrArray) cycles = sx_cycles_find(&search, equilibria, NULL);

    g_assert_cmpint(branch->ends[0], ==, SX_BRANCH_END_RANGE);
    g_assert_cmpuint(cycles->len, ==, 1);

    const SxSummary *turn = sx_orbit_get_summary(((SxCycle *)cycles->pdata[0])->orbit);
    g_assert_cmpfloat(turn->variables[2].log10_min, <, -500);
    sx_assert_close(slowest->extents[2].log_min, turn->variables[2].log10_min * G_LN10, 1e-6);
    sx_assert_close(slowest->period, turn->time, 1e-6);
}

/* In its trough, the prey's immigration balances its losses. */
static void
test_trough_with_immigration(void)
{
    g_autoptr(SxDiagram) diagram =
        sx_test_diagram("x' = x(1 - x/K) - x y/(1 + x) + 1e-100\ny' = 0.2y(x/(1 + x) - 0.2)\n"
                        "param K = 2 in [0.5, 30]\nvar x in [0, 30]\nvar y in [0, 15]",
                        "K");
    const SxBranch *branch = sx_test_cycle_branch(diagram, 0);

    g_assert_cmpint(branch->ends[1], ==, SX_BRANCH_END_RANGE);
    g_assert_cmpfloat_with_epsilon(sx_branch_end_sample(branch, 1)->extents[0].log_min / G_LN10,
                                   -100, 1.2);
}

/* The two side branches are unstable, so only switching finds them, and in any box. */
static void
test_pitchfork_of_cycles(void)
{
    static const char *const boxes[] = {"[-2, 2]", "[-500, 500]"};

    for (guint b = 0; b < G_N_ELEMENTS(boxes); b++) {
        g_autofree char *text =
            g_strdup_printf("R = x^2 + y^2\nz = w - 0.1\nx' = (mu - R) x - y\ny' = (mu - R) y + x\n"
                            "w' = (R - 0.5 + z^2) z\nparam mu = 0.4 in [0.2, 1]\nvar x in %s\nvar "
                            "y in %s\nvar w in %s\n",
                            boxes[b], boxes[b], boxes[b]);
        g_autoptr(SxDiagram) diagram = sx_test_diagram(text, "mu");
        guint n_sides = 0;

        sx_assert_point(diagram, SX_BIFURCATION_BRANCH, 0.5, 1e-7);
        for (guint k = 0; sx_test_cycle_branch(diagram, k); k++) {
            const SxBranch *branch = sx_test_cycle_branch(diagram, k);
            const SxSolution *middle = sx_branch_sample(branch, branch->samples->len / 2);
            double z = middle->extents[2].max - 0.1;

            if (fabs(z) > 1e-6) {
                sx_assert_close(z * z, 0.5 - middle->value, 1e-5);
                n_sides++;
            }
        }
        g_assert_cmpuint(n_sides, ==, 2);
    }
}

#define CIRCUIT                                                                                    \
    "link = 0.5 (v - u) + 0.933578 (v - u)^3\nu' = (link - nu u - 0.328578 u^3)/0.6\n"             \
    "v' = 0.6 v - w - link\nw' = v\n"

/* The values are AUTO-07p's. The lopsided cycles are stable only just beside their pitchfork. */
static void
test_points_beyond_a_pitchfork(void)
{
    g_autoptr(SxDiagram) diagram = sx_test_diagram(
        CIRCUIT "param nu = -0.55 in [-0.616, -0.55]\nvar u in [-300, 300]\n", "nu");

    sx_assert_points(diagram, "period-doubling period-doubling torus torus hopf branch cycle-fold");
    sx_assert_point(diagram, SX_BIFURCATION_BRANCH, -0.5870290035, 1e-6);
    sx_assert_point(diagram, SX_BIFURCATION_TORUS, -0.5916501951, 1e-7);
    sx_assert_point(diagram, SX_BIFURCATION_PERIOD_DOUBLING, -0.6149552371, 1e-7);
}

/* Only the doubled cycle attracts anywhere in the first range, so its parent is reached from it. */
static void
test_doubling_from_the_doubled_side(void)
{
    const char *ranges[] = {"208.9 in [208.83, 209.03]", "280 in [200, 280]"};

    for (guint k = 0; k < G_N_ELEMENTS(ranges); k++) {
        g_autofree char *text = g_strconcat(
            "x' = 10 (y - x)\ny' = x (r - z) - y\nz' = x y - 8/3*z\nvar x in [-70, 70]\n"
            "var y in [-150, 150]\nvar z in [100, 400]\nparam r = ",
            ranges[k], NULL);
        g_autoptr(SxDiagram) diagram = sx_test_diagram(text, "r");

        sx_assert_point(diagram, SX_BIFURCATION_PERIOD_DOUBLING, 209.0206149, 1e-5);
    }
}

/* The third variable only follows the others, so the canard is van der Pol's. */
static void
test_canard_in_space(void)
{
    g_autoptr(SxDiagram) diagram = sx_test_diagram(
        "x' = (y - x^3/3 + x)/0.001\ny' = a - x\nz' = x - z\nparam a = 0.5 in [0.9, 1.1]\n", "a");

    sx_assert_points(diagram, "canard hopf");
}

/* The flow no longer has a direction that can be told, so near the saddle. */
static void
test_no_false_points_beside_a_loop(void)
{
    g_autoptr(SxDiagram) diagram = sx_test_diagram(
        "X' = 0.1 + (S X)^3/((S X)^3 + (2.8 C)^3 + 1) - X\nA' = (X - A)/20\nB' = (A - B)/20\n"
        "C' = (B - C)/20\nparam S = 2.563 in [2.558, 2.57]\norbit X = 0.1, A = 0.1, B = 0.1, C = "
        "0.1\n",
        "S");

    sx_assert_points(diagram, "homoclinic hopf");
    sx_assert_point(diagram, SX_BIFURCATION_HOMOCLINIC, 2.5604872, 1e-6);
}

#define BAZYKIN "x' = x - x y/(1 + 0.9451 x) - 0.01 x^2\ny' = -y + x y/(1 + 0.9451 x) - d y^2\n"

/* The cycles lie far outside the automatic box. Their canard lingers at two saddles, and goes on.
 */
static void
test_canard_is_no_loop(void)
{
    g_autoptr(SxDiagram) diagram = sx_test_diagram(BAZYKIN "param d = 0.2 in [0, 0.5]\n", "d");

    sx_assert_points(diagram, "hopf canard cycle-fold");
    g_assert_cmpint(sx_test_cycle_branch(diagram, 0)->ends[1], ==, SX_BRANCH_END_RANGE);
}

/* As the half-saturation falls to 0, the cycle slows down and passes ever closer to two saddles. */
static void
test_no_loop_where_a_rate_vanishes(void)
{
    g_autoptr(SxDiagram) diagram = sx_test_diagram(
        "x' = x (1 - x/2) - x y/(e + x)\ny' = y (x/(e + x) - 0.3)\nparam e = 0.5 in [0, 1]\n"
        "var x in [0, 3]\nvar y in [0, 3]\n",
        "e");

    sx_assert_points(diagram, "");
    g_assert_nonnull(sx_test_cycle_branch(diagram, 0));
}

static void
test_sliding_cycle_has_ends(void)
{
    g_autoptr(SxDiagram) diagram = sx_test_gallery_diagram("gause-refuge", "m");
    const SxBranch *branch = sx_test_cycle_branch(diagram, 0);

    g_assert_cmpint(branch->ends[0], ==, SX_BRANCH_END_HOPF);
    sx_assert_close(sx_branch_end_sample(branch, 0)->value, 2. / 3, 1e-7);
    g_assert_cmpint(branch->ends[1], ==, SX_BRANCH_END_BOX);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/analysis/cycle-branches/fold-of-cycles", test_fold_of_cycles);
    g_test_add_func("/analysis/cycle-branches/between-samples", test_between_samples);
    g_test_add_func("/analysis/cycle-branches/isola", test_isola);
    g_test_add_func("/analysis/cycle-branches/from-hopf-to-hopf", test_from_hopf_to_hopf);
    g_test_add_func("/analysis/cycle-branches/exact-saddle-loop", test_exact_saddle_loop);
    g_test_add_func("/analysis/cycle-branches/saddle-loop", test_saddle_loop);
    g_test_add_func("/analysis/cycle-branches/fold-on-a-circle", test_fold_on_a_circle);
    g_test_add_func("/analysis/cycle-branches/enrichment", test_enrichment);
    g_test_add_func("/analysis/cycle-branches/canard", test_canard);
    g_test_add_func("/analysis/cycle-branches/van-der-pol-canard", test_van_der_pol_canard);
    g_test_add_func("/analysis/cycle-branches/refuge", test_refuge);
    g_test_add_func("/analysis/cycle-branches/period-doubling", test_period_doubling);
    g_test_add_func("/analysis/cycle-branches/torus", test_torus);
    g_test_add_func("/analysis/cycle-branches/lorenz", test_lorenz);
    g_test_add_func("/analysis/cycle-branches/invasion-of-a-cycle", test_invasion_of_a_cycle);
    g_test_add_func("/analysis/cycle-branches/axon", test_axon);
    g_test_add_func("/analysis/cycle-branches/strong-contraction", test_strong_contraction);
    g_test_add_func("/analysis/cycle-branches/escape-is-no-canard", test_escape_is_no_canard);
    g_test_add_func("/analysis/cycle-branches/centre-has-no-branch", test_centre_has_no_branch);
    g_test_add_func("/analysis/cycle-branches/progress-and-cancellation",
                    test_progress_and_cancellation);
    g_test_add_func("/analysis/cycle-branches/cut-short-by-a-threshold",
                    test_cut_short_by_a_threshold);
    g_test_add_func("/analysis/cycle-branches/trough-of-two", test_trough_of_two_populations);
    g_test_add_func("/analysis/cycle-branches/immigration", test_trough_with_immigration);
    g_test_add_func("/analysis/cycle-branches/pitchfork-of-cycles", test_pitchfork_of_cycles);
    g_test_add_func("/analysis/cycle-branches/points-beyond-a-pitchfork",
                    test_points_beyond_a_pitchfork);
    g_test_add_func("/analysis/cycle-branches/doubling-from-the-doubled-side",
                    test_doubling_from_the_doubled_side);
    g_test_add_func("/analysis/cycle-branches/canard-in-space", test_canard_in_space);
    g_test_add_func("/analysis/cycle-branches/no-false-points-beside-a-loop",
                    test_no_false_points_beside_a_loop);
    g_test_add_func("/analysis/cycle-branches/canard-is-no-loop", test_canard_is_no_loop);
    g_test_add_func("/analysis/cycle-branches/sliding-cycle-has-ends", test_sliding_cycle_has_ends);
    g_test_add_func("/analysis/cycle-branches/no-loop-where-a-rate-vanishes",
                    test_no_loop_where_a_rate_vanishes);
    return g_test_run();
}
