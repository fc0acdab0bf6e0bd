#include "analysis/fit/fit-report.h"
#include "base/setup.h"
#include "lang/fitting.h"
#include "support/support.h"

#include <gsl/gsl_randist.h>

typedef struct {
    SxFitProblem *problem;
    SxFitReport *report;
} Fit;

static void
fit_clear(Fit *fit)
{
    sx_fit_report_free(fit->report);
    sx_fit_problem_free(fit->problem);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Fit, fit_clear)

static Fit
fit_text(const char *text, guint starts)
{
    g_autoptr(SxSystem) system = sx_test_system(text);
    g_autoptr(GError) error = NULL;
    Fit fit = {sx_document_make_fit_problem(system, &error)};
    SxBestFit best;

    g_assert_no_error(error);

    g_autoptr(SxObjective) objective = sx_objective_new(fit.problem, NULL);
    g_assert_true(sx_fit_search(objective, &(SxFitSearchOptions){starts}, &best, &error));
    fit.report = sx_fit_report_new(objective, best.unknowns, &best, &error);
    g_assert_no_error(error);
    g_assert_true(fit.report->is_minimum);
    return fit;
}

/* @model with observations of y at t = step, 2 step, … */
static char *
observe(const char *model, double (*truth)(double time, gpointer data), gpointer data, double step,
        guint count)
{
    GString *text = g_string_new(model);
    char number[G_ASCII_DTOSTR_BUF_SIZE];

    g_string_append(text, "\ndata \"d\": t, y");
    for (guint i = 1; i <= count; i++) {
        g_string_append_printf(text, "; %s", g_ascii_dtostr(number, sizeof number, i * step));
        g_string_append_printf(text, ", %s",
                               g_ascii_dtostr(number, sizeof number, truth(i * step, data)));
    }
    return g_string_free(text, FALSE);
}

static gboolean
has_remark(const Fit *fit, const char *part)
{
    for (guint i = 0; i < fit->report->remarks->len; i++) {
        if (strstr(fit->report->remarks->pdata[i], part))
            return TRUE;
    }
    return FALSE;
}

/* The line through (0, 1), (1, 3), (2, 4), (3, 8) has slope 2.2 and intercept 0.7. */
static void
test_straight_line(void)
{
    g_auto(Fit) fit = fit_text("y' = a\nparam a = -1\norbit y = 5\ntime 3\nfit a, y\n"
                               "data \"d\": t, y; 3, 8; 0, 1; 1.5, _; 1, 3; 2, 4",
                               0);
    const SxFitReport *report = fit.report;
    const double student = 4.302652730;

    sx_assert_close(report->values[0], 2.2, 1e-8);
    sx_assert_close(report->values[1], 0.7, 1e-8);
    sx_assert_close(report->cost, 1.8, 1e-8);
    sx_assert_close(report->estimates[0].error, sqrt(0.9 / 5), 1e-7);
    sx_assert_close(report->estimates[1].error, sqrt(0.9 * 0.7), 1e-7);
    sx_assert_close(sx_fit_report_get_correlation(report, 0, 1), -1.5 / sqrt(3.5), 1e-7);
    sx_assert_close(report->estimates[0].interval.hi, 2.2 + student * sqrt(0.18), 1e-4);
    sx_assert_close(report->estimates[1].interval.lo, 0.7 - student * sqrt(0.63), 1e-4);
    sx_assert_close(report->aic, 4 * (log(2 * G_PI * 0.45) + 1) + 6, 1e-8);
    sx_assert_close(report->residuals[3], 0.7, 1e-7);

    SxRange middle =
        g_array_index(report->bands[0].ranges, SxRange, report->bands[0].times->len / 2);
    sx_assert_close(middle.hi, 4 + student * sqrt(0.9 / 4), 1e-5);
}

/* A constant mean: the estimate is the counts' own, and the interval solves 2n(μ − m − m ln(μ/m)) =
 * 3.84. */
static void
test_counts(void)
{
    g_auto(Fit) fit = fit_text(
        "y' = 0\norbit y = 10\nfit y poisson\ndata \"d\": t, y; 1, 0; 2, 3; 3, 4; 4, 1", 0);
    const SxFittedValue *estimate = &fit.report->estimates[0];

    sx_assert_close(fit.report->values[0], 2, 1e-6);
    sx_assert_close(estimate->error, sqrt(2. / 4), 1e-6);
    for (int side = 0; side < 2; side++) {
        double end = side ? estimate->interval.hi : estimate->interval.lo;

        sx_assert_close(8 * (end - 2 - 2 * log(end / 2)), 3.841459, 2e-3);
    }
    sx_assert_close(fit.report->aic, 2 - 2 * (8 * log(2) - 8 - log(6 * 24)), 1e-8);
    sx_assert_close(fit.report->dispersion, 5. / 3, 1e-5);
}

typedef struct {
    const char *text;
    gboolean exact;
    double value;     /* at the observation */
    double slopes[2]; /* by the unknowns */
} Sensitivity;

static void
test_sensitivities(void)
{
    const double e = G_E;
    const Sensitivity cases[] = {
        {"y' = a y\nparam a = 0.5\norbit y = 3\nfit y, a", TRUE, 3 * e, {e, 6 * e}},
        {"y' = -a y\nparam a = 500\norbit y = 3\nfit a, y log", TRUE, log(3) - 1000, {-2, 1. / 3}},
        {"x' = a x\ny = x^2\nparam a = 0.25, b = 2\norbit x = b^2\nfit a, b",
         TRUE,
         16 * e,
         {64 * e, 32 * e}},
        {"y(t+1) = a y^2\nparam a = 2\norbit y = 3\nfit a, y", TRUE, 648, {972, 864}},
        {"y' = -y(t - tau)\nparam tau = 1.5\norbit y = 2\nfit tau, y", FALSE, -1.75, {-1, -0.875}},
        {"y' = if t < T then a else 0\nparam T = 1, a = 3\norbit y = 0\nfit T, a",
         FALSE,
         3,
         {3, 1}},
        {"y' = a y\nparam a = 1\norbit y = 1\nmethod euler step 1\nfit a, y", FALSE, 4, {4, 4}},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text =
            g_strconcat(cases[i].text, "\ndata \"d\": t, y; 2, 1; 2, 1; 2, 1", NULL);
        g_autoptr(SxSystem) system = sx_test_system(text);
        g_autoptr(SxFitProblem) problem = sx_document_make_fit_problem(system, NULL);
        g_autoptr(SxPredictor) predictor = sx_predictor_new(problem, problem->observations,
                                                            problem->misfit == SX_MISFIT_LOG, NULL);
        double unknowns[2], value, slopes[2];
        SxPrediction prediction = {unknowns, {1, &value, slopes}};

        g_test_message("%s", cases[i].text);
        sx_fit_problem_get_values(problem, unknowns);
        sx_predictor_run(predictor, &prediction, 1, SX_FIT_FINE);
        g_assert_cmpint(sx_predictor_is_exact(predictor), ==, cases[i].exact);
        sx_assert_close(value, cases[i].value, 1e-8);
        for (guint j = 0; j < 2; j++)
            sx_assert_close(slopes[j], cases[i].slopes[j], cases[i].exact ? 1e-8 : 1e-5);
    }
}

static double
cosine(double time, gpointer data)
{
    return cos(3.1 * time);
}

static void
test_wrong_period(void)
{
    g_autofree char *text = observe("y' = v\nv' = -w^2 y\nparam w = 1\norbit y = 1, v = 0\nfit w",
                                    cosine, NULL, 0.3, 50);
    g_auto(Fit) alone = fit_text(text, 1);
    g_auto(Fit) searched = fit_text(text, 12);

    g_assert_cmpfloat(alone.report->cost, >, 10);
    sx_assert_close(searched.report->values[0], 3.1, 1e-8);
}

/* The boarding school's influenza, from a rate of contact that is 500 times too large. */
static void
test_wrong_units(void)
{
    g_auto(Fit) fit =
        fit_text("S' = -b S I\nI' = b S I - g I\nparam b = 1, g = 1\norbit S = 762, I = 1\n"
                 "fit b, g\ndata \"d\": t, I; 0, 1; 1, 3; 2, 8; 3, 28; 4, 76; 5, 222; 6, 293; "
                 "7, 257; 8, 237; 9, 192; 10, 126; 11, 70; 12, 28; 13, 12; 14, 5",
                 0);

    /* The values in Murray's Mathematical Biology. */
    sx_assert_close(fit.report->values[0] / 2.18e-3, 1, 0.01);
    sx_assert_close(fit.report->values[1], 0.44, 0.02);
}

static double
rough_decay(double time, gpointer data)
{
    return 5 * exp(-0.6 * time) + 0.02 * cos(40 * time);
}

static double
rough_growth(double time, gpointer data)
{
    return exp(0.3 * time + 0.002 * time * time) * (1 + 0.03 * cos(40 * time));
}

static double
rough_dose(double time, gpointer data)
{
    return exp(-0.2 * time) - exp(-1.5 * time) + 0.005 * cos(40 * time);
}

static void
test_limits_are_told(void)
{
    g_autofree char *product = observe("y' = -a b y\nparam a = 1, b = 1, c = 1\norbit y = 4\n"
                                       "fit a, b, c, y",
                                       rough_decay, NULL, 0.5, 12);
    g_auto(Fit) confounded = fit_text(product, 4);
    g_assert_true(has_remark(&confounded, "cannot tell a and b apart"));
    g_assert_true(has_remark(&confounded, "c has no effect"));
    g_assert_true(isnan(confounded.report->estimates[0].error));
    g_assert_cmpint(confounded.report->estimates[3].kind, ==, SX_FITTED_DETERMINED);
    g_assert_cmpuint(confounded.report->freedom, ==, 10);

    g_autofree char *narrow = observe("y' = -a y\nparam a = 0.2 in [0, 0.5]\norbit y = 4\nfit a, y",
                                      rough_decay, NULL, 0.5, 12);
    g_auto(Fit) bounded = fit_text(narrow, 4);
    g_assert_cmpfloat(bounded.report->values[0], ==, 0.5);
    g_assert_true(has_remark(&bounded, "bound a = 0.5"));

    g_autofree char *early =
        observe("y' = r y (1 - y/K)\nparam r = 0.5, K = 100\norbit y = 1\nfit r, K", rough_growth,
                NULL, 1, 10);
    g_auto(Fit) open = fit_text(early, 1);
    g_assert_true(has_remark(&open, "no upper limit to K"));
    g_assert_cmpfloat(open.report->estimates[1].interval.lo, >, 20);
    g_assert_cmpfloat(open.report->estimates[1].interval.lo, <, 1e4);

    g_autofree char *dose = observe("x' = -a x\ny' = c x - b y\nparam a = 1, b = 0.1, c = 1\n"
                                    "orbit x = 1, y = 0\nfit a, b, c",
                                    rough_dose, NULL, 0.7, 15);
    g_auto(Fit) twofold = fit_text(dose, 32);
    sx_assert_close(twofold.report->values[0], 1.5, 0.05);
    g_assert_true(has_remark(&twofold, "fit about as well"));
}

static void
test_refusals(void)
{
    const char *const cases[][2] = {
        {"orbit y = 1\nfit a", "no observations"},
        {"orbit y = 1\nfit a, y\ndata \"d\": t, y; 1, 1; 2, 2; 3, _", "there are 2"},
        {"orbit y = 1\nfit a log\ndata \"d\": t, y; 1, 1; 2, 0", "y = 0 at t = 2"},
        {"orbit y = 1\nfit a poisson\ndata \"d\": t, y; 1, 1; 2, 2.5", "whole number"},
        {"orbit y = 1\nfit a\ndata \"d\": t, y; -1, 1; 2, 2", "before the orbit starts"},
        {"orbit y = 1\nfit a\ndata \"d\": t, y; 1, 0; 2, 0", "all observations are 0"},
        {"fit a\ndata \"d\": t, y; 1, 1; 2, 2", "no orbit"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = g_strconcat("y' = a y\nparam a = 1\n", cases[i][0], NULL);
        g_autoptr(SxSystem) system = sx_test_system(text);
        g_autoptr(GError) error = NULL;

        g_assert_null(sx_document_make_fit_problem(system, &error));
        g_assert_nonnull(strstr(error->message, cases[i][1]));
    }
}

static void
test_written_back(void)
{
    g_auto(Fit) fit = fit_text("x' = a\ny' = 0\nparam a = 1 # slope\nparam b = 1\n"
                               "orbit x = 0, y = 2 b\ntime 1\nfit a, b, x\n"
                               "data \"d\": t, x, y; 1, 4, 6; 2, 7, 6; 3, 10, 6",
                               1);
    g_autofree char *text = sx_edit_apply_fit(fit.problem, fit.report->values);

    g_assert_nonnull(strstr(text, "a = 3 # slope\nparam b = 3\norbit x = 1, y = 2 b\ntime 3\n"));
}

typedef struct {
    gsl_rng *random;
    SxMisfit misfit;
} Sampler;

static double
sample_logistic(double time, gpointer data)
{
    const Sampler *sampler = data;
    double mean = 100 / (1 + 19 * exp(-0.7 * time));

    if (sampler->misfit == SX_MISFIT_POISSON)
        return gsl_ran_poisson(sampler->random, mean);
    return sampler->misfit == SX_MISFIT_LOG ? mean * exp(gsl_ran_gaussian(sampler->random, 0.15))
                                            : mean + gsl_ran_gaussian(sampler->random, 5);
}

/* Of 300 intervals, 95% ± three standard deviations hold the truth. -m slow takes ten times more.
 */
static void
test_coverage(gconstpointer misfit)
{
    const double truth[] = {0.7, 100, 5};
    guint rounds = g_test_slow() ? 1000 : 100, covered = 0;
    Sampler sampler = {gsl_rng_alloc(gsl_rng_mt19937), GPOINTER_TO_UINT(misfit)};
    g_autofree char *model =
        g_strconcat("y' = r y (1 - y/K)\nparam r = 0.5, K = 80\norbit y = 8\ntime 12\nfit r, K, y ",
                    sx_misfit_name(sampler.misfit), NULL);

    for (guint round = 0; round < rounds; round++) {
        g_autofree char *text = observe(model, sample_logistic, &sampler, 1, 12);
        g_auto(Fit) fit = fit_text(text, 1);

        for (guint j = 0; j < 3; j++) {
            SxRange interval = fit.report->estimates[j].interval;

            covered += interval.lo <= truth[j] && truth[j] <= interval.hi;
        }
    }
    gsl_rng_free(sampler.random);
    g_test_message("%u of %u", covered, 3 * rounds);
    g_assert_cmpfloat_with_epsilon(covered / (3. * rounds), 0.95, 3 * sqrt(0.0475 / (3 * rounds)));
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/fit/straight-line", test_straight_line);
    g_test_add_func("/fit/counts", test_counts);
    g_test_add_func("/fit/sensitivities", test_sensitivities);
    g_test_add_func("/fit/wrong-period", test_wrong_period);
    g_test_add_func("/fit/wrong-units", test_wrong_units);
    g_test_add_func("/fit/limits-are-told", test_limits_are_told);
    g_test_add_func("/fit/refusals", test_refusals);
    g_test_add_func("/fit/written-back", test_written_back);
    for (SxMisfit misfit = 0; misfit < SX_N_MISFITS; misfit++) {
        g_autofree char *path = g_strconcat("/fit/coverage/", sx_misfit_name(misfit), NULL);

        g_test_add_data_func(path, GUINT_TO_POINTER(misfit), test_coverage);
    }
    return g_test_run();
}
