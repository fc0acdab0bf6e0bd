/* A text is refused with a place, or gives a table that a document can hold. */
#include "target.h"

#include "io/import/data.h"

GStrv
sx_fuzz_seeds(void)
{
    static const char *const seeds[] = {
        "Pelts\n\nYear,\"Hare, all\",Lynx\n,(n),(n)\n1900,\"1,200.5\",4\n1901,NA,-6e-3\n",
        "sep=;\nAnnée;Lièvre\n1900;1 200,5\n1901;12 %\n",
        "date\tcases\n2020-02-28 12:00\t1\n2020-03-01\t2\n",
        "# day x\n13/02/20 1.5\n01/03/20 2\n",
        "\"d\" \"x\"\n\"1\" 2020-01-05 00:00:00.5+01:00 Inf\n\"2\" 2020-W05 1.0D+00\n",
        ",d,x\n0,1 days 02:00:00,3\n1,Jan-20,4\n2,1/13/20 2:30 PM,5\n",
        NULL,
    };
    return g_strdupv((char **)seeds);
}

static void
check_table(const SxCsv *table)
{
    g_assert_cmpuint(table->n_columns, >=, 2);
    g_assert_cmpuint(table->n_rows, >=, 1);

    g_autoptr(SxDocument) model = sx_document_parse("x' = 1\ny' = 1", NULL);
    g_autofree int *roles = sx_data_guess_roles(model, table);
    g_autofree char *text = sx_edit_add_data(model, table->title ? table->title : "", table, roles,
                                             sx_data_guess_origin(&model->model, table, roles));

    g_autoptr(GError) error = NULL;
    g_autoptr(SxDocument) document = sx_document_parse(text, &error);
    if (document)
        g_assert_cmpuint(document->data_sets[0].n_points, ==, table->n_rows);
    else
        g_assert_error(error, SX_SOURCE_ERROR, SX_SOURCE_ERROR_LIMIT);
}

gboolean
sx_fuzz_read(const guint8 *data, gsize size)
{
    g_autofree char *text = sx_fuzz_decode(data, size);
    if (!text)
        return FALSE;

    g_autoptr(GError) error = NULL;
    g_autoptr(SxCsv) table = sx_csv_parse(text, &error);
    if (table)
        check_table(table);
    else
        sx_fuzz_check_error(error, text);
    return table != NULL;
}
