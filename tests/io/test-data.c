#include "lang/parse.h"

#include "io/import/data.h"

#include <math.h>

#define MODEL "x' = 1\ny' = 1\nvar x \"lièvre\", y \"Lynx\"\ntotal = x + y\n"

static void
test_roles(void)
{
    static const struct {
        const char *text;
        int roles[3];
    } cases[] = {
        {"LYNX (pelts),Année,Lievre\n1,2,3", {1, SX_DATA_TIME, 0}},
        {"1,9,9\n2,8,8", {SX_DATA_TIME, 0, 1}},
        {"1,9\n2,8", {0, 1}},
        {"step,Total\n1,9\n2,8", {SX_DATA_TIME, 2}},
        {"a,X,b\n3,9,1\n2,8,1", {1, 0, SX_DATA_UNUSED}},
        {"\"t\" \"x\"\n\"1\" 0 9\n\"2\" 5 8", {SX_DATA_UNUSED, SX_DATA_TIME, 0}},
        {",a,b\n0,1,9\n1,2,8", {SX_DATA_UNUSED, 0, 1}},
        {",a,b\n0,1,9\n0.5,2,8", {SX_DATA_TIME, 0, 1}},
        {",Unnamed: 0,x\n0,0,9\n1,1,8", {SX_DATA_UNUSED, SX_DATA_UNUSED, 0}},
        {"X,t,x\n1,0,9\n2,5,8", {SX_DATA_UNUSED, SX_DATA_TIME, 0}},
    };

    g_autoptr(SxDocument) document = sx_test_parse(MODEL);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(SxCsv) table = sx_csv_parse(cases[i].text, NULL);
        g_autofree int *roles = sx_data_guess_roles(document, table);
        for (guint j = 0; j < table->n_columns; j++)
            g_assert_cmpint(roles[j], ==, cases[i].roles[j]);
    }
}

static void
test_kept_in_the_text(void)
{
    g_autoptr(SxDocument) document = sx_test_parse(MODEL);
    g_autoptr(SxCsv) table = sx_csv_parse("year;y;x\n1900;4;30,5\n1902;-6;", NULL);
    g_autofree int *roles = sx_data_guess_roles(document, table);
    double origin = sx_data_guess_origin(&document->model, table, roles);
    g_autoptr(SxDocument) observed =
        sx_test_parse_take(sx_edit_add_data(document, "Bay #2", table, roles, origin));

    g_assert_cmpstr(observed->text, ==,
                    MODEL
                    "data \"Bay #2\": t from 1900, y, x;\n    1900, 4, 30.5;\n    1902, -6, _\n");
    const SxDataSet *set = &observed->data_sets[0];
    g_assert_cmpuint(set->n_points, ==, 2);
    g_assert_cmpfloat(sx_data_set_get_column(set, SX_DATA_TIME)[1], ==, 2);
    g_assert_cmpfloat(sx_data_set_get_column(set, 1)[1], ==, -6);
    g_assert_true(isnan(sx_data_set_get_column(set, 0)[1]));
    g_assert_null(sx_data_set_get_column(set, 2));
    sx_test_assert_text(sx_edit_remove_data(observed, 0), MODEL);
}

static void
test_errors(void)
{
    sx_test_refuse(MODEL "data \"D\": x, y; 1", "5:17:", "missing one");
    sx_test_refuse(MODEL "data \"D\": x, y; 1,2,3", "5:20:", "“;”");
    sx_test_refuse(MODEL "data \"D\": x, x", "5:14:", "two columns");
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/data/roles", test_roles);
    g_test_add_func("/data/kept-in-the-text", test_kept_in_the_text);
    g_test_add_func("/data/errors", test_errors);
    return g_test_run();
}
