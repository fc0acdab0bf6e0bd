#include "lang/edit/rewrite.h"

#include "model/past.h"

#include <string.h>

const SxSite *
sx_next_site(const SxDocument *document, int preset, SxSiteKind kind, const SxSite *previous)
{
    const SxOutline *outline = sx_document_get_outline(document);
    for (gsize i = previous ? previous - outline->sites + 1 : 0; i < outline->n_sites; i++) {
        if (outline->sites[i].kind == kind && outline->sites[i].preset == preset)
            return &outline->sites[i];
    }
    return NULL;
}

const SxSite *
sx_find_site(const SxDocument *document, SxSiteKind kind, guint index)
{
    const SxSite *site = NULL;
    for (guint i = 0; i <= index; i++)
        site = sx_next_site(document, SX_NO_PRESET, kind, site);
    g_assert(site);
    return site;
}

/* New statements go below the last of their kind, else in the order of SxSiteKind among the other
 * settings, else at the end. */
void
sx_rewrite_add_lines(SxPatch *patch, const SxDocument *document, SxSiteKind kind, const char *lines)
{
    const SxOutline *outline = sx_document_get_outline(document);
    const SxSite *before = NULL;
    const SxSite *after = NULL;

    for (guint i = 0; i < outline->n_sites; i++) {
        const SxSite *site = &outline->sites[i];
        if (site->preset != SX_NO_PRESET || site->kind == SX_SITE_VERSION)
            continue;
        if (site->kind <= kind && (!before || site->kind >= before->kind))
            before = site;
        if (site->kind > kind && !after)
            after = site;
    }

    if (before)
        sx_patch_add_below(patch, before->span.end, lines);
    else if (after)
        sx_patch_add_above(patch, after->span.start, lines);
    else
        sx_patch_add_below(patch, (guint)strlen(document->text), lines);
}

char *
sx_write_site(const SxDocument *document, const SxSite *site)
{
    if (site->n_pieces == 0)
        return sx_span_flatten(document->text, site->span);

    GString *line = g_string_new("orbit");
    for (const SxValueSite *value = site->values; value < site->values + site->n_values; value++) {
        g_autofree char *typed = sx_span_flatten(document->text, value->span);
        gboolean stands_alone =
            !sx_document_get_outline(document)->has_families && !strchr(typed, '\\');

        g_string_append_printf(line, "%s %s = %s", value > site->values ? "," : "",
                               document->model.variables[value->index].name,
                               stands_alone ? typed : sx_number_format(value->value).text);
    }
    return g_string_free(line, FALSE);
}

void
sx_rewrite_site(SxPatch *patch, const SxSite *site, const char *line)
{
    for (guint i = 0; i < site->n_pieces; i++)
        sx_patch_remove_piece(patch, site->pieces[i]);
    if (line && site->n_pieces > 0)
        sx_patch_add_below(patch, site->span.end, line);
    else if (line)
        sx_patch_replace(patch, site->span, line);
    else if (site->n_pieces == 0)
        sx_patch_remove_statement(patch, site->span);
}

void
sx_rewrite_kind(SxPatch *patch, const SxDocument *document, SxSiteKind kind, char *const *lines)
{
    for (const SxSite *site = NULL; (site = sx_next_site(document, SX_NO_PRESET, kind, site));) {
        g_autofree char *present = sx_write_site(document, site);

        if (g_strcmp0(present, *lines) != 0)
            sx_rewrite_site(patch, site, *lines);
        lines += *lines != NULL;
    }

    if (*lines) {
        g_autofree char *rest = g_strjoinv("\n", (char **)lines);
        sx_rewrite_add_lines(patch, document, kind, rest);
    }
}

char *
sx_rewrite_only(const SxDocument *document, SxSiteKind kind, char *line)
{
    SxPatch *patch = sx_patch_new(document->text);
    sx_rewrite_kind(patch, document, kind, (char *[]){line, NULL});
    g_free(line);
    return sx_patch_finish(patch);
}

char *
sx_rewrite_append(const SxDocument *document, SxSiteKind kind, const char *lines)
{
    SxPatch *patch = sx_patch_new(document->text);
    sx_rewrite_add_lines(patch, document, kind, lines);
    return sx_patch_finish(patch);
}

char *
sx_rewrite_replace(const SxDocument *document, SxSiteKind kind, guint index, const char *lines)
{
    SxPatch *patch = sx_patch_new(document->text);
    sx_rewrite_site(patch, sx_find_site(document, kind, index), lines);
    return sx_patch_finish(patch);
}

char *
sx_rewrite_remove(const SxDocument *document, SxSiteKind kind, guint index)
{
    SxPatch *patch = sx_patch_new(document->text);
    sx_rewrite_site(patch, sx_find_site(document, kind, index), NULL);
    return sx_patch_finish(patch);
}

void
sx_rewrite_parameter(SxPatch *patch, const SxDocument *document, guint parameter, double value,
                     const char *text)
{
    if (value != document->model.parameters[parameter].value)
        sx_patch_replace(patch, sx_document_get_outline(document)->parameters[parameter].value,
                         text);
}

void
sx_write_range(GString *line, SxRange range, SxNumberText (*format)(double))
{
    g_string_append_printf(line, " in [%s, %s]", format(range.lo).text, format(range.hi).text);
}

char *
sx_write_start(const SxModel *model, const double *state)
{
    GString *line = g_string_new(NULL);
    for (guint i = 0; i < model->n_variables; i++) {
        if (!model->variables[i].source || !sx_start_may_omit(model, state, i))
            g_string_append_printf(line, "%s %s = %s", i == 0 ? "orbit" : ",",
                                   model->variables[i].name, sx_number_format(state[i]).text);
    }
    return g_string_free(line, FALSE);
}

void
sx_write_text(GString *line, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_string_append_c(line, '"');
    for (const char *at = valid; *at; at++) {
        if (*at == '"' || *at == '\\')
            g_string_append_c(line, '\\');
        g_string_append_c(line, g_ascii_iscntrl(*at) ? ' ' : *at);
    }
    g_string_append_c(line, '"');
}

char *
sx_write_method(SxMethod method)
{
    if (method.scheme == SX_SCHEME_ADAPTIVE)
        return NULL;
    return g_strdup_printf("method %s step %s%s", sx_scheme_name(method.scheme),
                           sx_number_format(method.step).text,
                           method.interpolated ? " interpolated" : "");
}

char *
sx_write_camera(SxCamera camera)
{
    return g_strdup_printf("camera %s, %s", sx_number_format(camera.azimuth).text,
                           sx_number_format(camera.elevation).text);
}

char *
sx_write_number(const char *keyword, double value)
{
    return g_strdup_printf("%s %s", keyword, sx_number_format(value).text);
}

void
sx_write_axis(GString *line, const char *name, const SxViewAxis *axis)
{
    g_string_append_printf(line, " %s", name);
    if (axis->has_range)
        sx_write_range(line, axis->range, axis->log ? sx_number_format_power : sx_number_format);
    g_string_append(line, axis->log ? " log" : "");
}

char *
sx_write_view(const SxModel *model, const SxViewAxis *axes, guint n_axes)
{
    GString *line = g_string_new(NULL);
    for (guint i = 0; i < n_axes; i++) {
        g_string_append(line, i == 0 ? "view" : ",");
        sx_write_axis(line, sx_model_coordinate_name(model, axes[i].coordinate), &axes[i]);
    }
    return g_string_free(line, n_axes == 0);
}
