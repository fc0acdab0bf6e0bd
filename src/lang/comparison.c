#include "lang/comparison.h"

#include "lang/edit/rewrite.h"
#include "model/evaluate.h"

#include <math.h>

/* The host's start in the overlay's variables. FALSE if the host lacks one of them. */
static gboolean
translate_start(const SxDocument *host, const double *start, const SxDocument *overlay,
                double *state)
{
    for (guint i = 0; i < overlay->model.n_variables; i++) {
        int source = sx_document_find_coordinate(host, overlay->model.variables[i].name);
        if (source < 0)
            return FALSE;
        if (source < (int)host->model.n_variables)
            state[i] = start[source];
        else
            state[i] = sx_expr_evaluate(
                host->model.quantities[source - host->model.n_variables].body, &host->model, start);
        if (!isfinite(state[i]))
            return FALSE;
    }
    return TRUE;
}

static char *
link_overlay(const SxDocument *host, const SxDocument *overlay)
{
    SxPatch *patch = sx_patch_new(overlay->text);
    for (guint i = 0; i < overlay->model.n_parameters; i++) {
        int source = sx_document_find_parameter(host, overlay->model.parameters[i].name);
        double value =
            source < 0 ? overlay->model.parameters[i].value : host->model.parameters[source].value;
        sx_rewrite_parameter(patch, overlay, i, value, sx_number_format(value).text);
    }

    g_autofree double *state = g_new(double, overlay->model.n_variables);
    g_auto(GStrv) orbits = g_new0(char *, host->study.n_starts + 1);
    guint n_orbits = 0;
    for (guint i = 0; i < host->study.n_starts; i++) {
        if (translate_start(host, host->study.starts[i].state, overlay, state))
            orbits[n_orbits++] = sx_write_start(&overlay->model, state);
    }
    if (n_orbits > 0 || host->study.n_starts == 0)
        sx_rewrite_kind(patch, overlay, SX_SITE_ORBIT, orbits);

    g_autofree char *time = sx_write_number("time", host->study.time);
    sx_rewrite_kind(patch, overlay, SX_SITE_TIME, (char *[]){time, NULL});
    return sx_patch_finish(patch);
}

SxDocument *
sx_comparison_load(const SxDocument *document, guint comparison)
{
    g_return_val_if_fail(comparison < document->n_comparisons, NULL);

    const SxComparison *self = &document->comparisons[comparison];
    if (self->ghost) {
        g_autofree char *text = sx_rewrite_variant(document, SX_GHOST_PRESET(comparison));
        return sx_document_parse_overlay(text, NULL);
    }

    g_autoptr(SxDocument) overlay = sx_document_parse_overlay(self->text, NULL);
    if (!overlay || !self->linked)
        return g_steal_pointer(&overlay);
    g_autofree char *text = link_overlay(document, overlay);
    return sx_document_parse_overlay(text, NULL);
}

char *
sx_edit_pin_ghost(const SxDocument *document)
{
    g_autoptr(GString) lines = g_string_new("ghost ");
    for (guint i = 0; i < document->model.n_parameters; i++) {
        const SxParameter *parameter = &document->model.parameters[i];
        g_string_append_printf(lines, "%s = %s%s ", parameter->name,
                               sx_number_format(parameter->value).text,
                               i + 1 < document->model.n_parameters ? "," : ";");
    }

    g_autofree char *time = sx_write_number("time", document->study.time);
    g_autofree char *method = sx_write_method(document->study.method);
    g_string_append_printf(lines, "%s; %s", time, method ? method : "method adaptive");
    for (guint i = 0; i < document->study.n_starts; i++) {
        g_autofree char *orbit = sx_write_start(&document->model, document->study.starts[i].state);
        g_string_append_printf(lines, ";\n    %s", orbit);
    }
    return sx_rewrite_append(document, SX_SITE_COMPARISON, lines->str);
}

char *
sx_edit_add_overlay(const SxDocument *document, const char *label, const SxDocument *other,
                    gboolean linked)
{
    /* Only the statements that its orbits depend on are copied. */
    static const SxSiteKind dropped[] = {SX_SITE_PRESET, SX_SITE_COMPARISON, SX_SITE_PANEL,
                                         SX_SITE_DATA};
    SxPatch *patch = sx_patch_new(other->text);
    for (gsize i = 0; i < G_N_ELEMENTS(dropped); i++)
        sx_rewrite_kind(patch, other, dropped[i], (char *[]){NULL});
    g_autofree char *text = sx_patch_finish(patch);
    g_auto(GStrv) rows = g_strsplit(text, "\n", -1);

    g_autoptr(GString) lines = g_string_new("overlay ");
    const char *separator = linked ? " linked:" : ":";
    sx_write_text(lines, label);
    for (char **row = rows; *row; row++) {
        if (!*g_strchomp(*row))
            continue;
        g_string_append_printf(lines, "%s\n    ", separator);
        sx_write_text(lines, *row);
        separator = ",";
    }
    return sx_rewrite_append(document, SX_SITE_COMPARISON, lines->str);
}

char *
sx_edit_remove_comparison(const SxDocument *document, guint comparison)
{
    g_return_val_if_fail(comparison < document->n_comparisons, NULL);
    return sx_rewrite_remove(document, SX_SITE_COMPARISON, comparison);
}
