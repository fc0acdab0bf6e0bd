#include "cli/program.h"

#define LINE "y' = a\nparam a = 1\norbit y = 1\n"

static void
test_reads_a_table(void)
{
    sx_program_write("m.phase", LINE);
    sx_program_write("d.csv", "Depths\n\nTime;Y\n0;1\n1;3\n1,5;NA\n2;4\n3;8\n");

    g_autoptr(JsonNode) fit =
        sx_program_json("separatrix fit m.phase --data d.csv --params a,y --save out.phase");
    sx_assert_close(sx_json_number_at(fit, "parameters/a/value"), 2.2, 1e-8);
    sx_assert_close(sx_json_number_at(fit, "parameters/a/error"), sqrt(0.18), 1e-7);
    sx_assert_close(sx_json_number_at(fit, "rss"), 1.8, 1e-8);
    g_assert_cmpuint(sx_json_size_at(fit, "residuals"), ==, 4);

    g_autofree char *saved = sx_program_output("cat out.phase");
    sx_assert_contains(saved, "param a = 2.2\norbit y = 0.7\n");
    sx_assert_contains(saved, "data \"Depths\"");

    g_autofree char *figure =
        sx_program_output("separatrix render out.phase --plot time -o t.svg && cat t.svg");
    sx_assert_contains(figure, "95% confidence");
}

/* The values are SciPy's, from a guess with the right period. */
static void
test_lynx_and_hare(void)
{
    g_autoptr(JsonNode) fit = sx_program_json("separatrix fit lynx-hare");

    sx_assert_close(sx_json_number_at(fit, "parameters/a/value"), 0.4812, 1e-4);
    sx_assert_close(sx_json_number_at(fit, "parameters/c/value"), 0.92602, 1e-4);
    sx_assert_close(sx_json_number_at(fit, "residuals/0/t"), 1900, 1e-12);
}

static void
test_guesses_are_told(void)
{
    sx_program_write("m.phase", LINE);
    sx_program_write("d.csv", "year,depth\n1990,1\n1991,2\n1992,4\n");

    g_autoptr(SxRun) run = sx_program_run("separatrix convert m.phase --data d.csv");
    sx_assert_contains(run->out, "t from 1990, y");
    sx_assert_contains(run->err, "(“depth”) is read as y");
    sx_assert_contains(run->err, "1990");

    sx_program_write("map.phase", "y(t + 1) = 2 y\n");
    sx_program_write("dates.csv", "date,y\n1990-06-01,1\n1991-06-01,2\n");

    g_autoptr(SxRun) dated = sx_program_run("separatrix convert map.phase --data dates.csv");
    sx_assert_contains(dated->err, "one step a day");
}

static void
test_dated_files_line_up(void)
{
    sx_program_write("m.phase", "y' = a rain(t)\ntable rain(t) from \"rain.csv\"\nparam a = 1\n");
    sx_program_write("rain.csv", "date,rain\n2020-02-01,1\n2020-04-01,2\n");
    sx_program_write("a.csv", "date,y\n2020-03-01,7\n2020-03-02,8\n");
    sx_program_write("b.csv", "date;y\n13/03/2020;9\n");
    sx_program_write("c.csv", "time,y\n06:00,5\n18:00,6\n");

    g_autofree char *text =
        sx_program_output("separatrix convert m.phase --data a.csv --data b.csv --data c.csv");
    sx_assert_contains(text, "calendar \"2020-02-01\"");
    sx_assert_contains(text, "t, y;\n    29, 7;\n    30, 8");
    sx_assert_contains(text, "t, y;\n    41, 9");
    sx_assert_contains(text, "t, y;\n    0, 5;\n    0.5, 6");
}

static void
test_refusals(void)
{
    sx_program_write("m.phase", LINE);
    sx_program_write("two.csv", "t,y\n1,2\n2,3\n");
    sx_program_write("words.csv", "just words\n");
    sx_program_write("blows.phase", "y' = y^2 + 0 a\nparam a = 1\norbit y = 1\n");
    sx_assert_fails("separatrix fit m.phase --params a", 2, "no observations");
    sx_assert_fails("separatrix fit m.phase --data two.csv", 2, "--params");
    sx_assert_fails("separatrix fit m.phase --data two.csv --params b", 2, "“b”");
    sx_assert_fails("separatrix fit m.phase --data two.csv --params a,a", 2, "twice");
    sx_assert_fails("separatrix fit m.phase --data two.csv --params a,y", 2, "too few");
    sx_assert_fails("separatrix fit m.phase --data words.csv --params a", 2, "words.csv");
    sx_assert_fails("separatrix fit m.phase --data none.csv --params a", 2, "none.csv");
    sx_assert_fails("separatrix fit blows.phase --data two.csv --params a", 2, "at t = 1");
}

int
main(int argc, char **argv)
{
    sx_program_test_init(&argc, &argv);
    g_test_add_func("/cli/fit/reads-a-table", test_reads_a_table);
    g_test_add_func("/cli/fit/lynx-and-hare", test_lynx_and_hare);
    g_test_add_func("/cli/fit/guesses-are-told", test_guesses_are_told);
    g_test_add_func("/cli/fit/dated-files-line-up", test_dated_files_line_up);
    g_test_add_func("/cli/fit/refusals", test_refusals);
    return g_test_run();
}
