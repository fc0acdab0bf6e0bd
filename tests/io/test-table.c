/* Tables from files, and what the statements for tables, unknowns and convolutions refuse. */
#include "io/import/data.h"
#include "io/import/table.h"
#include "lang/parse.h"
#include "lang/table-files.h"

#include <glib/gstdio.h>

/* With @csv, or nothing if that is NULL, in a file a.csv. */
static char *
fill(const char *text, const char *csv, GError **error)
{
    g_autofree char *path = g_dir_make_tmp(NULL, NULL);
    g_autofree char *name = g_build_filename(path, "a.csv", NULL);
    g_autoptr(GFile) folder = g_file_new_for_path(path);

    if (csv)
        g_file_set_contents(name, csv, -1, NULL);

    char *filled = sx_edit_read_table_files(text, folder, error);
    g_remove(name);
    g_rmdir(path);
    return filled;
}

static void
test_columns(void)
{
    static const char *const cases[][2] = {
        {"rain(t) from \"a.csv\"", "0,5\n2,7\n"},
        {"rain(t) from \"a.csv\"",
         "T;Date;Rain (mm)\n1;2020-01-03;7\n2;2020-01-02;\n3;2020-01-01;5\n"},
        {"rain(t) from \"a.csv\"", ",day,mm\n1,0,5\n2,2,7\n"},
        {"f(t) steps from \"a.csv\" column \"b c\"", "t,a,b c\n0,1,5\n2,1,7\n"},
        {"growth(T) from \"a.csv\"", "day,growth,T\n1,5,0\n2,7,2\n"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = g_strconcat("table ", cases[i][0], " # note\nx' = 1\n", NULL);
        g_autofree char *expected =
            g_strconcat("table ", cases[i][0], ":\n    0, 5;\n    2, 7 # note\nx' = 1\n",
                        strstr(cases[i][1], "2020") ? "calendar \"2020-01-01\"\n" : "", NULL);

        sx_test_assert_text(fill(text, cases[i][1], NULL), expected);
        sx_document_unref(sx_test_parse(expected));
    }
}

static void
test_values_follow_the_file_and_outlive_it(void)
{
    static const char saved[] = "table f(t) from \"a.csv\":\n    0, 5;\n    2, 7\nx' = f(t)\n";

    sx_test_assert_text(fill(saved, NULL, NULL), saved);
    sx_test_assert_text(fill(saved, "0,1\n1,2\n", NULL),
                        "table f(t) from \"a.csv\":\n    0, 1;\n    1, 2\nx' = f(t)\n");
}

static void
test_bad_files(void)
{
    static const char text[] = "x' = f(t)\ntable f(t) from \"a.csv\"";
    static const char *const cases[][2] = {
        {NULL, "no file “a.csv”"},
        {"t,a,b\n0,1,2\n1,2,3\n", "one of “t”, “a”, “b”"},
        {"t,f\n0,1\n0,2\n", "two rows are at 0"},
        {"t,f\n0,1\n1,\n", "two rows with values"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_null(fill(text, cases[i][0], &error));
        sx_source_error_add_place(&error, "m", text);
        g_assert_true(g_str_has_prefix(error->message, "m:2:17:"));
        g_assert_nonnull(strstr(error->message, cases[i][1]));
    }
}

static void
test_naming_a_file(void)
{
    static const char *const cases[][2] = {
        {"x' = rain(t)\n", "x' = rain(t)\ntable rain(t) from \"a.csv\"\n"},
        {"x' = 1\ntable f(t) from \"b.csv\"", "x' = 1\ntable f(t) from \"a.csv\""},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_null(sx_document_parse(cases[i][0], &error));
        g_assert_true(sx_error_wants_table(cases[i][0], error));
        sx_test_assert_text(sx_edit_name_table_file(cases[i][0], error, "a.csv"), cases[i][1]);
    }
}

static void
test_inputs(void)
{
    g_autoptr(SxDocument) document = sx_test_parse("x' = T\nparam T = 1\n");
    g_autoptr(SxCsv) csv = sx_csv_parse("year,T (°C),pluie été\n1900,1,2\n1901,3,4\n", NULL);
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    const int roles[] = {SX_DATA_TIME, SX_DATA_INPUT, SX_DATA_INPUT};
    g_autoptr(SxDocument) edited =
        sx_test_parse_take(sx_edit_add_inputs(document, csv, roles, 1900, names, NULL));

    g_assert_nonnull(strstr(edited->text, "table T_2(t):\n    0, 1;\n    1, 3\n"));
    g_assert_nonnull(strstr(edited->text, "table pluie_ete(t):\n    0, 2;\n    1, 4"));
}

static void
test_refusals(void)
{
    static const char *const cases[][2] = {
        {"table f: 0, 1; 1, 2", "one argument"},
        {"table f(t): 0, 1", "two points"},
        {"table f(t): 0, 1; 0, 2", "increasing"},
        {"table f(t): 0, 1, 1, 2", "“;”"},
        {"table f(t) period 1: 0, 1; 2, 2", "more than its period"},
        {"table f(t): 1 points in [0, 1] of t", "from 2 to"},
        {"table f(t): 2 points in [0, 1] of f(t)", "in terms of itself"},
        {"y' = f(t)\ntable f(t): 1990, 1; 2000, 2", "“start t = 1990”"},
        {"solve z near 1", "an equation"},
        {"solve a, b: a = x", "for each unknown"},
        {"solve a: a = x, a = 1", "more equations"},
        {"solve z near z: z = x", "in terms of itself"},
        {"M = convolve(1/t, x)", "a kernel must be"},
        {"M = convolve(x, x)", "only numbers and parameters"},
        {"y' = convolve(1, x)", "a line of its own"},
        {"start x = 1", "start t = 1900"},
        {"y' = Gamma x", "param Gamma"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = g_strconcat("x' = 1\n", cases[i][0], NULL);

        sx_test_refuse(text, "2:", cases[i][1]);
    }
}

static void
test_new_words_are_still_names(void)
{
    sx_document_unref(
        sx_test_parse("table' = solve + start + Gamma(2) + M\nsolve = 1\nparam start = "
                      "2, Gamma = 1\nM = convolve(1, 2)\nconvolve(a, b) = a"));
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/table/columns", test_columns);
    g_test_add_func("/table/values-follow-the-file", test_values_follow_the_file_and_outlive_it);
    g_test_add_func("/table/bad-files", test_bad_files);
    g_test_add_func("/table/naming-a-file", test_naming_a_file);
    g_test_add_func("/table/inputs", test_inputs);
    g_test_add_func("/table/refusals", test_refusals);
    g_test_add_func("/table/new-words", test_new_words_are_still_names);
    return g_test_run();
}
