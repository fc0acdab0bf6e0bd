/* A model with a conserved total gives what it gives with a variable removed by hand. */
#include "findings.h"

#include "analysis/bifurcations/bifurcation-set.h"
#include "analysis/bifurcations/regimes/regime.h"

#define PLANKTON                                                                                   \
    "P' = 2 N P/(1 + N) - m P - 1.5 P Z/(2 + P)\nZ' = 1.05 P Z/(2 + P) - 0.2 Z\n"                  \
    "param T = 5 in [0.2, 10]\nparam m = 0.1 in [0.05, 0.5]\n"
#define WHOLE                                                                                      \
    PLANKTON "N' = -2 N P/(1 + N) + m P + 0.2 Z + 0.45 P Z/(2 + P)\n"                              \
             "orbit P = 0.1, Z = 0.05, N = T - 0.15"
#define BY_HAND PLANKTON "N = T - P - Z"

static void
test_portrait(void)
{
    g_auto(Findings) whole = find_cycles(sx_test_ranged_system(WHOLE));
    g_auto(Findings) by_hand =
        find_cycles(sx_test_ranged_system(BY_HAND "\nvar P in [0, 5]\nvar Z in [0, 5]"));

    g_assert_cmpuint(whole.equilibria->len, ==, 3);
    for (guint k = 0; k < 3; k++) {
        const SxEquilibrium *own = whole.equilibria->pdata[k],
                            *other = by_hand.equilibria->pdata[k];

        g_assert_cmpint(own->type, ==, other->type);
        g_assert_cmpuint(own->n_eigenvalues, ==, 2);
        g_assert_cmpfloat(cabs(own->eigenvalues[1] - other->eigenvalues[1]), <, 1e-10);
        g_assert_cmpfloat_with_epsilon(own->state[0], other->state[0], 1e-12);
        sx_assert_close(own->state[0] + own->state[1] + own->state[2], 5, 1e-14);
        g_assert_cmpfloat(cabs(own->eigenvectors[0] + own->eigenvectors[1] + own->eigenvectors[2]),
                          <, 1e-14);
    }

    const SxCycle *own = whole.cycles->pdata[0], *other = by_hand.cycles->pdata[0];
    g_assert_cmpuint(whole.cycles->len, ==, 1);
    g_assert_cmpuint(own->n_multipliers, ==, 1);
    sx_assert_close(own->period, other->period, 1e-7);

    g_autoptr(SxRegime) regime = sx_regime_find(&whole.search);
    g_assert_cmpuint(regime->n_outcomes, ==, 1);
    g_assert_cmpint(regime->outcomes->kind, ==, SX_ATTRACTOR_CYCLE);
}

static SxDiagram *
draw_up(const char *text)
{
    g_autoptr(SxSystem) system = sx_test_ranged_system(text);
    g_autoptr(SxDiagram) first =
        sx_diagram_new(system, sx_sweep_of_slider(sx_system_get_model(system), 0), NULL);

    return sx_diagram_with_cycles(first, NULL);
}

/* The total follows the parameter, since the start does. */
static void
test_diagram(void)
{
    g_autoptr(SxDiagram) whole = draw_up(WHOLE);
    g_autoptr(SxDiagram) by_hand = draw_up(BY_HAND "\nvar P in [0, 10]\nvar Z in [0, 10]");

    g_assert_cmpuint(whole->points->len, ==, 2);
    for (guint k = 0; k < 2; k++) {
        const SxBifurcation *own = sx_diagram_point(whole, k);
        const double *state = sx_bifurcation_get_state(own);

        g_assert_cmpint(own->type, ==, sx_diagram_point(by_hand, k)->type);
        sx_assert_close(own->value, sx_diagram_point(by_hand, k)->value, 1e-8);
        sx_assert_close(state[0] + state[1] + state[2], own->value, 1e-12);
    }
    g_assert_true(((SxBranch *)whole->branches->pdata[whole->branches->len - 1])->of_cycles);
}

/* The epidemic threshold is b = g. */
static void
test_two_parameters(void)
{
    g_autoptr(SxSystem) system =
        sx_test_ranged_system("R' = g I - 0.05 R\nS' = -b S I/1e6 + 0.05 R\nI' = b S I/1e6 - g I\n"
                              "param b = 0.5 in [0.1, 1]\nparam g = 0.2 in [0.1, 1]\n"
                              "orbit S = 1e6 - 1, I = 1\nview S, I");
    const SxModel *model = sx_system_get_model(system);
    g_autoptr(SxBifurcationSet) set = sx_bifurcation_set_new(
        system, (SxSweep[]){sx_sweep_of_slider(model, 0), sx_sweep_of_slider(model, 1)}, NULL);
    const SxLocus *locus = set->loci->pdata[0];

    g_assert_cmpuint(set->loci->len, ==, 1);
    g_assert_cmpint(locus->invader, ==, 2);
    for (guint k = 0; k < locus->samples->len; k++) {
        sx_assert_close(sx_locus_sample(locus, k)->values[0], sx_locus_sample(locus, k)->values[1],
                        1e-9);
        sx_assert_close(sx_locus_sample(locus, k)->state[1], 1e6, 1e-12);
    }
}

/* With binding switched off nothing moves, and the total must still have a value. */
static void
test_rate_at_zero(void)
{
    g_autoptr(SxDiagram) diagram =
        draw_up("S' = -k E S + C\nE' = -k E S + 3 C\nC' = k E S - 3 C\nP' = 2 C\nparam k = 1\n"
                "orbit S = 5, E = 2");

    g_assert_cmpuint(diagram->branches->len, ==, 1);
    g_assert_cmpuint(diagram->points->len, ==, 0);
}

/* Kermack and McKendrick's equation for the final size. */
static void
test_final_size(void)
{
    g_autoptr(SxDiagram) diagram =
        draw_up("S' = -b S I\nI' = b S I - I\nR' = I\nparam b = 2 in [0.1, 4]\n"
                "orbit S = 0.99, I = 0.01");
    const SxBranch *branch = diagram->branches->pdata[0];

    g_assert_cmpuint(diagram->notes, ==, SX_DIAGRAM_NOTE_FINAL_STATES);
    g_assert_cmpuint(diagram->branches->len, ==, 1);
    g_assert_cmpfloat(sx_branch_end_sample(branch, 1)->value, ==, 4);
    for (guint k = 0; k < branch->samples->len; k++) {
        const SxSolution *sample = sx_branch_sample(branch, k);
        double left = sample->coordinates[0];

        sx_assert_close(left, 0.99 * exp(-sample->value * (1 - left)), 1e-6);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/level-set/portrait", test_portrait);
    g_test_add_func("/level-set/diagram", test_diagram);
    g_test_add_func("/level-set/two-parameters", test_two_parameters);
    g_test_add_func("/level-set/rate-at-zero", test_rate_at_zero);
    g_test_add_func("/level-set/final-size", test_final_size);
    return g_test_run();
}
