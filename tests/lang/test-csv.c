#include "lang/csv.h"
#include "lang/number.h"

#include <string.h>

/* "name: 1 2 | name: 3 4", or the error with its place. */
static char *
describe(const char *text)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(SxCsv) table = sx_csv_parse(text, &error);
    sx_source_error_add_place(&error, "csv", text);
    if (!table)
        return g_strdup(error->message);

    GString *result = g_string_new(NULL);
    for (guint i = 0; i < table->n_columns; i++) {
        g_string_append_printf(result, "%s%s:", i > 0 ? " | " : "", table->columns[i].name);
        for (guint row = 0; row < table->n_rows; row++)
            g_string_append_printf(result, " %s",
                                   sx_number_format(table->columns[i].values[row]).text);
    }
    return g_string_free(result, FALSE);
}

static void
test_one_table_in_many_forms(void)
{
    static const char *const texts[] = {
        "Year,Hare,Lynx\n1900,1200.5,4\n1901,,-6.125\n",
        "Year;Hare;Lynx\n1900;1200,5;4\n1901;;-6,125",
        "sep=;\nYear;Hare;Lynx\n1900;1.200,5;4\n1901;NA;−6,125\n",
        "Year\tHare\tLynx\t\n1900\t1\u202f200,5\t4\t\n1901\t\t-6,125\t\n",
        "Pelts, 1900\n\n,,\n\"Year\", \"Hare\", "
        "\"Lynx\"\n1900,\"1,200.5\",4\n,,\n1901,#N/A,-6125e-3\nSource: a ledger\n",
        "# counts 1 2\n  Year   Hare  Lynx\n  1900 1200.5   400%\n  1901      -  -6.125\n",
        "Site,Year,Hare,Lynx\n,(AD),(pelts),(pelts)\n\"North,\n\"\"A\"\"\",1900,1200.5,4\nSouth,"
        "1901,,-6.125\n",
    };
    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autofree char *table = describe(texts[i]);
        g_assert_cmpstr(table, ==, "Year: 1900 1901 | Hare: 1200.5 nan | Lynx: 4 -6.125");
    }
}

static void
test_other_tables(void)
{
    static const char *const cases[][2] = {
        {"# t x\n1 2", "t: 1 | x: 2"},
        {"1,2\n3,4", ": 1 3 | : 2 4"},
        {"1;2,5\n3;4,5", ": 1 3 | : 2.5 4.5"},
        {"1,5 2,5\n3,5 4,5", ": 1.5 3.5 | : 2.5 4.5"},
        {"t,x\n0,\n1,5\n2,6", "t: 0 1 2 | x: nan 5 6"},
        {"d,n\n2020-03-01,1\n2020-02-28 12:00,2", "d: 1.5 0 | n: 1 2"},
        {"d,n\n01/02/2020,1\n13/02/2020,2", "d: 0 12 | n: 1 2"},
        {"d,n\n1/2/20,1\n1/13/20,2", "d: 0 11 | n: 1 2"},
        {"d,n\n28 Feb 2020,1\n\"March 1, 2020\",2\n02-mars-20,3\nAoût 2020,4",
         "d: 0 2 3 155 | n: 1 2 3 4"},
        {"t,x\n1,2\n2,3\nTotal,5", "t: 1 2 | x: 2 3"},
        {"d;n\n01.02.2020;1\n01.03.2020;2", "d: 0 29 | n: 1 2"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *table = describe(cases[i][0]);
        g_assert_cmpstr(table, ==, cases[i][1]);
    }

    g_autoptr(SxCsv) titled = sx_csv_parse("Pelts\nx,y\n1,2", NULL);
    g_assert_cmpstr(titled->title, ==, "Pelts");
}

static void
test_refusals(void)
{
    static const char *const cases[][3] = {
        {"", "csv:1:1:", "no table"},
        {"t\tx\n1\t1,234\n2\t2,500", "csv:2:3:", "thousands"},
        {"t;x\n1;1.234\n2;7", "csv:2:3:", "thousands"},
        {"t;x\n1;1.5\n2;2,5", "csv:3:3:", "another way"},
        {"t,x\n01/02/2020,1\n01/03/2020,2", "csv:2:1:", "day or the month"},
        {"t,x\n1,2\n2,about 3\n3,4", "csv:3:3:", "not a number"},
        {"t,x\n1,2\n2,3\nLater,5", "csv:4:1:", "not a number"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *message = describe(cases[i][0]);
        if (!g_str_has_prefix(message, cases[i][1]) || !strstr(message, cases[i][2]))
            g_test_fail_printf("Wanted %s %s, got: %s", cases[i][1], cases[i][2], message);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/csv/one-table-in-many-forms", test_one_table_in_many_forms);
    g_test_add_func("/csv/other-tables", test_other_tables);
    g_test_add_func("/csv/refusals", test_refusals);
    return g_test_run();
}
