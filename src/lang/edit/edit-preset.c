/* The edits that apply a preset and take it back. */
#include "lang/edit/edit.h"

#include "lang/edit/rewrite.h"

/* The kinds of statement that a preset replaces whole. Those from `series` on only choose what is
 * shown, so they are restored only if a preset may have changed them. */
static const SxSiteKind settings[] = {
    SX_SITE_VIEW,    SX_SITE_CAMERA, SX_SITE_ORBIT,   SX_SITE_TIME,      SX_SITE_METHOD,
    SX_SITE_MOMENT,  SX_SITE_SLICE,  SX_SITE_SECTION, SX_SITE_SERIES,    SX_SITE_DIAGRAM,
    SX_SITE_REGIMES, SX_SITE_SHOW,   SX_SITE_HIDE,    SX_SITE_TRANSIENT, SX_SITE_RETURNS,
    SX_SITE_LIMITS,  SX_SITE_SCALES, SX_SITE_GRAPH,   SX_SITE_STYLE,     SX_SITE_NOTE,
};

static GStrv
copy_statements(const SxDocument *source, int preset, SxSiteKind kind)
{
    GPtrArray *lines = g_ptr_array_new();
    for (const SxSite *site = NULL; (site = sx_next_site(source, preset, kind, site));)
        g_ptr_array_add(lines, sx_write_site(source, site));
    g_ptr_array_add(lines, NULL);
    return (GStrv)g_ptr_array_free(lines, FALSE);
}

/* As it was typed, unless that may have been in terms of an index. */
static char *
write_value(const SxDocument *document, const SxValueSite *site)
{
    if (sx_document_get_outline(document)->has_families)
        return g_strdup(sx_number_format(site->value).text);
    return sx_span_flatten(document->text, site->span);
}

void
sx_rewrite_settings(SxPatch *patch, const SxDocument *document, int preset, gboolean whole)
{
    /* Of two values for one parameter, the later holds. */
    g_autofree const SxValueSite **values =
        g_new0(const SxValueSite *, document->model.n_parameters);
    for (const SxSite *site = NULL;
         (site = sx_next_site(document, preset, SX_SITE_VALUES, site));) {
        for (guint i = 0; i < site->n_values; i++)
            values[site->values[i].index] = &site->values[i];
    }

    for (guint i = 0; i < document->model.n_parameters; i++) {
        g_autofree char *text = values[i] ? write_value(document, values[i]) : NULL;
        if (text)
            sx_rewrite_parameter(patch, document, i, values[i]->value, text);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(settings); i++) {
        g_auto(GStrv) lines = copy_statements(document, preset, settings[i]);
        if (*lines || whole)
            sx_rewrite_kind(patch, document, settings[i], lines);
    }
}

char *
sx_rewrite_variant(const SxDocument *document, int preset)
{
    SxPatch *patch = sx_patch_new(document->text);
    sx_rewrite_settings(patch, document, preset, FALSE);
    return sx_patch_finish(patch);
}

char *
sx_write_settings(const SxDocument *document)
{
    GString *parts = g_string_new(NULL);

    for (guint i = 0; i < document->model.n_parameters; i++)
        g_string_append_printf(parts, "%s%s = %s", i > 0 ? ", " : "",
                               document->model.parameters[i].name,
                               sx_number_format(document->model.parameters[i].value).text);
    for (gsize i = 0; i < G_N_ELEMENTS(settings); i++) {
        g_auto(GStrv) lines = copy_statements(document, SX_NO_PRESET, settings[i]);

        for (char **line = lines; *line; line++)
            g_string_append_printf(parts, "%s%s", parts->len > 0 ? SX_PART_SEPARATOR : "", *line);
    }
    return g_string_free(parts, FALSE);
}

char *
sx_edit_apply_preset(const SxDocument *document, guint preset)
{
    g_return_val_if_fail(preset < document->n_presets, NULL);
    return sx_rewrite_variant(document, (int)preset);
}

static SxPatch *
restore_parameters(const SxDocument *document, const SxDocument *original, gboolean as_typed)
{
    SxPatch *patch = sx_patch_new(document->text);
    for (guint i = 0; i < original->model.n_parameters; i++) {
        int parameter = sx_document_find_parameter(document, original->model.parameters[i].name);
        if (parameter < 0)
            continue;

        double value = original->model.parameters[i].value;
        g_autofree char *typed =
            sx_span_flatten(original->text, sx_document_get_outline(original)->parameters[i].value);
        sx_rewrite_parameter(patch, document, parameter, value,
                             as_typed ? typed : sx_number_format(value).text);
    }
    return patch;
}

static void
restore_view(SxPatch *patch, const SxDocument *document, const SxDocument *original)
{
    SxViewAxis axes[G_N_ELEMENTS(original->portrait->view)];
    guint n_axes = sx_next_site(original, SX_NO_PRESET, SX_SITE_VIEW, NULL)
                       ? original->portrait->n_view_axes
                       : 0;
    if (n_axes == 1 && document->model.n_variables > 1)
        return;

    for (guint i = 0; i < n_axes; i++) {
        const char *name =
            sx_model_coordinate_name(&original->model, original->portrait->view[i].coordinate);
        int coordinate = sx_document_find_coordinate(document, name);
        if (coordinate < 0)
            return;
        axes[i] = original->portrait->view[i];
        axes[i].coordinate = coordinate;
    }

    g_autofree char *line = sx_write_view(&document->model, axes, n_axes);
    sx_rewrite_kind(patch, document, SX_SITE_VIEW, (char *[]){line, NULL});
}

static void
restore_orbits(SxPatch *patch, const SxDocument *document, const SxDocument *original)
{
    g_autofree double *states =
        g_new0(double, original->study.n_starts * document->model.n_variables);
    gboolean shares_variables = FALSE;
    for (guint i = 0; i < document->model.n_variables; i++) {
        int source = sx_document_find_coordinate(original, document->model.variables[i].name);
        if (source < 0 || source >= (int)original->model.n_variables)
            continue;
        shares_variables = TRUE;
        for (guint orbit = 0; orbit < original->study.n_starts; orbit++)
            states[orbit * document->model.n_variables + i] =
                original->study.starts[orbit].state[source];
    }
    if (!shares_variables)
        return;

    g_auto(GStrv) lines = g_new0(char *, original->study.n_starts + 1);
    for (guint orbit = 0; orbit < original->study.n_starts; orbit++)
        lines[orbit] =
            sx_write_start(&document->model, &states[orbit * document->model.n_variables]);
    sx_rewrite_kind(patch, document, SX_SITE_ORBIT, lines);
}

static gboolean
is_in_a_preset(const SxDocument *document, SxSiteKind kind)
{
    const SxOutline *outline = sx_document_get_outline(document);
    for (guint i = 0; i < outline->n_sites; i++) {
        if (outline->sites[i].kind == kind && outline->sites[i].preset != SX_NO_PRESET &&
            outline->sites[i].preset < SX_MAX_PRESETS)
            return TRUE;
    }
    return FALSE;
}

static char *
restore_as_typed(const SxDocument *document, const SxDocument *original)
{
    SxPatch *patch = restore_parameters(document, original, TRUE);
    for (gsize i = 0; i < G_N_ELEMENTS(settings); i++) {
        if (settings[i] >= SX_SITE_SERIES && !is_in_a_preset(original, settings[i]))
            continue;
        g_auto(GStrv) lines = copy_statements(original, SX_NO_PRESET, settings[i]);
        sx_rewrite_kind(patch, document, settings[i], lines);
    }
    return sx_patch_finish(patch);
}

/* For when the original's statements use names that have gone since. */
static char *
restore_as_numbers(const SxDocument *document, const SxDocument *original)
{
    g_autofree char *time =
        original->study.has_time ? sx_write_number("time", original->study.time) : NULL;
    g_autofree char *camera = sx_next_site(original, SX_NO_PRESET, SX_SITE_CAMERA, NULL)
                                  ? sx_write_camera(original->portrait->camera)
                                  : NULL;
    g_autofree char *method = sx_write_method(original->study.method);

    SxPatch *patch = restore_parameters(document, original, FALSE);
    restore_view(patch, document, original);
    sx_rewrite_kind(patch, document, SX_SITE_CAMERA, (char *[]){camera, NULL});
    restore_orbits(patch, document, original);
    sx_rewrite_kind(patch, document, SX_SITE_TIME, (char *[]){time, NULL});
    sx_rewrite_kind(patch, document, SX_SITE_METHOD, (char *[]){method, NULL});
    return sx_patch_finish(patch);
}

char *
sx_edit_restore_settings(const SxDocument *document, const SxDocument *original)
{
    g_autofree char *text = restore_as_typed(document, original);
    g_autoptr(SxDocument) restored = sx_document_parse(text, NULL);
    return restored ? g_steal_pointer(&text) : restore_as_numbers(document, original);
}
