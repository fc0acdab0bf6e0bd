#include "program.h"

#include "cli/cli.h"

static const char *const commands[] = {"list", "render", "orbit", "analyze", "continue", "convert"};

static void
test_version(void)
{
    g_autofree char *alone = sx_program_output("separatrix --version");
    g_autofree char *after_command = sx_program_output("separatrix orbit --version");

    g_assert_cmpstr(alone, ==, "separatrix " SX_VERSION "\n");
    g_assert_cmpstr(after_command, ==, alone);
}

static void
test_help(void)
{
    g_autofree char *overview = sx_program_output("separatrix --help");

    for (guint i = 0; i < G_N_ELEMENTS(commands); i++) {
        g_autofree char *name = g_strconcat("separatrix ", commands[i], NULL);
        g_autofree char *by_option = g_strconcat(name, " --help", NULL);
        g_autofree char *by_word = g_strconcat("separatrix help ", commands[i], NULL);
        g_autofree char *help = sx_program_output(by_option);
        g_autofree char *same = sx_program_output(by_word);

        sx_assert_contains(overview, commands[i]);
        sx_assert_contains(help, name);
        sx_assert_contains(help, "--tolerance");
        g_assert_cmpstr(same, ==, help);
    }
}

static void
test_examples_work(void)
{
    for (guint i = 0; i < G_N_ELEMENTS(commands); i++) {
        g_autofree char *command =
            g_strdup_printf("separatrix %s --help | grep -A 1 Example | tail -n 1", commands[i]);
        g_autofree char *example = sx_program_output(command);

        sx_assert_contains(example, commands[i]);
        g_free(sx_program_output(example));
    }
}

static void
test_mistyped_command(void)
{
    sx_assert_fails("separatrix analyse pendulum", 2, "did you mean “analyze”?");
    sx_assert_fails("separatrix obrit", 2, "did you mean “orbit”?");
    sx_assert_fails("separatrix lotka-voltera", 2, "did you mean “lotka-volterra”?");
    sx_assert_fails("separatrix frobnicate", 2, "“list”, “render”");
    sx_assert_fails("separatrix \"$(printf 'a\\377')\"", 2, "is not a command");
    sx_assert_fails("separatrix pendulum analyze", 2, "the command comes first");
    sx_assert_fails("separatrix --time 5 orbit pendulum", 2, "the command comes first");
}

static gboolean
opens_window(const char *argument)
{
    const char *argv[] = {"separatrix", argument, NULL};

    return !sx_cli_handles(argument ? 2 : 1, (char **)argv);
}

static void
test_window_gets_files(void)
{
    g_autofree char *before = g_get_current_dir();

    sx_program_write("orbits", "x' = -x\n");
    g_assert_no_errno(chdir(g_get_home_dir()));

    g_assert_true(opens_window(NULL));
    g_assert_true(opens_window("orbits"));
    g_assert_true(opens_window("missing.phase"));
    g_assert_true(opens_window("lotka-volterra"));
    g_assert_false(opens_window("orbit"));
    g_assert_false(opens_window("orbitz"));
    g_assert_no_errno(chdir(before));
}

static void
test_full_disk(void)
{
    sx_assert_fails("separatrix list > /dev/full", 1, "No space left");
    sx_assert_fails("separatrix --help > /dev/full", 1, "No space left");
    sx_assert_fails("separatrix orbit lotka-volterra > /dev/full", 1, "No space left");
}

static void
test_closed_pipe(void)
{
    g_autoptr(SxRun) run = sx_program_run(
        "{ separatrix orbit lotka-volterra --time 50 --every 1e-6; echo $? >&2; } | head -n 1");

    g_assert_true(g_str_has_prefix(run->out, "t,"));
    g_assert_cmpstr(run->err, ==, "1\n");
}

int
main(int argc, char **argv)
{
    sx_program_test_init(&argc, &argv);
    g_test_add_func("/cli/cli/version", test_version);
    g_test_add_func("/cli/cli/help", test_help);
    g_test_add_func("/cli/cli/examples-work", test_examples_work);
    g_test_add_func("/cli/cli/mistyped-command", test_mistyped_command);
    g_test_add_func("/cli/cli/window-gets-files", test_window_gets_files);
    g_test_add_func("/cli/cli/full-disk", test_full_disk);
    g_test_add_func("/cli/cli/closed-pipe", test_closed_pipe);
    return g_test_run();
}
