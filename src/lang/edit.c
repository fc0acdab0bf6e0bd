#include "lang/edit.h"

#include "lang/number.h"
#include "lang/outline.h"
#include "lang/patch.h"

#include <string.h>

/* The kinds of statement that a preset replaces whole. */
static const SxSiteKind settings[] = {SX_SITE_VIEW, SX_SITE_ORBIT, SX_SITE_TIME, SX_SITE_METHOD};

/* The next such statement after @previous, which is NULL at first. */
static const SxSite *
next_site(const SxDocument *document, int preset, SxSiteKind kind, const SxSite *previous)
{
    const SxOutline *outline = sx_document_get_outline(document);
    for (gsize i = previous ? previous - outline->sites + 1 : 0; i < outline->n_sites; i++) {
        if (outline->sites[i].kind == kind && outline->sites[i].preset == preset)
            return &outline->sites[i];
    }
    return NULL;
}

static const SxSite *
find_orbit(const SxDocument *document, guint orbit)
{
    const SxSite *site = NULL;
    for (guint i = 0; i <= orbit; i++)
        site = next_site(document, SX_NO_PRESET, SX_SITE_ORBIT, site);
    return site;
}

/* New statements go below the last of their kind, else in the order of SxSiteKind among the other
 * settings, else at the end. */
static void
add_lines(SxPatch *patch, const SxDocument *document, SxSiteKind kind, const char *lines)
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

/* Makes @lines the document's statements of one kind, in the places of those it has. */
static void
replace_statements(SxPatch *patch, const SxDocument *document, SxSiteKind kind, char *const *lines)
{
    for (const SxSite *site = NULL; (site = next_site(document, SX_NO_PRESET, kind, site));) {
        if (!*lines) {
            sx_patch_remove_statement(patch, site->span);
            continue;
        }
        g_autofree char *present = sx_span_flatten(document->text, site->span);
        if (!g_str_equal(present, *lines))
            sx_patch_replace(patch, site->span, *lines);
        lines++;
    }

    if (*lines) {
        g_autofree char *rest = g_strjoinv("\n", (char **)lines);
        add_lines(patch, document, kind, rest);
    }
}

/* Takes @line; NULL removes the statements. */
static char *
set_statement(const SxDocument *document, SxSiteKind kind, char *line)
{
    SxPatch *patch = sx_patch_new(document->text);
    replace_statements(patch, document, kind, (char *[]){line, NULL});
    g_free(line);
    return sx_patch_finish(patch);
}

/* A value that stays the same stays as it was typed. */
static void
patch_parameter(SxPatch *patch, const SxDocument *document, guint parameter, double value,
                const char *text)
{
    if (value != document->parameters[parameter].value)
        sx_patch_replace(patch, sx_document_get_outline(document)->parameters[parameter].value,
                         text);
}

char *
sx_edit_set_parameter(const SxDocument *document, guint parameter, double value)
{
    g_return_val_if_fail(parameter < document->n_parameters, NULL);

    SxPatch *patch = sx_patch_new(document->text);
    patch_parameter(patch, document, parameter, value, sx_number_format(value).text);
    return sx_patch_finish(patch);
}

static void
append_range(GString *line, SxRange range, SxNumberText (*format)(double))
{
    g_string_append_printf(line, " in [%s, %s]", format(range.lo).text, format(range.hi).text);
}

char *
sx_edit_set_parameter_range(const SxDocument *document, guint parameter, SxRange range,
                            gboolean log)
{
    g_return_val_if_fail(parameter < document->n_parameters, NULL);

    g_autoptr(GString) text = g_string_new(NULL);
    append_range(text, range, sx_number_format);
    g_string_append(text, log ? " log" : "");

    SxPatch *patch = sx_patch_new(document->text);
    sx_patch_replace(patch, sx_document_get_outline(document)->parameters[parameter].range,
                     text->str);
    return sx_patch_finish(patch);
}

static void
append_start(GString *line, const SxDocument *document, const double *state)
{
    for (guint i = 0; i < document->n_variables; i++)
        g_string_append_printf(line, "%s %s = %s", i == 0 ? "orbit" : ",",
                               document->variables[i].name, sx_number_format(state[i]).text);
}

char *
sx_edit_add_orbits(const SxDocument *document, const double *states, guint count)
{
    g_autoptr(GString) lines = g_string_new(NULL);
    for (guint i = 0; i < count; i++) {
        g_string_append(lines, i > 0 ? "\n" : "");
        append_start(lines, document, &states[i * document->n_variables]);
    }

    SxPatch *patch = sx_patch_new(document->text);
    if (count > 0)
        add_lines(patch, document, SX_SITE_ORBIT, lines->str);
    return sx_patch_finish(patch);
}

char *
sx_edit_move_orbit(const SxDocument *document, guint orbit, const double *state)
{
    g_return_val_if_fail(orbit < document->n_starts, NULL);

    const SxSite *site = find_orbit(document, orbit);
    SxPatch *patch = sx_patch_new(document->text);
    g_autofree gboolean *written = g_new0(gboolean, document->n_variables);

    for (guint i = 0; i < site->n_values; i++) {
        const SxValueSite *value = &site->values[i];
        written[value->index] = TRUE;
        if (state[value->index] != value->value)
            sx_patch_replace(patch, value->span, sx_number_format(state[value->index]).text);
    }
    for (guint i = 0; i < document->n_variables; i++) {
        if (written[i] || state[i] == 0)
            continue;
        g_autofree char *text = g_strdup_printf(", %s = %s", document->variables[i].name,
                                                sx_number_format(state[i]).text);
        sx_patch_replace(patch, (SxSpan){site->span.end, site->span.end}, text);
    }
    return sx_patch_finish(patch);
}

char *
sx_edit_remove_orbit(const SxDocument *document, guint orbit)
{
    g_return_val_if_fail(orbit < document->n_starts, NULL);

    SxPatch *patch = sx_patch_new(document->text);
    sx_patch_remove_statement(patch, find_orbit(document, orbit)->span);
    return sx_patch_finish(patch);
}

char *
sx_edit_clear_orbits(const SxDocument *document)
{
    return set_statement(document, SX_SITE_ORBIT, NULL);
}

static char *
write_view(const SxDocument *document, const SxViewAxis *axes, guint n_axes)
{
    GString *line = g_string_new(NULL);
    for (guint i = 0; i < n_axes; i++) {
        g_string_append_printf(line, "%s %s", i == 0 ? "view" : ",",
                               sx_document_coordinate_name(document, axes[i].coordinate));
        if (axes[i].has_range)
            append_range(line, axes[i].range,
                         axes[i].log ? sx_number_format_power : sx_number_format);
        g_string_append(line, axes[i].log ? " log" : "");
    }
    return g_string_free(line, n_axes == 0);
}

char *
sx_edit_set_view(const SxDocument *document, const SxViewAxis *axes, guint n_axes)
{
    return set_statement(document, SX_SITE_VIEW, write_view(document, axes, n_axes));
}

static char *
write_time(double time)
{
    return g_strdup_printf("time %s", sx_number_format(time).text);
}

char *
sx_edit_set_time(const SxDocument *document, double time)
{
    return set_statement(document, SX_SITE_TIME, write_time(time));
}

/* NULL for the adaptive scheme, which needs no statement. */
static char *
write_method(SxMethod method)
{
    if (method.scheme == SX_SCHEME_ADAPTIVE)
        return NULL;
    return g_strdup_printf("method %s step %s", sx_scheme_name(method.scheme),
                           sx_number_format(method.step).text);
}

char *
sx_edit_set_method(const SxDocument *document, SxMethod method)
{
    return set_statement(document, SX_SITE_METHOD, write_method(method));
}

static char *
write_layers(const char *keyword, SxLayerSet layers)
{
    GString *line = g_string_new(NULL);
    for (SxLayer layer = 0; layer < SX_N_LAYERS; layer++) {
        if (layers & SX_LAYER_BIT(layer))
            g_string_append_printf(line, "%s %s", line->len == 0 ? keyword : ",",
                                   sx_layer_name(layer));
    }
    return g_string_free(line, line->len == 0);
}

char *
sx_edit_set_layers(const SxDocument *document, SxLayerSet layers)
{
    if (layers == document->layers)
        return g_strdup(document->text);

    g_autofree char *show = write_layers("show", layers & ~sx_layer_defaults());
    g_autofree char *hide = write_layers("hide", ~layers & sx_layer_defaults());
    SxPatch *patch = sx_patch_new(document->text);
    replace_statements(patch, document, SX_SITE_SHOW, (char *[]){show, NULL});
    replace_statements(patch, document, SX_SITE_HIDE, (char *[]){hide, NULL});
    return sx_patch_finish(patch);
}

static GStrv
copy_statements(const SxDocument *source, int preset, SxSiteKind kind)
{
    GPtrArray *lines = g_ptr_array_new();
    for (const SxSite *site = NULL; (site = next_site(source, preset, kind, site));)
        g_ptr_array_add(lines, sx_span_flatten(source->text, site->span));
    g_ptr_array_add(lines, NULL);
    return (GStrv)g_ptr_array_free(lines, FALSE);
}

char *
sx_edit_apply_preset(const SxDocument *document, guint preset)
{
    g_return_val_if_fail(preset < document->n_presets, NULL);

    /* Of two values for one parameter, the later holds. */
    g_autofree const SxValueSite **values = g_new0(const SxValueSite *, document->n_parameters);
    for (const SxSite *site = NULL;
         (site = next_site(document, (int)preset, SX_SITE_VALUES, site));) {
        for (guint i = 0; i < site->n_values; i++)
            values[site->values[i].index] = &site->values[i];
    }

    SxPatch *patch = sx_patch_new(document->text);
    for (guint i = 0; i < document->n_parameters; i++) {
        g_autofree char *text = values[i] ? sx_span_flatten(document->text, values[i]->span) : NULL;
        if (text)
            patch_parameter(patch, document, i, values[i]->value, text);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(settings); i++) {
        g_auto(GStrv) lines = copy_statements(document, (int)preset, settings[i]);
        if (*lines)
            replace_statements(patch, document, settings[i], lines);
    }
    return sx_patch_finish(patch);
}

static SxPatch *
restore_parameters(const SxDocument *document, const SxDocument *original, gboolean as_typed)
{
    SxPatch *patch = sx_patch_new(document->text);
    for (guint i = 0; i < original->n_parameters; i++) {
        int parameter = sx_document_find_parameter(document, original->parameters[i].name);
        if (parameter < 0)
            continue;

        double value = original->parameters[i].value;
        g_autofree char *typed =
            sx_span_flatten(original->text, sx_document_get_outline(original)->parameters[i].value);
        patch_parameter(patch, document, parameter, value,
                        as_typed ? typed : sx_number_format(value).text);
    }
    return patch;
}

static void
restore_view(SxPatch *patch, const SxDocument *document, const SxDocument *original)
{
    SxViewAxis axes[G_N_ELEMENTS(original->view)];
    guint n_axes =
        next_site(original, SX_NO_PRESET, SX_SITE_VIEW, NULL) ? original->n_view_axes : 0;
    if (n_axes == 1 && document->n_variables > 1)
        return;

    for (guint i = 0; i < n_axes; i++) {
        const char *name = sx_document_coordinate_name(original, original->view[i].coordinate);
        int coordinate = sx_document_find_coordinate(document, name);
        if (coordinate < 0)
            return;
        axes[i] = original->view[i];
        axes[i].coordinate = coordinate;
    }

    g_autofree char *line = write_view(document, axes, n_axes);
    replace_statements(patch, document, SX_SITE_VIEW, (char *[]){line, NULL});
}

static void
restore_orbits(SxPatch *patch, const SxDocument *document, const SxDocument *original)
{
    g_autofree double *states = g_new0(double, original->n_starts * document->n_variables);
    gboolean shares_variables = FALSE;
    for (guint i = 0; i < document->n_variables; i++) {
        int source = sx_document_find_coordinate(original, document->variables[i].name);
        if (source < 0 || source >= (int)original->n_variables)
            continue;
        shares_variables = TRUE;
        for (guint orbit = 0; orbit < original->n_starts; orbit++)
            states[orbit * document->n_variables + i] = original->starts[orbit].state[source];
    }
    if (!shares_variables)
        return;

    g_auto(GStrv) lines = g_new0(char *, original->n_starts + 1);
    for (guint orbit = 0; orbit < original->n_starts; orbit++) {
        GString *line = g_string_new(NULL);
        append_start(line, document, &states[orbit * document->n_variables]);
        lines[orbit] = g_string_free(line, FALSE);
    }
    replace_statements(patch, document, SX_SITE_ORBIT, lines);
}

static char *
restore_as_typed(const SxDocument *document, const SxDocument *original)
{
    SxPatch *patch = restore_parameters(document, original, TRUE);
    for (gsize i = 0; i < G_N_ELEMENTS(settings); i++) {
        g_auto(GStrv) lines = copy_statements(original, SX_NO_PRESET, settings[i]);
        replace_statements(patch, document, settings[i], lines);
    }
    return sx_patch_finish(patch);
}

/* For when the original's statements use names that have gone since. */
static char *
restore_as_numbers(const SxDocument *document, const SxDocument *original)
{
    g_autofree char *time = original->has_time ? write_time(original->time) : NULL;
    g_autofree char *method = write_method(original->method);

    SxPatch *patch = restore_parameters(document, original, FALSE);
    restore_view(patch, document, original);
    restore_orbits(patch, document, original);
    replace_statements(patch, document, SX_SITE_TIME, (char *[]){time, NULL});
    replace_statements(patch, document, SX_SITE_METHOD, (char *[]){method, NULL});
    return sx_patch_finish(patch);
}

char *
sx_edit_restore_settings(const SxDocument *document, const SxDocument *original)
{
    g_autofree char *text = restore_as_typed(document, original);
    g_autoptr(SxDocument) restored = sx_document_parse(text, NULL);
    return restored ? g_steal_pointer(&text) : restore_as_numbers(document, original);
}

char *
sx_edit_stamp_version(const SxDocument *document)
{
    if (next_site(document, SX_NO_PRESET, SX_SITE_VERSION, NULL))
        return g_strdup(document->text);
    return g_strdup_printf("separatrix %d\n%s", SX_FORMAT_VERSION, document->text);
}
