#include "analysis/findings.h"
#include "analysis/theory/candidate.h"
#include "model/structure/scales.h"
#include "model/tape/evaluator.h"

typedef enum {
    PROVED,
    PROVED_IN_BOX,
    TESTED,
    CONSTANT,
    FAILS,
    NO_VERDICT,
} Verdict;

typedef struct {
    const char *name;
    const char *model;
    Verdict verdict;
} Case;

static const Case cases[] = {
    {"volterra", "x' = x (1 - x - y)\ny' = y (x - 0.5)\nlyapunov x - 0.5 ln(x) + y - 0.5 ln(y)",
     PROVED},
    {"volterra-in-odd-units",
     "N' = r N (1 - N/K) - a N P\nP' = c a N P - d P\nparam r = 0.7, K = 3e7, a = 1e-4, c = 0.003, "
     "d = 0.9\n"
     "n = d/(c a)\np = r/a*(1 - n/K)\nlyapunov c (N - n ln(N)) + P - p ln(P)",
     PROVED},
    {"competition", "x' = x (1 - x - y/2)\ny' = y (1 - y - x/2)\nlyapunov x + y - 2/3*ln(x y)",
     PROVED},
    {"on-the-boundary", "x' = x (1 - x - y)\ny' = y (x - 2)\nlyapunov x - ln(x) + y", PROVED},
    {"food-chain",
     "x' = x (3 - x - y)\ny' = y (1 + x - y - z)\nz' = z (y - z)\n"
     "lyapunov x - 5/3*ln(x) + y - 4/3*ln(y) + z - 4/3*ln(z)",
     PROVED},
    {"pendulum", "x' = y\ny' = -sin(x) - 0.3 y\nlyapunov y^2/2 - cos(x)", PROVED},
    {"lorenz",
     "x' = 10 (y - x)\ny' = 0.9 x - y - x z\nz' = x y - 8/3*z\nlyapunov x^2/10 + y^2 + z^2",
     PROVED},
    {"lorenz-beyond-1",
     "x' = 10 (y - x)\ny' = 1.01 x - y - x z\nz' = x y - 8/3*z\nlyapunov x^2/10 + y^2 + z^2",
     FAILS},
    {"sir-goh", "S' = 1 - S I - S/4\nI' = S I - I\nlyapunov S - ln(S) + I - 0.75 ln(I)", PROVED},
    {"mean-inequality",
     "S' = 2 - S I - S\nE' = S I - E\nI' = E - I\nlyapunov S + E + I - ln(S E I)", TESTED},
    {"level-set", "S' = R - S I\nI' = S I - 2 I\nR' = 2 I - R\norbit S = 1, I = 0.5\nlyapunov I",
     PROVED},
    {"first-integral", "x' = x (1 - y)\ny' = y (x - 1)\nlyapunov x + y - ln(x y)", CONSTANT},
    {"only-local", "x' = -x + x^3\ny' = -y\nlyapunov x^2 + y^2", FAILS},
    {"local-in-its-range", "x' = -x + x^3\ny' = -y\nlyapunov x^2 + y^2" PLANE(0.9), PROVED},
    {"tiny-cycle", "x' = 1e-9 x - y - x^3\ny' = x - y^3\nlyapunov x^2 + y^2" PLANE(2), FAILS},
    {"narrow-bump", "x' = -x + 2 x exp(-1e8 (x - 0.7123)^2)\nvar x in [-1, 1]\nlyapunov x^2",
     FAILS},
    {"forced", "x' = -(1.1 + sin(t)) x\nlyapunov x^2", PROVED},
    {"forced-too-hard", "x' = -(0.9 + sin(t)) x\nlyapunov x^2", FAILS},
    {"second-environment", "switch a -> b at 1\nswitch b -> a at 1\nx' = (b - a) x\nlyapunov x^2",
     FAILS},
    {"map", "x(t + 1) = y/(1 + x^2)\ny(t + 1) = x/2\nlyapunov x^2 + 2 y^2" PLANE(2), PROVED},
    {"map-overshoots", "x(t + 1) = -1.1 x\nlyapunov x^2", FAILS},
    {"algebraic", "x' = -C\nsolve C near 0: C + C^3 = x\nlyapunov x^2", TESTED},
    {"algebraic-fails", "x' = C\nsolve C near 0: C + C^3 = x\nlyapunov x^2", FAILS},
    {"delay", "x' = -x(t - 1)\nlyapunov x^2", NO_VERDICT},
    {"no-value", "x' = -x\nlyapunov sqrt(-1 - x^2)", NO_VERDICT},
    {"dulac", "x' = x (1 - x - y)\ny' = y (x - 0.5)\ndulac 1/(x y)", PROVED},
    {"dulac-exponential", "x' = y\ny' = -x - y + x^2 + y^2\ndulac exp(-2 x)", PROVED},
    {"dulac-van-der-pol", "x' = y\ny' = (1 - x^2) y - x\ndulac 1", FAILS},
    {"dulac-zero", "x' = x (1 - y)\ny' = y (x - 1)\ndulac 1/(x y)", CONSTANT},
    {"dulac-in-space", "x' = -x\ny' = -y\nz' = -z\ndulac 1", NO_VERDICT},
};

static void
check_witness(SxSystem *system, const SxCandidate *candidate)
{
    gboolean is_lyapunov = candidate->kind == SX_CANDIDATE_LYAPUNOV;
    g_autoptr(SxEvaluator) evaluator =
        sx_evaluator_new(system, is_lyapunov ? SX_FORMULA_LYAPUNOV : SX_FORMULA_DULAC, 1);
    double values[2];

    sx_evaluator_at(evaluator, candidate->positive.time, candidate->positive.state, values);
    g_assert_cmpfloat(candidate->positive.value, >, 0);
    if (sx_system_get_model(system)->n_states == 0)
        sx_assert_close(values[is_lyapunov], candidate->positive.value, 1e-3);
}

static Verdict
get_verdict(SxSystem *system, const SxCandidate *candidate)
{
    if (candidate->problem)
        return NO_VERDICT;
    if (candidate->vanishes)
        return CONSTANT;
    if (!candidate->holds)
        return FAILS;
    if (!candidate->proved)
        return TESTED;
    return sx_system_get_model(system)->variables->has_range || isinf(candidate->box->hi) ||
                   sx_system_get_magnitudes(system)->periodic
               ? PROVED
               : PROVED_IN_BOX;
}

static void
test_case(gconstpointer data)
{
    const Case *expected = data;
    g_auto(Findings) found = find_equilibria(sx_test_ranged_system(expected->model));
    g_autoptr(GPtrArray) candidates = sx_candidates_test(&found.search, found.equilibria);

    g_assert_cmpuint(candidates->len, ==, 1);
    g_assert_cmpint(get_verdict(found.search.system, candidates->pdata[0]), ==, expected->verdict);
    if (expected->verdict == FAILS)
        check_witness(found.search.system, candidates->pdata[0]);
}

static void
test_gallery(gconstpointer name)
{
    for (guint proves = 0; proves < 2; proves++) {
        g_auto(Findings) found =
            find_equilibria(sx_test_gallery_system(name, proves ? "Global stability" : NULL));
        g_autoptr(GPtrArray) candidates = sx_candidates_test(&found.search, found.equilibria);

        g_assert_cmpuint(candidates->len, ==, 2);
        for (guint k = 0; k < 2; k++)
            g_assert_cmpint(get_verdict(found.search.system, candidates->pdata[k]), ==,
                            proves ? PROVED : FAILS);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    ADD_TABLE("/candidate/", cases, test_case)
    g_test_add_data_func("/candidate/holling-tanner", "holling-tanner", test_gallery);
    g_test_add_data_func("/candidate/beddington-deangelis", "beddington-deangelis", test_gallery);
    return g_test_run();
}
