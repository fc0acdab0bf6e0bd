#include "io/export/locus-table.h"

#include "base/number.h"

static void
append_row(GString *table, const SxBifurcationSet *set, guint curve, const SxLocusSample *sample)
{
    const SxLocus *locus = set->loci->pdata[curve];
    const char *separator = "";

    g_string_append_printf(
        table, "%u,%s,%s,%s,", curve + 1, sx_bifurcation_type_name(locus->type),
        sample->attracting ? "true" : "false",
        locus->type == SX_BIFURCATION_HOPF ? sx_criticality_name(sample->criticality) : "");
    for (guint k = 0; k < set->codim2_points->len; k++) {
        const SxCodim2Point *codim2 = sx_bifurcation_set_point(set, k);

        if (codim2->sample != sample)
            continue;
        g_string_append_printf(table, "%s%s", separator, sx_codim2_type_name(codim2->type));
        separator = " ";
    }
    for (guint k = 0; k < G_N_ELEMENTS(sample->values); k++)
        g_string_append_printf(table, ",%s", sx_number_format(sample->values[k]).text);
    for (guint i = 0; i < sx_system_get_dimension(set->system); i++)
        g_string_append_printf(table, ",%s", sx_number_format(sample->state[i]).text);
    if (locus->type == SX_BIFURCATION_HOMOCLINIC)
        g_string_append_printf(table, ",%s,\n", sx_loop_name(sample->loop));
    else
        g_string_append_printf(table, ",,%s\n",
                               sample->period > 0 ? sx_number_format(sample->period).text : "");
}

char *
sx_locus_table_format(const SxBifurcationSet *set)
{
    const SxModel *model = sx_system_get_model(set->system);
    GString *table = g_string_new("curve,type,attracting,criticality,point");

    for (guint k = 0; k < G_N_ELEMENTS(set->sweeps); k++)
        g_string_append_printf(table, ",%s", model->parameters[set->sweeps[k].parameter].name);
    for (guint i = 0; i < model->n_variables; i++)
        g_string_append_printf(table, ",%s", model->variables[i].name);
    g_string_append(table, ",kind,period\n");
    for (guint curve = 0; curve < set->loci->len; curve++) {
        const SxLocus *locus = set->loci->pdata[curve];

        for (guint k = 0; k < locus->samples->len; k++)
            append_row(table, set, curve, sx_locus_sample(locus, k));
    }
    return g_string_free(table, FALSE);
}
