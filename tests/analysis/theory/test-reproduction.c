#include "analysis/findings.h"
#include "analysis/theory/infection.h"
#include "analysis/theory/reproduction.h"

typedef struct {
    const char *name;
    const char *model; /* without its `infected` line */
    const char *infected;
    double value; /* NaN if there is none */
    gboolean is_suggested;
} Case;

#define SEIR                                                                                       \
    "S' = mu N - b S I/N - mu S\nE' = b S I/N - (s + mu) E\nI' = s E - (g + mu) I\n"               \
    "param N = 5e6, mu = 0.01, b = 0.5, s = 0.2, g = 0.1"

static const Case cases[] = {
    {"seir", SEIR, "E, I", 0.5 * 0.2 / (0.21 * 0.11), TRUE},
    {"closed-sir", "S' = -0.002 S I\nI' = 0.002 S I - 0.5 I\nR' = 0.5 I\norbit S = 762, I = 1", "I",
     3.052, TRUE},
    {"closed-seir-with-counter",
     "N = S + E + I + R\nS' = -0.6 S I/N\nE' = 0.6 S I/N - E/5\nI' = E/5 - I/4\nR' = I/4\nC' = "
     "E/5\n"
     "orbit S = 6e7, I = 100, R = 2e7 + 100/3",
     "E, I", 1.8, TRUE},
    {"sis", "I' = 0.5 I (1 - I) - 0.2 I", "I", 2.5, TRUE},
    {"factored", "S' = 1 - S I - S/4\nI' = I (S - 2)", "I", 2, TRUE},
    {"remainder", "I' = 0.5 (1 - I - R) I - 0.1 I\nR' = 0.1 I + 0.03 (1 - I - R) - 0.01 R", "I",
     1.25, TRUE},
    {"ross", "x' = 0.6 y (1 - x) - 0.05 x\ny' = 0.12 x (1 - y) - 0.1 y", "x, y", 3.794733192202055,
     TRUE},
    {"virus", "T' = 1e4 - 0.01 T - 2e-8 T V\nI' = 2e-8 T V - 0.7 I\nV' = 3000 I - 23 V", "I, V",
     60 / 16.1, TRUE},
    {"fast-and-slow",
     "S' = 1 - b S I - S/10\nE' = (1 - p) b S I - 0.3 E\nI' = p b S I + 0.2 E - I\nparam b = 0.3, "
     "p = 0.25",
     "E, I", 3 * (0.25 + 0.75 * 2 / 3), TRUE},
    {"logistic-host",
     "S' = S (1 - (S + I)/500) - 0.004 S I\nI' = 0.004 S I - I\norbit S = 5, I = 1", "I", 2, TRUE},
    {"saturating-treatment",
     "S' = 1 - S (I + T/2) - S/2\nI' = S (I + T/2) - I - I/(1 + I)\nT' = I/(1 + I) - T", "I, T",
     1.5, TRUE},
    {"two-strains", "S' = 1 - S - 2 S I - 3 S J\nI' = 2 S I - I\nJ' = 3 S J - J", "I, J", 3, TRUE},
    {"jumps", "jump at 0.3 S I/100: S -= 1, I += 1\njump at 0.1 I: I -= 1\norbit S = 99, I = 1",
     "I", 3, TRUE},
    {"delay", "S' = 1 - S - 4 S I\nI' = 4 exp(-0.5) S(t - 0.5) I(t - 0.5) - 2 I", "I",
     1.2130613194252668, TRUE},
    {"map", "S(t + 1) = 10 + 0.9 S exp(-0.01 I)\nI(t + 1) = 0.9 S (1 - exp(-0.01 I)) + 0.7 I", "I",
     3, TRUE},
    {"linear", "E' = 0.6 I - 0.2 E\nI' = 0.2 E - 0.3 I", "E, I", 2, TRUE},
    {"too-few-named", SEIR, "I", NAN},
    {"needs-a-start", "S' = -S I\nI' = S I - I/2", "I", NAN, TRUE},
    {"no-recovery", "I' = I (1 - I)", "I", NAN, TRUE},
    {"fixed-duration", "S' = 1 - S - 4 S I\nI' = 4 S I - 4 exp(-1) S(t - 1) I(t - 1) - I", "I",
     NAN},
    {"seasons", "I' = (2 + sin(t)) I (1 - I) - I", "I", NAN, TRUE},
};

static SxReproduction *
find_reproduction(const char *model, const char *infected)
{
    g_autofree char *text = g_strdup_printf("%s\ninfected %s", model, infected);
    g_auto(Findings) found = find_equilibria(sx_test_ranged_system(text));

    return sx_reproduction_find(&found.search, found.equilibria);
}

static void
test_case(gconstpointer data)
{
    const Case *expected = data;
    g_autoptr(SxReproduction) found = find_reproduction(expected->model, expected->infected);
    const SxStudy *study = sx_system_get_study(found->system);
    g_autoptr(GArray) suggested = sx_infection_suggest(found->system, FALSE);

    if (isnan(expected->value)) {
        g_assert_nonnull(found->problem);
    } else {
        g_assert_cmpstr(found->problem, ==, NULL);
        sx_assert_close(found->value, expected->value, 1e-9);
    }
    if (expected->is_suggested)
        g_assert_cmpmem(suggested->data, (int)(suggested->len * sizeof(guint)), study->infected,
                        (int)(study->n_infected * sizeof(guint)));
}

static void
test_dependence(void)
{
    g_autoptr(SxReproduction) found = find_reproduction(SEIR, "E, I");
    g_autoptr(GArray) thresholds = sx_reproduction_find_thresholds(found, NULL);
    const double sensitivities[] = {0, -0.01 / 0.21 - 0.01 / 0.11, 1, 0.01 / 0.21, -0.1 / 0.11};
    const SxEpidemicThreshold *first = (const SxEpidemicThreshold *)thresholds->data;

    for (guint p = 0; p < G_N_ELEMENTS(sensitivities); p++)
        g_assert_cmpfloat_with_epsilon(found->sensitivities[p], sensitivities[p], 1e-7);
    g_assert_cmpuint(thresholds->len, ==, 2);
    g_assert_cmpuint(first->parameter, ==, 2);
    g_assert_true(first->rising);
    sx_assert_close(first->value, 0.21 * 0.11 / 0.2, 1e-10);
}

/* The start follows the parameter N, and the susceptibles follow the start. */
static void
test_dependence_through_the_start(void)
{
    g_autoptr(SxReproduction) found = find_reproduction(
        "S' = -0.002 S I\nI' = 0.002 S I - 0.5 I\nparam N = 1000\norbit S = N - 1, I = 1", "I");
    g_autoptr(GArray) thresholds = sx_reproduction_find_thresholds(found, NULL);

    sx_assert_close(found->sensitivities[0], 1, 1e-7);
    g_assert_cmpuint(thresholds->len, ==, 1);
    sx_assert_close(g_array_index(thresholds, SxEpidemicThreshold, 0).value, 250, 1e-10);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    ADD_TABLE("/reproduction/", cases, test_case)
    g_test_add_func("/reproduction/dependence", test_dependence);
    g_test_add_func("/reproduction/dependence-through-the-start",
                    test_dependence_through_the_start);
    return g_test_run();
}
