#include "program.h"

static void
test_keeps_comments(void)
{
    sx_program_write("m.phase", "x' = -k x   # decay\nparam k = 1 in [0, 5] # a day\ntime 3");
    g_autofree char *text = sx_program_output("separatrix convert m.phase --set k=2 --time 7");

    g_assert_true(g_str_has_prefix(text, "separatrix 1\n"));
    g_assert_true(
        g_str_has_suffix(text, "x' = -k x   # decay\nparam k = 2 in [0, 5] # a day\ntime 7\n"));
}

static void
test_twice_changes_nothing(void)
{
    g_autofree char *once = sx_program_output("separatrix convert lotka-volterra | tee m.phase");
    g_autofree char *twice = sx_program_output("separatrix convert m.phase");

    g_assert_cmpstr(twice, ==, once);
}

static void
test_holds_the_options(void)
{
#define OPTIONS "--preset 'Stable coexistence' --set K=1.5 --time 2 --method rk4 --step 0.5"
    g_autofree char *direct = sx_program_output("separatrix orbit rosenzweig-macarthur " OPTIONS);
    g_autofree char *converted =
        sx_program_output("separatrix convert rosenzweig-macarthur " OPTIONS
                          " > m.phase && separatrix orbit m.phase");

    g_assert_cmpstr(converted, ==, direct);
}

static void
test_seed(void)
{
    g_autofree char *text = sx_program_output("separatrix convert sir --seed 18446744073709551615");

    sx_assert_contains(text, "\nseed 18446744073709551615\n");
}

static void
test_xppaut_file(void)
{
    sx_program_write("M.ODE", "x'=-A*x\r\npar a=1/2\r\ndone\r\n");
    g_autoptr(SxRun) run = sx_program_run("separatrix convert M.ODE");

    g_assert_cmpint(run->status, ==, 0);
    sx_assert_contains(run->out, "x' = -a*x\n");
    sx_assert_contains(run->err, "M.ODE:2:5: warning: ");

    sx_program_write("late.ode", "x'=-del_shft(x,1,2)\n");
    sx_assert_fails("separatrix convert late.ode", 2, "late.ode:1:5: ");
}

/* It is known by its text, whatever its name. A build without libSBML must say so. */
static void
test_sbml_file(void)
{
    sx_program_write("m", "<?xml version='1.0' encoding='ISO-8859-1'?>\r\n"
                          "<sbml xmlns='http://www.sbml.org/sbml/level1' level='1' version='2'>"
                          "<model><listOfCompartments><compartment name='c'/></listOfCompartments>"
                          "<listOfRules><compartmentVolumeRule compartment='c' formula='-c' "
                          "type='rate'/></listOfRules></model></sbml><!-- \xe9 -->");
    g_autoptr(SxRun) run = sx_program_run("separatrix convert m");

    if (run->status == 0)
        sx_assert_contains(run->out, "c' = -c\n");
    else
        sx_assert_contains(run->err, "built without libSBML");
}

int
main(int argc, char **argv)
{
    sx_program_test_init(&argc, &argv);
    g_test_add_func("/cli/convert/keeps-comments", test_keeps_comments);
    g_test_add_func("/cli/convert/twice-changes-nothing", test_twice_changes_nothing);
    g_test_add_func("/cli/convert/holds-the-options", test_holds_the_options);
    g_test_add_func("/cli/convert/seed", test_seed);
    g_test_add_func("/cli/convert/xppaut-file", test_xppaut_file);
    g_test_add_func("/cli/convert/sbml-file", test_sbml_file);
    return g_test_run();
}
