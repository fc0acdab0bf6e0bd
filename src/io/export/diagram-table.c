#include "io/export/diagram-table.h"

#include "base/number.h"
#include "io/export/table.h"

#include <math.h>

static void
append_header(GString *table, const SxDiagram *diagram)
{
    const SxModel *model = sx_system_get_model(diagram->system);

    g_string_append_printf(table, "branch,kind,stability,point,%s,period",
                           model->parameters[diagram->sweep.parameter].name);
    for (guint i = 0; i < model->n_variables + model->n_quantities; i++) {
        const char *name = sx_model_coordinate_name(model, i);

        g_string_append_printf(table, ",%s_min,%s_max", name, name);
    }
    g_string_append_c(table, '\n');
}

static void
append_points(GString *table, const SxDiagram *diagram, const SxSolution *sample)
{
    const char *separator = "";

    for (guint k = 0; k < diagram->points->len; k++) {
        const SxBifurcation *point = sx_diagram_point(diagram, k);

        if (point->solution != sample)
            continue;
        g_string_append_printf(table, "%s%s", separator, sx_bifurcation_type_name(point->type));
        separator = " ";
    }
}

char *
sx_diagram_table_format(const SxDiagram *diagram)
{
    GString *table = g_string_new(NULL);

    append_header(table, diagram);
    for (guint b = 0; b < diagram->branches->len; b++) {
        const SxBranch *branch = diagram->branches->pdata[b];

        for (guint k = 0; k < branch->samples->len; k++) {
            const SxSolution *sample = sx_branch_sample(branch, k);

            g_string_append_printf(table, "%u,%s,%s,", b + 1,
                                   branch->of_cycles ? "cycle" : "equilibrium",
                                   sx_stability_name(sample->stability));
            append_points(table, diagram, sample);
            sx_table_append_number(table, sample->value);
            sx_table_append_number(table, branch->of_cycles ? sample->period : NAN);
            for (guint i = 0; i < sample->n_coordinates; i++) {
                sx_table_append_number(table, sample->extents[i].min);
                sx_table_append_number(table, sample->extents[i].max);
            }
            g_string_append_c(table, '\n');
        }
    }
    return g_string_free(table, FALSE);
}

char *
sx_orbit_diagram_table_format(const SxOrbitDiagram *diagram)
{
    const SxModel *model = sx_system_get_model(diagram->system);
    GString *table = g_string_new(NULL);

    g_string_printf(table, "%s,%s\n", model->parameters[diagram->view.sweep.parameter].name,
                    sx_model_coordinate_name(model, diagram->view.coordinate));
    for (guint run = 0; run < diagram->size.n_columns * diagram->size.n_starts; run++) {
        SxNumberText value =
            sx_number_format(sx_orbit_diagram_value(diagram, run / diagram->size.n_starts));

        for (guint k = 0; k < sx_orbit_diagram_count(diagram, run); k++) {
            double height = sx_orbit_diagram_height(diagram, run, k);

            if (k > 0 && height == sx_orbit_diagram_height(diagram, run, 0))
                break;
            g_string_append(table, value.text);
            sx_table_append_number(table, sx_number_round(height, fabs(height) * FLT_EPSILON));
            g_string_append_c(table, '\n');
        }
    }
    return g_string_free(table, FALSE);
}

char *
sx_exponent_table_format(const SxOrbitDiagram *diagram)
{
    const SxSweep *sweep = &diagram->view.sweep;
    GString *table =
        g_string_new(sx_system_get_model(diagram->system)->parameters[sweep->parameter].name);

    g_string_append(table, ",lyapunov\n");
    for (guint k = 0; k < diagram->size.n_exponents; k++) {
        g_string_append(
            table,
            sx_number_format(sx_sweep_value(sweep, (k + 0.5) / diagram->size.n_exponents)).text);
        sx_table_append_number(table, diagram->exponents[k]);
        g_string_append_c(table, '\n');
    }
    return g_string_free(table, FALSE);
}
