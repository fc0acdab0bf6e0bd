#include "io/export/returns-table.h"

#include "io/export/table.h"

char *
sx_returns_table_format(const SxReturns *returns)
{
    const SxModel *model = sx_system_get_model(returns->system);
    GString *table = g_string_new("orbit,t");

    for (guint i = 0; i < returns->n_coordinates; i++)
        g_string_append_printf(table, ",%s", sx_model_coordinate_name(model, i));
    g_string_append_c(table, '\n');
    for (guint orbit = 0; orbit < returns->orbits->len; orbit++) {
        for (guint k = 0; k < sx_returns_count(returns, orbit); k++) {
            const double *row = sx_returns_get(returns, orbit, k);

            g_string_append_printf(table, "%u", orbit + 1);
            sx_table_append_number(table, model->start_time + row[0]);
            for (guint i = 0; i < returns->n_coordinates; i++)
                sx_table_append_number(table, row[1 + i]);
            g_string_append_c(table, '\n');
        }
    }
    return g_string_free(table, FALSE);
}
