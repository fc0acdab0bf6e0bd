#include "program.h"

static const char ramp[] = "x' = 1\n"
                           "y' = 0\n"
                           "total = x + y\n"
                           "orbit x = 0, y = 5\n"
                           "orbit x = 10, y = -1\n"
                           "time 1\n"
                           "method euler step 0.25\n";

static JsonNode *
summarize(const char *text)
{
    sx_program_write("m.phase", text);
    return sx_program_json("separatrix orbit m.phase --summary");
}

static void
test_table(void)
{
    static const char *const cases[][2] = {
        {"--time 0.5", "t,x,y,total\n0,0,5,5\n0.25,0.25,5,5.25\n0.5,0.5,5,5.5\n"},
        {"--every 0.5", "t,x,y,total\n0,0,5,5\n0.5,0.5,5,5.5\n1,1,5,6\n"},
        {"--every 1 --from y=2", "t,x,y,total\n0,0,2,2\n1,1,2,3\n"},
        {"--every 1 --from x=0,5,y=2", "t,x,y,total\n0,0.5,2,2.5\n1,1.5,2,3.5\n"},
        {"--every 1 --from x=3 --from y=2", "t,x,y,total\n0,3,2,5\n1,4,2,6\n"},
        {"--every 1 --all", "t,x,y,total,orbit\n0,0,5,5,1\n1,1,5,6,1\n0,10,-1,9,2\n1,11,-1,10,2\n"},
    };

    sx_program_write("m.phase", ramp);
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *command = g_strconcat("separatrix orbit m.phase ", cases[i][0], NULL);
        g_autofree char *table = sx_program_output(command);

        g_assert_cmpstr(table, ==, cases[i][1]);
    }
}

static void
test_summary(void)
{
    g_autoptr(JsonNode) root = summarize("x' = y\ny' = -x\nz' = -z\norbit x = 1, z = 1\ntime 5\n");

    g_assert_cmpstr(sx_json_string_at(root, "end"), ==, "time");
    g_assert_cmpfloat(sx_json_number_at(root, "time"), ==, 5);
    sx_assert_close(sx_json_number_at(root, "final/x"), cos(5), 1e-6);
    sx_assert_close(sx_json_number_at(root, "min/x"), -1, 1e-6);
    sx_assert_close(sx_json_number_at(root, "max/y"), 1, 1e-6);
    sx_assert_close(sx_json_number_at(root, "log10_min/z"), -5 / G_LN10, 1e-6);
    g_assert_cmpuint(sx_json_size_at(root, "log10_min"), ==, 1);
    g_assert_cmpuint(sx_json_size_at(root, "extinct"), ==, 0);
}

static void
test_all_summaries(void)
{
    sx_program_write("m.phase", ramp);
    g_autoptr(JsonNode) root = sx_program_json("separatrix orbit m.phase --summary --all");

    g_assert_true(JSON_NODE_HOLDS_ARRAY(root));
    g_assert_cmpuint(sx_json_size_at(root, ""), ==, 2);
    g_assert_cmpfloat(sx_json_number_at(root, "0/final/x"), ==, 1);
    g_assert_cmpfloat(sx_json_number_at(root, "1/final/x"), ==, 11);
}

static void
test_blow_up(void)
{
    g_autoptr(JsonNode) root = summarize("x' = 1 + x^2\ny' = -y\norbit x = 0, y = 1\ntime 5\n");
    g_autoptr(SxRun) table = sx_program_run("separatrix orbit m.phase");

    g_assert_cmpstr(sx_json_string_at(root, "end"), ==, "escaped");
    g_assert_cmpfloat_with_epsilon(sx_json_number_at(root, "time"), G_PI_2, 1e-3);

    g_assert_cmpint(table->status, ==, 0);
    g_assert_true(g_str_has_prefix(table->out, "t,x,y\n0,0,1\n"));
    sx_assert_contains(table->err, "orbit 1 escapes");
    sx_assert_contains(table->err, "at t = 1.570");
}

static void
test_leaving_the_domain(void)
{
    g_autoptr(JsonNode) root = summarize("x' = -1\ny' = sqrt(x)\norbit x = 1, y = 0\ntime 5\n");

    g_assert_cmpstr(sx_json_string_at(root, "end"), ==, "undefined");
    g_assert_cmpfloat_with_epsilon(sx_json_number_at(root, "time"), 1, 1e-3);
    g_assert_cmpfloat_with_epsilon(sx_json_number_at(root, "final/y"), 2.0 / 3, 1e-3);
}

static void
test_precedence(void)
{
    g_autoptr(JsonNode) root = summarize("x' = -2^2 + 2^3^2 + 2^-1 - 6/3*2\n"
                                         "y' = e + log(exp(2))\n"
                                         "param e = 5\n"
                                         "orbit x = 0, y = 0\n"
                                         "time 1\n");

    sx_assert_close(sx_json_number_at(root, "final/x"), 504.5, 1e-6);
    sx_assert_close(sx_json_number_at(root, "final/y"), 7, 1e-6);
}

static void
test_bad_usage(void)
{
    sx_program_write("m.phase", ramp);
    sx_program_write("bare.phase", "u' = -u\n");

    sx_assert_fails("separatrix orbit bare.phase", 2, "--from u=1");
    sx_assert_fails("separatrix orbit bare.phase --all --summary", 2, "has no orbit");
    sx_assert_fails("separatrix orbit m.phase --from total=1", 2, "choose from “x”, “y”");
    sx_assert_fails("separatrix orbit m.phase --from 1,2", 2, "name=value");
    sx_assert_fails("separatrix orbit m.phase --from x=1 --all", 2, "cannot go together");
    sx_assert_fails("separatrix orbit m.phase --every 1 --summary", 2, "cannot go together");
    sx_assert_fails("separatrix orbit m.phase --every 0", 2, "--every must be above 0");
    sx_assert_fails("separatrix orbit m.phase --every 1e-300", 2, "rows");
}

static void
test_lyapunov(void)
{
    sx_program_write("m.phase", "x' = -3x + y\ny' = -y/2\norbit x = 1, y = 1\ntime 200\n");
    g_autoptr(JsonNode) root = sx_program_json("separatrix orbit m.phase --summary --lyapunov");

    sx_assert_close(sx_json_number_at(root, "lyapunov/0"), -0.5, 1e-3);
    sx_assert_close(sx_json_number_at(root, "lyapunov/1"), -3, 1e-3);
}

int
main(int argc, char **argv)
{
    sx_program_test_init(&argc, &argv);
    g_test_add_func("/cli/orbit/table", test_table);
    g_test_add_func("/cli/orbit/summary", test_summary);
    g_test_add_func("/cli/orbit/all-summaries", test_all_summaries);
    g_test_add_func("/cli/orbit/blow-up", test_blow_up);
    g_test_add_func("/cli/orbit/leaving-the-domain", test_leaving_the_domain);
    g_test_add_func("/cli/orbit/precedence", test_precedence);
    g_test_add_func("/cli/orbit/bad-usage", test_bad_usage);
    g_test_add_func("/cli/orbit/lyapunov", test_lyapunov);
    return g_test_run();
}
