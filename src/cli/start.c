#include "cli/start.h"

#include "cli/usage.h"
#include "model/past.h"

#include <glib/gi18n.h>

/* Marks the variables that have been given a value. */
static const SxExpr given = {SX_EXPR_NUMBER};

static gboolean
assign(const char *text, const SxModel *model, SxStart *start, GError **error)
{
    g_autoptr(GArray) assignments = sx_usage_read_assignments("--from", text, error);
    g_autoptr(GPtrArray) names = g_ptr_array_new();

    if (!assignments)
        return FALSE;
    for (guint i = 0; i < model->n_variables; i++)
        g_ptr_array_add(names, (gpointer)model->variables[i].name);

    for (guint i = 0; i < assignments->len; i++) {
        const SxNamedValue *assignment = &g_array_index(assignments, SxNamedValue, i);
        guint variable = 0;

        if (!g_ptr_array_find_with_equal_func(names, assignment->name, g_str_equal, &variable)) {
            g_autofree char *hint = sx_usage_hint(assignment->name, names);

            return sx_usage_fail(error, _("--from: there is no variable “%s”; %s"),
                                 assignment->name, hint);
        }
        start->state[variable] = assignment->value;
        start->formulas[variable] = &given;
    }
    return TRUE;
}

double *
sx_start_read(GStrv from, const SxDocument *document, GError **error)
{
    if (!from && document->study.n_starts > 0)
        return g_memdup2(document->study.starts[0].state,
                         document->model.n_variables * sizeof(double));
    if (!from) {
        sx_usage_fail(error,
                      _("the document has no orbit; add an “orbit” line, or give a start such as "
                        "--from %s=1"),
                      document->model.variables[0].name);
        return NULL;
    }

    g_autofree double *state = g_new0(double, document->model.n_variables);
    g_autofree const SxExpr **formulas = g_new0(const SxExpr *, document->model.n_variables);
    SxStart start = {state, formulas};
    for (guint i = 0; from[i]; i++)
        if (!assign(from[i], &document->model, &start, error))
            return NULL;
    sx_start_complete(&start, &document->model);
    return g_steal_pointer(&state);
}
