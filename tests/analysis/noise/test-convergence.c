/* The default scheme for Itô equations against closed forms. Each model has a unit of state K and
 * a unit of rate R, which are drawn at random from many decades, and a box that suits neither. */
#include "analysis/noise/ensemble.h"
#include "base/setup.h"
#include "lang/document.h"
#include "support/support.h"

#define SEED 16
#define DECADES 12

/* The bias that is allowed, as a share of the value, besides four standard errors. */
#define BIAS 0.005

/* Of the first variable, in units of K; NaN where it is not known. */
typedef struct {
    const char *name;
    const char *text;
    double time; /* in units of 1/R */
    guint paths;
    double mean;
    double variance;
    double extinct;
} Case;

static SxEnsemble *
run(const Case *model, double unit, double rate, const char *more, guint paths)
{
    char numbers[3][G_ASCII_DTOSTR_BUF_SIZE];
    g_autofree char *text = g_strdup_printf(
        "param K = %s, R = %s\ntime %s/R\nS = sqrt(R)\n%s\n%s",
        g_ascii_dtostr(numbers[0], sizeof numbers[0], unit),
        g_ascii_dtostr(numbers[1], sizeof numbers[1], rate),
        g_ascii_dtostr(numbers[2], sizeof numbers[2], model->time), model->text, more);
    g_autoptr(SxSystem) system = sx_test_system(text);
    const SxDocument *document = sx_document_of(system);
    g_autoptr(SxExperiment) experiment = sx_experiment_new(
        &(SxSearch){system}, document->study.starts->state, document->study.time, NULL);
    SxEnsemble *ensemble = sx_ensemble_new(experiment);

    g_test_message("%s", text);
    g_assert_true(sx_ensemble_add(ensemble, (SxPaths){0, paths}, NULL, NULL, NULL, NULL));
    g_assert_cmpuint(ensemble->ends[SX_END_TIME], ==, paths);
    return ensemble;
}

static void
assert_agrees(double value, double error, double exact)
{
    if (!isnan(exact))
        g_assert_cmpfloat_with_epsilon(value, exact, 4 * error + BIAS * fabs(exact));
}

static void
test_weak_convergence(gconstpointer data)
{
    const Case *model = data;
    g_autoptr(GRand) random = g_rand_new_with_seed(SEED + g_str_hash(model->name));

    for (guint round = 0; round < (g_test_thorough() ? 20 : 2); round++) {
        double unit = pow(10, g_rand_double_range(random, -DECADES, DECADES));
        double rate = pow(10, g_rand_double_range(random, -DECADES, DECADES));
        g_autofree char *seed = g_strdup_printf("seed %u", round);
        g_autoptr(SxEnsemble) ensemble = run(model, unit, rate, seed, model->paths);
        SxEstimate mean = sx_moments_mean(&ensemble->variables[0].final);
        SxEstimate variance = sx_moments_variance(&ensemble->variables[0].final);
        SxShare extinct = sx_ensemble_get_extinct(ensemble, 0, SX_SURVIVAL_INTERVALS);

        assert_agrees(mean.value / unit, mean.error / unit, model->mean);
        assert_agrees(variance.value / unit / unit, variance.error / unit / unit, model->variance);
        assert_agrees(1 - extinct.value, extinct.error, 1 - model->extinct);
    }
}

/* A power of two changes no digit, and so must change no step. */
static void
test_units_change_no_path(gconstpointer data)
{
    g_autoptr(SxEnsemble) plain = run(data, 1, 1, "", 4);
    g_autoptr(SxEnsemble) scaled = run(data, 0x1p-40, 1, "var x in [-1e-20, 1e-20]", 4);

    g_assert_cmpfloat(scaled->effort, ==, plain->effort);
    g_assert_cmpfloat(scaled->variables[0].final.mean * 0x1p40, ==, plain->variables[0].final.mean);
}

int
main(int argc, char **argv)
{
    const double fixation = expm1(-1.2) / expm1(-4);
    const Case cases[] = {
        {"season", "dx = R (K cos(2 pi R t) - 0.01x) dt + 0.01K S dW\norbit x = 0", 1024, 16,
         2.5e-4, NAN, NAN},
        {"seasonal-noise", "dx = K S sin(2 pi R t) dW\norbit x = 0", 64, 400, 0, 32, NAN},
        {"pulse-of-noise", "dx = K S (1e-9 + exp(-((R t - 50.03)/0.001)^2/2)) dW\norbit x = 0", 100,
         400, 0, 0.001 * sqrt(G_PI), NAN},
        {"far-start", "dx = -R x dt + K S dW\norbit x = 1e6 K", 300, 600, 0, 0.5, NAN},
        {"far-level", "dx = R (1e6 K - x) dt + K S dW\norbit x = 1e6 K", 300, 600, 1e6, 0.5, NAN},
        {"oscillator", "x' = R y\ndy = -R (x + 0.1y) dt + K S dW\norbit x = 0", 100, 1000, 0, 5,
         NAN},
        {"logistic", "dx = R x (1 - x/K) dt + 0.8 S x dW\norbit x = K", 100, 2000, 0.68, 0.2176, 0},
        {"growth", "dx = 5R x dt + 0.1S x dW\norbit x = K", 10, 1000, exp(50),
         exp(100) * expm1(0.1), 0},
        {"relay", "dx = -K R sign(x) dt + K S dW\norbit x = 0", 20, 1000, 0, 0.5, NAN},
        {"root", "dx = 0.5R (0.04K - x) dt + sqrt(K R x) dW\norbit x = 0.04K", 10, 4000, 0.04, NAN,
         NAN},
        {"root-above", "dx = 0.5R (2.8K - x) dt + sqrt(K R (3K - x)) dW\norbit x = 2.8K", 10, 2000,
         2.8, NAN, NAN},
        {"variance-by-a-root",
         "x' = R (y - 0.2K)^2/K/500\ndy = R (0.2K - y) dt + sqrt(K R y) dW\norbit y = 0.2K", 500,
         800, 0.0999, NAN, NAN},
        {"random-volatility",
         "dx = S sqrt(v) x dW1\ndv = 0.5R (0.04 - v) dt + S sqrt(v) (sqrt(0.19) dW2 - 0.9 dW1)\n"
         "orbit x = K, v = 0.04",
         10, 1000, 1, NAN, NAN},
        {"circle", "dx = -R x/2 dt - S y dW\ndy = -R y/2 dt + S x dW\norbit x = K", 2, 1000,
         exp(-1), (1 + exp(-4)) / 2 - exp(-2), NAN},
        {"branching", "dx = sqrt(K R x) dW\norbit x = K", 2, 2000, 1, 2, exp(-1)},
        {"drift-to-fixation", "dx = sqrt(R x (K - x)) dW\norbit x = 0.3K", 1, 2000, 0.3,
         -0.21 * expm1(-1), NAN},
        {"selection", "dx = 2R x (1 - x/K) dt + sqrt(R x (K - x)) dW\norbit x = 0.3K", 1000, 1000,
         fixation, fixation * (1 - fixation), 1 - fixation},
        {"mutation", "dx = -0.3R x dt + sqrt(R (K^2 - x^2)) dW\norbit x = 0", 20, 1000, 0, 0.625,
         NAN},
        {"three-alleles",
         "z = K - x - y\ndx = sqrt(R x y) dW1 + sqrt(R x z) dW2\n"
         "dy = 3R y z/K dt - sqrt(R x y) dW1 + sqrt(R y z) dW3\norbit x = 0.3K, y = 0.3K",
         100, 600, 0.3, 0.21, 0.7},
        {"threshold", "dx = K S dW\nextinct x below 0\norbit x = 0.05K", 100, 10000, NAN, NAN,
         erfc(0.05 / sqrt(200))},
        {"first-passage", "x' = 0\ndy = K S dW\nwhen y > 0.02K: x = K, y = -1e9 K\norbit x = 0",
         100, 6000, erfc(0.02 / sqrt(200)), NAN, NAN},
        {"reflection", "dx = K S dW\nwhen x < 0: x = 0\norbit x = 0", 1, 200, M_2_SQRTPI / G_SQRT2,
         1 - M_2_PI, NAN},
        /* Renewal theory, with an interval of ln(10/9). */
        {"neuron",
         "x' = 0\ndv = R (10K - v) dt + 0.1K S dW\nwhen v > K: v = 0, x = x + K\norbit v = 0", 30,
         32, 30 / log(10. / 9) - 0.5, NAN, NAN},
    };

    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autofree char *weak = g_strconcat("/convergence/weak/", cases[k].name, NULL);
        g_autofree char *units = g_strconcat("/convergence/units/", cases[k].name, NULL);

        g_test_add_data_func(weak, &cases[k], test_weak_convergence);
        g_test_add_data_func(units, &cases[k], test_units_change_no_path);
    }
    return g_test_run();
}
