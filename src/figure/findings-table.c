#include "figure/findings-table.h"

#include "analysis/cycles/cycle.h"
#include "analysis/theory/centre-manifold.h"
#include "analysis/theory/jacobian.h"
#include "figure/math/latex.h"
#include "io/export/table.h"

#include <glib/gi18n.h>

#define DIGITS 4
#define MAX_PRINTED_VALUES 6 /* of a spectrum */

static guint
count_rows(const GPtrArray *list)
{
    return list ? list->len : 0;
}

static guint
count_variables(const SxModel *model)
{
    return model->n_variables - model->n_delayed;
}

static void
append_spectrum(GString *table, const double complex *values, guint count, guint room)
{
    for (guint k = 0; k < room; k++) {
        sx_table_append_number(table, k < count ? creal(values[k]) : NAN);
        sx_table_append_number(table, k < count ? cimag(values[k]) : NAN);
    }
    g_string_append_c(table, '\n');
}

static void
append_equilibrium(GString *table, SxSystem *system, const SxEquilibrium *equilibrium)
{
    const SxModel *model = sx_system_get_model(system);
    SxLocalType local = sx_local_type_find(system, equilibrium);
    SxInvariants invariants = sx_jacobian_get_invariants(model, equilibrium);
    const char *kind = sx_degenerate_kind_name(local.kind);

    g_string_append_printf(table, "equilibrium,%s,%s", sx_equilibrium_type_name(equilibrium->type),
                           kind ? kind : "");
    for (guint i = 0; i < count_variables(model); i++) {
        sx_table_append_number(table, equilibrium->state[i]);
        g_string_append(table, ",,");
    }
    g_string_append_c(table, ',');
    sx_table_append_number(table, local.index);
    sx_table_append_number(table, invariants.trace);
    sx_table_append_number(table, invariants.determinant);
}

static void
append_cycle(GString *table, const SxModel *model, const SxCycle *cycle)
{
    const SxSummary *turn = sx_orbit_get_summary(cycle->orbit);

    g_string_append_printf(table, "cycle,%s,", cycle->stable ? "stable" : "unstable");
    for (guint i = 0; i < count_variables(model); i++) {
        sx_table_append_number(table, turn->variables[i].final);
        sx_table_append_number(table, turn->variables[i].min);
        sx_table_append_number(table, turn->variables[i].max);
    }
    sx_table_append_number(table, cycle->period);
    g_string_append(table, ",,,");
}

char *
sx_findings_table_format_csv(SxSystem *system, const GPtrArray *equilibria, const GPtrArray *cycles)
{
    const SxModel *model = sx_system_get_model(system);
    GString *table = g_string_new("object,type,kind");
    guint room = 0;

    for (guint k = 0; k < count_rows(equilibria); k++)
        room = MAX(room, ((SxEquilibrium *)equilibria->pdata[k])->n_eigenvalues);
    for (guint k = 0; k < count_rows(cycles); k++)
        room = MAX(room, ((SxCycle *)cycles->pdata[k])->n_multipliers);
    for (guint i = 0; i < count_variables(model); i++) {
        const char *name = model->variables[i].name;

        g_string_append_printf(table, ",%s,%s_min,%s_max", name, name, name);
    }
    g_string_append(table, ",period,index,trace,determinant");
    for (guint k = 1; k <= room; k++)
        g_string_append_printf(table, ",re%u,im%u", k, k);
    g_string_append_c(table, '\n');

    for (guint k = 0; k < count_rows(equilibria); k++) {
        const SxEquilibrium *equilibrium = equilibria->pdata[k];

        append_equilibrium(table, system, equilibrium);
        append_spectrum(table, equilibrium->eigenvalues, equilibrium->n_eigenvalues, room);
    }
    for (guint k = 0; k < count_rows(cycles); k++) {
        const SxCycle *cycle = cycles->pdata[k];

        append_cycle(table, model, cycle);
        append_spectrum(table, cycle->multipliers,
                        sx_model_has_delays(model) ? 0 : cycle->n_multipliers, room);
    }
    return g_string_free(table, FALSE);
}

/* A conjugate pair is written once. */
static void
print_spectrum(GString *latex, const double complex *values, guint count)
{
    g_string_append(latex, " & ");
    for (guint k = 0; k < MIN(count, MAX_PRINTED_VALUES); k++) {
        gboolean pair = cimag(values[k]) != 0 && k + 1 < count && values[k + 1] == conj(values[k]);

        g_string_append(latex, k > 0 ? ", $" : "$");
        sx_latex_add_complex(latex, values[k], pair, DIGITS);
        g_string_append_c(latex, '$');
        k += pair;
    }
    g_string_append(latex, count > MAX_PRINTED_VALUES ? ", \\dots \\\\\n" : " \\\\\n");
}

static void
print_equilibrium(GString *latex, SxSystem *system, const SxEquilibrium *equilibrium, guint number)
{
    g_string_append_printf(
        latex, "  $E_{%u}$ & %s", number,
        sx_degenerate_kind_title(sx_local_type_find(system, equilibrium).kind, equilibrium));
    for (guint i = 0; i < count_variables(sx_system_get_model(system)); i++) {
        g_string_append(latex, " & $");
        sx_latex_add_number(latex, equilibrium->state[i], DIGITS);
        g_string_append_c(latex, '$');
    }
    print_spectrum(latex, equilibrium->eigenvalues, equilibrium->n_eigenvalues);
}

static void
print_cycle(GString *latex, const SxModel *model, const SxCycle *cycle, guint number)
{
    const SxSummary *turn = sx_orbit_get_summary(cycle->orbit);

    g_string_append_printf(latex, "  $\\Gamma_{%u}$ & %s, $T = ", number,
                           cycle->stable ? _("Stable cycle") : _("Unstable cycle"));
    sx_latex_add_number(latex, cycle->period, DIGITS);
    g_string_append_c(latex, '$');
    for (guint i = 0; i < count_variables(model); i++) {
        g_string_append(latex, " & $[");
        sx_latex_add_number(latex, turn->variables[i].min, DIGITS);
        g_string_append(latex, ", ");
        sx_latex_add_number(latex, turn->variables[i].max, DIGITS);
        g_string_append(latex, "]$");
    }
    print_spectrum(latex, cycle->multipliers,
                   sx_model_has_delays(model) ? 0 : cycle->n_multipliers);
}

char *
sx_findings_table_format_latex(SxSystem *system, const GPtrArray *equilibria,
                               const GPtrArray *cycles)
{
    const SxModel *model = sx_system_get_model(system);
    g_autofree char *columns = g_strnfill(count_variables(model), 'c');
    GString *latex = g_string_new(NULL);

    g_string_printf(latex, "\\begin{tabular}{ll%sl}\n  \\hline\n  & %s", columns, _("Type"));
    for (guint i = 0; i < count_variables(model); i++) {
        g_string_append(latex, " & $");
        sx_latex_add_name(latex, model->variables[i].name);
        g_string_append_c(latex, '$');
    }
    g_string_append_printf(latex, " & %s \\\\\n  \\hline\n",
                           model->is_map || count_rows(equilibria) == 0 ? _("Multipliers")
                           : count_rows(cycles) > 0 ? _("Eigenvalues or multipliers")
                                                    : _("Eigenvalues"));
    for (guint k = 0; k < count_rows(equilibria); k++)
        print_equilibrium(latex, system, equilibria->pdata[k], k + 1);
    for (guint k = 0; k < count_rows(cycles); k++)
        print_cycle(latex, model, cycles->pdata[k], k + 1);
    return g_string_free(g_string_append(latex, "  \\hline\n\\end{tabular}\n"), FALSE);
}
