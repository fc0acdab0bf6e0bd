#include "program.h"

static const char model[] = "x' = -α x + b\n"
                            "param α = 1, b = 0\n"
                            "orbit x = 1\n"
                            "time 1\n"
                            "preset \"Fast decay\": α = 3; orbit x = 2; time 2\n";

static double
final_x(const char *options)
{
    g_autofree char *command = g_strconcat("separatrix orbit m.phase --summary ", options, NULL);
    g_autoptr(JsonNode) summary = NULL;

    sx_program_write("m.phase", model);
    summary = sx_program_json(command);
    return sx_json_number_at(summary, "final/x");
}

static void
test_changes(void)
{
    const struct {
        const char *options;
        double expected;
    } cases[] = {
        {"", exp(-1)},
        {"--seed 18446744073709551615 --threads 2", exp(-1)},
        {"--time 3", exp(-3)},
        {"--set α=0,5", exp(-0.5)},
        {"--set 'α = 1/4'", exp(-0.25)},
        {"--set α=0 --set b=2", 3},
        {"--set α=0,b=-0,5", 0.5},
        {"--set α=5 --set α=2", exp(-2)},
        {"--preset 'Fast decay'", 2 * exp(-6)},
        {"--set α=2 --time 1 --preset 'Fast decay'", 2 * exp(-2)},
        {"--method euler --step 0.25", pow(0.75, 4)},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        double value = final_x(cases[i].options);

        sx_assert_close(value, cases[i].expected, 1e-6);
    }
}

static void
test_tolerance(void)
{
    double exact = 2 - exp(-5);
    double loose = final_x("--set b=2 --time 5 --tolerance 1e-3");
    double tight = final_x("--set b=2 --time 5 --tolerance 1e-12");

    sx_assert_close(tight, exact, 1e-11);
    g_assert_cmpfloat(fabs(loose - exact), >, fabs(tight - exact));
}

static void
test_step_alone(void)
{
    sx_program_write("m.phase", "x' = -x\norbit x = 1\ntime 1\nmethod euler step 0.1\n");
    g_autoptr(JsonNode) summary = sx_program_json("separatrix orbit m.phase --summary --step 0.5");

    sx_assert_close(sx_json_number_at(summary, "final/x"), 0.25, 1e-14);
}

static void
test_bad_values(void)
{
    static const char *const cases[][2] = {
        {"--preset 'fast decay'", "did you mean “Fast decay”?"},
        {"--preset Other", "choose from “Fast decay”"},
        {"--set growth=1", "choose from “α”, “b”"},
        {"--set B=1", "did you mean “b”?"},
        {"--set x=1", "“x” is not a parameter"},
        {"--set b", "name=value"},
        {"--set ''", "name=value"},
        {"--set b=", "not a finite number"},
        {"--set b=1/0", "not a finite number"},
        {"--set b=lots", "“lots”"},
        {"--time 0", "--time must be above 0"},
        {"--time=-1", "--time must be above 0"},
        {"--time", "--time"},
        {"--method eular --step 1", "did you mean “euler”?"},
        {"--method euler", "--step"},
        {"--step 0.1", "--method"},
        {"--method rk4 --step 0", "--step must be above 0"},
        {"--seed=-1", "--seed must be a whole number"},
        {"--threads 0", "--threads must be a whole number"},
        {"--tolerance 1", "--tolerance must be from"},
        {"--tolerance 1e-30", "--tolerance must be from"},
        {"--colour", "separatrix analyze --help"},
        {"other.phase", "“other.phase” is one argument too many"},
    };

    sx_program_write("m.phase", model);
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *command = g_strconcat("separatrix analyze m.phase ", cases[i][0], NULL);

        sx_assert_fails(command, 2, cases[i][1]);
    }
}

static void
test_bad_files(void)
{
    sx_program_write("typo.phase", "y' = -y\nx' = x - xy\n");
    sx_program_write("empty.phase", "");

    sx_assert_fails("separatrix analyze", 2, "name a .phase file");
    sx_assert_fails("separatrix analyze missing.phase", 2, "missing.phase");
    sx_assert_fails("separatrix analyze lotka", 2, "separatrix list");
    sx_assert_fails("separatrix analyze lotka-voltera", 2, "did you mean “lotka-volterra”?");
    sx_assert_fails("mkdir folder && separatrix analyze folder", 2, "folder");
    sx_assert_fails("separatrix analyze empty.phase", 2, "empty.phase:1:1: ");
    sx_assert_fails("separatrix analyze typo.phase", 2, "typo.phase:2:10: ");
}

static void
test_file_before_gallery(void)
{
    sx_program_write("lotka-volterra", model);
    g_autofree char *text = sx_program_output("separatrix convert lotka-volterra");

    sx_assert_contains(text, "Fast decay");
}

static void
test_folder_after_gallery(void)
{
    g_autofree char *text =
        sx_program_output("mkdir lotka-volterra && separatrix convert lotka-volterra");

    sx_assert_contains(text, "Volterra");
}

static void
test_piped_document(void)
{
    g_autofree char *text = sx_program_output("echo \"u' = -u\" | separatrix convert /dev/stdin");

    sx_assert_contains(text, "u' = -u");
}

int
main(int argc, char **argv)
{
    sx_program_test_init(&argc, &argv);
    g_test_add_func("/cli/options/changes", test_changes);
    g_test_add_func("/cli/options/tolerance", test_tolerance);
    g_test_add_func("/cli/options/step-alone", test_step_alone);
    g_test_add_func("/cli/options/bad-values", test_bad_values);
    g_test_add_func("/cli/options/bad-files", test_bad_files);
    g_test_add_func("/cli/options/file-before-gallery", test_file_before_gallery);
    g_test_add_func("/cli/options/folder-after-gallery", test_folder_after_gallery);
    g_test_add_func("/cli/options/piped-document", test_piped_document);
    return g_test_run();
}
