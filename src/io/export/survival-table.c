#include "io/export/survival-table.h"

#include "base/number.h"
#include "io/export/table.h"

SxShare
sx_survival_share(const SxEnsemble *ensemble, guint variable, guint intervals)
{
    SxShare extinct = sx_ensemble_get_extinct(ensemble, variable, intervals);

    return (SxShare){1 - extinct.value, extinct.error, 1 - extinct.high, 1 - extinct.low};
}

double
sx_survival_time(const SxEnsemble *ensemble, guint intervals)
{
    return ensemble->experiment->duration * intervals / SX_SURVIVAL_INTERVALS;
}

char *
sx_survival_table_format(const SxEnsemble *ensemble)
{
    const SxModel *model = sx_system_get_model(ensemble->experiment->system);
    GString *table = g_string_new("t");

    for (guint i = 0; i < ensemble->dimension; i++) {
        const char *name = model->variables[i].name;

        if (ensemble->variables[i].mortal)
            g_string_append_printf(table, ",%s,%s_low,%s_high", name, name, name);
    }
    for (guint k = 0; k <= SX_SURVIVAL_INTERVALS; k++) {
        g_string_append_printf(
            table, "\n%s",
            sx_number_format(model->start_time + sx_survival_time(ensemble, k)).text);
        for (guint i = 0; i < ensemble->dimension; i++) {
            SxShare share = sx_survival_share(ensemble, i, k);

            if (!ensemble->variables[i].mortal)
                continue;
            sx_table_append_number(table, share.value);
            sx_table_append_number(table, share.low);
            sx_table_append_number(table, share.high);
        }
    }
    return g_string_free(g_string_append_c(table, '\n'), FALSE);
}
