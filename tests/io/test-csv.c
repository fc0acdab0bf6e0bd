#include "base/number.h"
#include "io/import/csv/csv.h"

#include <string.h>

/* "name: 1 2 | name: 3 4" and the notes, or the error with its place. */
static char *
describe(const char *text, gboolean with_notes)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(SxCsv) table = sx_csv_parse(text, &error);
    sx_source_error_add_place(&error, "csv", text);
    if (!table)
        return g_strdup(error->message);

    GString *result = g_string_new(NULL);
    for (guint i = 0; i < table->n_columns; i++) {
        g_string_append_printf(result, "%s%s:", i > 0 ? " | " : "",
                               table->columns[i].is_index ? "#" : table->columns[i].name);
        for (guint row = 0; row < table->n_rows; row++)
            g_string_append_printf(result, " %s",
                                   sx_number_format(table->columns[i].values[row]).text);
    }
    for (guint i = 0; with_notes && i < table->notes->len; i++)
        g_string_append_printf(result, " / %s", (char *)table->notes->pdata[i]);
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
        g_autofree char *table = describe(texts[i], FALSE);
        g_assert_cmpstr(table, ==, "Year: 1900 1901 | Hare: 1200.5 nan | Lynx: 4 -6.125");
    }
}

static void
check_tables(const char *const cases[][2], gsize count)
{
    for (gsize i = 0; i < count; i++) {
        g_autofree char *table = describe(cases[i][0], TRUE);
        if (!g_str_equal(table, cases[i][1]))
            g_test_fail_printf("%s\nWanted %s\ngot    %s", cases[i][0], cases[i][1], table);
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
    check_tables(cases, G_N_ELEMENTS(cases));

    g_autoptr(SxCsv) titled = sx_csv_parse("Pelts\nx,y\n1,2", NULL);
    g_assert_cmpstr(titled->title, ==, "Pelts");
}

static void
test_row_names(void)
{
    static const char *const cases[][2] = {
        /* R: write.table, the same without quotes, write.csv and write.csv2. */
        {"\"t\" \"x\"\n\"1\" 0 1.5\n\"4\" 10 NA\n", "#: 1 4 | t: 0 10 | x: 1.5 nan"},
        {"t\tx\n1\t0\t1.5\n2\t10\tNA\n", "#: 1 2 | t: 0 10 | x: 1.5 nan"},
        {"\"\",\"t\",\"x\"\n\"1\",0,1e-05\n\"2\",10,NA\n", "#: 1 2 | t: 0 10 | x: 1e-5 nan"},
        {"\"\";\"t\";\"x\"\n\"1\";0;1,125\n\"2\";10;1,5e-05\n",
         "#: 1 2 | t: 0 10 | x: 1.125 1.5e-5"},
        {"\"d\" \"x\"\n\"1\" 2020-01-05 00:00:00 3\n\"2\" 2020-01-05 12:00:00 4\n",
         "#: 1 2 | d: 0 0.5 | x: 3 4"},
        {"\"t\" \"x\"\n\"a \\\"b\\\" c\" 0 3\n",
         "t: 0 | x: 3 / “Column 1” is left out: “a \"b\" c” is not a number or a date."},
        {"t\tx\tsky\n1\t0\t3\tdry\n",
         "#: 1 | t: 0 | x: 3 / “sky” is left out: “dry” is not a number or a date."},
        /* pandas. */
        {",x\n0,3\n1,4\n", "#: 0 1 | x: 3 4"},
        {",t,x\n0,0.0,3\n1,0.5,\n", "#: 0 1 | t: 0 0.5 | x: 3 nan"},
        {",0,1\n0,0.0,3\n1,0.5,4\n", "#: 0 1 | 0: 0 0.5 | 1: 3 4"},
        /* The header is whole. */
        {"t,x\n1,3,\n2,4,\n", "t: 1 2 | x: 3 4"},
        {"t,x,\n1,3,5\n2,4,6\n", "t: 1 2 | x: 3 4 | : 5 6"},
    };
    check_tables(cases, G_N_ELEMENTS(cases));
}

static void
test_times(void)
{
    static const struct {
        const char *first;
        const char *second;
        double days;
    } cases[] = {
        {"2020-01-05T00:00:00.000Z", "2020-01-05T00:00:00.250Z", 0.25 / 86400},
        {"2020-01-05 00:00:00+00:00", "2020-01-05 13:00:00+01:00", 0.5},
        {"2020-01-05 00:00:00 UTC", "2020-01-05 02:30:00 -0330", 0.25},
        {"1/13/2020 12:00 AM", "1/13/20 06:00:00 PM", 0.75},
        {"5 Jan 2020 06:00", "6 Jan 2020 12:00", 1.25},
        {"2020-01", "2020-03", 60},
        {"12/2019", "01/2020", 31},
        {"Dec-99", "Feb-00", 62},
        {"2020Q1", "2020 Q3", 182},
        {"2020-W53", "2021-W01", 7},
        {"2020-12-28", "2021-W01", 7},
        {"2019-12-30/2020-01-05", "2020-01-06/2020-01-12", 7},
        {"0 days 06:00:00", "2 days", 1.75},
        {"06:00", "36:00:00", 1.25},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text =
            g_strdup_printf("d,x,y\n%s,1,2\n%s,3,4\n", cases[i].first, cases[i].second);
        g_autoptr(SxCsv) table = sx_csv_parse(text, NULL);

        if (!table || table->n_columns != 3 || table->columns[0].values[1] != cases[i].days)
            g_test_fail_printf("%s is not %g days after %s", cases[i].second, cases[i].days,
                               cases[i].first);
    }
}

static void
test_nothing_vanishes(void)
{
    static const char *const cases[][2] = {
        {"t,x\n１,２．５\n", "t: 1 | x: 2.5"},
        {"t x\n1.0D+00 -2.5d-1\n", "t: 1 | x: -0.25"},
        {"t,x\n1,#DIV/0!\n2,Err:502\n3,<NA>\n4,5\n", "t: 1 2 3 4 | x: nan nan nan 5"},
        {"t,x\n1,Inf\n2,-inf\n3,5\n",
         "t: 1 2 3 | x: nan nan 5 / “x” has 2 infinite values, which count as missing."},
        {"t,x,y\n1,2,NA\n", "t: 1 | x: 2 / “y” is left out: it has no finite value."},
        {"t,x,y\n1,2\n", "t: 1 | x: 2 / “y” is left out: it has no finite value."},
        {"d,x,y\n5-Jan,1,2\n", "x: 1 | y: 2 / “d” is left out: “5-Jan” is not a number or a date."},
    };
    check_tables(cases, G_N_ELEMENTS(cases));
}

static void
test_refusals(void)
{
    static const char *const cases[][3] = {
        {"", "csv:1:1:", "no table"},
        {"d,x\n5-Jan,1", "csv:2:1:", "not a number or a date"},
        {"t,x\n5,1,2\n7,3,4", "csv:1:1:", "one cell fewer"},
        {"t,x\n1,3,dry\n2,4,wet", "csv:1:1:", "one cell fewer"},
        {"t\tx\n1\t1,234\n2\t2,500", "csv:2:3:", "thousands"},
        {"t;x\n1;1.234\n2;7", "csv:2:3:", "thousands"},
        {"t;x\n1;1.5\n2;2,5", "csv:3:3:", "another way"},
        {"t,x\n01/02/2020,1\n01/03/2020,2", "csv:2:1:", "day or the month"},
        {"t,x\n1,2\n2,about 3\n3,4", "csv:3:3:", "not a number"},
        {"t,x\n1,2\n2,3\nLater,5", "csv:4:1:", "not a number"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *message = describe(cases[i][0], TRUE);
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
    g_test_add_func("/csv/row-names", test_row_names);
    g_test_add_func("/csv/times", test_times);
    g_test_add_func("/csv/nothing-vanishes", test_nothing_vanishes);
    g_test_add_func("/csv/refusals", test_refusals);
    return g_test_run();
}
