#include "lang/edit/edit.h"

#include "lang/edit/rewrite.h"
#include "model/past.h"

#include <math.h>
#include <string.h>

char *
sx_edit_set_parameter(const SxDocument *document, guint parameter, double value)
{
    g_return_val_if_fail(parameter < document->model.n_parameters, NULL);

    SxPatch *patch = sx_patch_new(document->text);
    sx_rewrite_parameter(patch, document, parameter, value, sx_number_format(value).text);
    return sx_patch_finish(patch);
}

gboolean
sx_edit_only_sets_parameter(const SxDocument *before, const SxDocument *after, guint parameter)
{
    if (parameter >= MIN(sx_document_get_outline(before)->n_parameters,
                         sx_document_get_outline(after)->n_parameters))
        return FALSE;

    SxSpan old = sx_document_get_outline(before)->parameters[parameter].value;
    SxSpan new = sx_document_get_outline(after)->parameters[parameter].value;
    return old.start == new.start &&strncmp(before->text, after->text, old.start) == 0 &&
           g_str_equal(before->text + old.end, after->text + new.end);
}

char *
sx_edit_set_parameter_range(const SxDocument *document, guint parameter, SxRange range,
                            gboolean log)
{
    g_return_val_if_fail(parameter < document->model.n_parameters, NULL);

    g_autoptr(GString) text = g_string_new(NULL);
    sx_write_range(text, range, sx_number_format);
    g_string_append(text, log ? " log" : "");

    SxPatch *patch = sx_patch_new(document->text);
    sx_patch_replace(patch, sx_document_get_outline(document)->parameters[parameter].range,
                     text->str);
    return sx_patch_finish(patch);
}

/* A history gives a start even if no `orbit` line does. */
static gboolean
has_unwritten_start(const SxDocument *document)
{
    return document->study.n_starts > 0 &&
           !sx_next_site(document, SX_NO_PRESET, SX_SITE_ORBIT, NULL);
}

char *
sx_edit_add_orbits(const SxDocument *document, const double *states, guint count)
{
    if (count == 0)
        return g_strdup(document->text);

    g_auto(GStrv) orbits = g_new0(char *, count + 2);
    guint first = has_unwritten_start(document);
    if (first)
        orbits[0] = sx_write_start(&document->model, document->study.starts->state);
    for (guint i = 0; i < count; i++)
        orbits[first + i] =
            sx_write_start(&document->model, &states[i * document->model.n_variables]);
    g_autofree char *lines = g_strjoinv("\n", orbits);
    return sx_rewrite_append(document, SX_SITE_ORBIT, lines);
}

/* As in `orbit x[i] = 1`, where no value can change alone. */
static gboolean
shares_spans(const SxSite *site)
{
    for (guint i = 1; i < site->n_values; i++) {
        if (site->values[i].span.start < site->values[i - 1].span.end)
            return TRUE;
    }
    return FALSE;
}

char *
sx_edit_move_orbit(const SxDocument *document, guint orbit, const double *state)
{
    g_return_val_if_fail(orbit < document->study.n_starts, NULL);

    if (has_unwritten_start(document))
        return sx_rewrite_only(document, SX_SITE_ORBIT, sx_write_start(&document->model, state));

    const SxSite *site = sx_find_site(document, SX_SITE_ORBIT, orbit);
    SxPatch *patch = sx_patch_new(document->text);
    if (shares_spans(site)) {
        g_autofree char *line = sx_write_start(&document->model, state);
        sx_rewrite_site(patch, site, line);
        return sx_patch_finish(patch);
    }

    g_autofree gboolean *written = g_new0(gboolean, document->model.n_variables);
    g_autofree char *at_start =
        g_strdup_printf("(%s)", sx_number_format(document->model.start_time).text);
    const char *argument = site->n_pieces > 0 ? at_start : "";
    guint end = site->n_pieces > 0 ? site->pieces[site->n_pieces - 1].end : site->span.end;

    for (guint i = 0; i < site->n_values; i++) {
        const SxValueSite *value = &site->values[i];
        written[value->index] = TRUE;
        if (state[value->index] != value->value)
            sx_patch_replace(patch, value->span, sx_number_format(state[value->index]).text);
    }
    for (guint i = 0; i < document->model.n_variables; i++) {
        if (written[i] || sx_start_may_omit(&document->model, state, i))
            continue;
        g_autofree char *text = g_strdup_printf(", %s%s = %s", document->model.variables[i].name,
                                                argument, sx_number_format(state[i]).text);
        sx_patch_replace(patch, (SxSpan){end, end}, text);
    }
    return sx_patch_finish(patch);
}

char *
sx_edit_remove_orbit(const SxDocument *document, guint orbit)
{
    g_return_val_if_fail(orbit < document->study.n_starts, NULL);

    if (has_unwritten_start(document))
        return g_strdup(document->text);

    SxPatch *patch = sx_patch_new(document->text);
    sx_rewrite_site(patch, sx_find_site(document, SX_SITE_ORBIT, orbit), NULL);
    sx_rewrite_forget_orbits(patch, document, orbit, 1);
    return sx_patch_finish(patch);
}

char *
sx_edit_clear_orbits(const SxDocument *document)
{
    SxPatch *patch = sx_patch_new(document->text);
    sx_rewrite_kind(patch, document, SX_SITE_ORBIT, (char *[]){NULL});
    sx_rewrite_forget_orbits(patch, document, 0, SX_MAX_ORBITS);
    return sx_patch_finish(patch);
}

char *
sx_edit_set_view(const SxDocument *document, const SxViewAxis *axes, guint n_axes)
{
    return sx_rewrite_only(document, SX_SITE_VIEW, sx_write_view(&document->model, axes, n_axes));
}

char *
sx_edit_set_camera(const SxDocument *document, SxCamera camera)
{
    return sx_rewrite_only(document, SX_SITE_CAMERA, sx_write_camera(camera));
}

char *
sx_edit_set_time(const SxDocument *document, double time)
{
    return sx_rewrite_only(document, SX_SITE_TIME, sx_write_number("time", time));
}

char *
sx_edit_set_method(const SxDocument *document, SxMethod method)
{
    method.interpolated |= document->study.method.interpolated;
    return sx_rewrite_only(document, SX_SITE_METHOD, sx_write_method(method));
}

char *
sx_edit_set_seed(const SxDocument *document, guint64 seed)
{
    return sx_rewrite_only(document, SX_SITE_SEED,
                           seed ? g_strdup_printf("seed %" G_GUINT64_FORMAT, seed) : NULL);
}

char *
sx_edit_set_period(const SxDocument *document, double period)
{
    return sx_rewrite_only(document, SX_SITE_PERIOD,
                           period != 0 ? sx_write_number("period", period) : NULL);
}

char *
sx_edit_set_individuals(const SxDocument *document, double individuals)
{
    return sx_rewrite_only(document, SX_SITE_INDIVIDUALS,
                           individuals != 0 ? sx_write_number("individuals", individuals) : NULL);
}

char *
sx_edit_set_horizon(const SxDocument *document, double horizon)
{
    return sx_rewrite_only(document, SX_SITE_HORIZON, sx_write_number("horizon", horizon));
}

char *
sx_edit_set_moment(const SxDocument *document, double moment)
{
    return sx_rewrite_only(document, SX_SITE_MOMENT,
                           moment != 0 ? sx_write_number("moment", moment) : NULL);
}

char *
sx_edit_set_slice(const SxDocument *document, const double *slice)
{
    GString *line = g_string_new(NULL);
    for (guint i = 0; slice && i < document->model.n_variables; i++) {
        if (!isnan(slice[i]))
            g_string_append_printf(line, "%s %s = %s", line->len == 0 ? "slice" : ",",
                                   document->model.variables[i].name,
                                   sx_number_format(slice[i]).text);
    }
    return sx_rewrite_only(document, SX_SITE_SLICE, g_string_free(line, line->len == 0));
}

char *
sx_edit_set_section(const SxDocument *document, const SxPoincareSection *section)
{
    if (!section)
        return sx_rewrite_only(document, SX_SITE_SECTION, NULL);

    g_autofree char *equation =
        section->formula
            ? sx_span_flatten(document->text, section->formula->span)
            : g_strdup_printf("%s%s = %s",
                              sx_model_coordinate_name(&document->model, section->coordinate),
                              section->of_rate ? "'" : "", sx_number_format(section->level).text);
    return sx_rewrite_only(
        document, SX_SITE_SECTION,
        g_strdup_printf("section %s %s", equation, sx_sense_name(section->sense)));
}

char *
sx_edit_set_returns(const SxDocument *document, const SxViewAxis *value)
{
    GString *line = g_string_new("returns");

    sx_write_axis(line, sx_model_coordinate_name(&document->model, value->coordinate), value);
    return sx_rewrite_only(document, SX_SITE_RETURNS, g_string_free(line, FALSE));
}

char *
sx_edit_set_transient(const SxDocument *document, double transient)
{
    return sx_rewrite_only(document, SX_SITE_TRANSIENT,
                           transient != 0 ? sx_write_number("transient", transient) : NULL);
}

static char *
set_formula(const SxDocument *document, SxSiteKind kind, const char *keyword, const char *typed)
{
    g_autofree char *formula = sx_formula_flatten(typed);
    return sx_rewrite_only(document, kind,
                           *formula ? g_strconcat(keyword, " ", formula, NULL) : NULL);
}

char *
sx_edit_set_lyapunov(const SxDocument *document, const char *formula)
{
    return set_formula(document, SX_SITE_LYAPUNOV, "lyapunov", formula);
}

char *
sx_edit_set_dulac(const SxDocument *document, const char *formula)
{
    return set_formula(document, SX_SITE_DULAC, "dulac", formula);
}

static char *
get_formula(const SxDocument *document, SxSiteKind kind, const char *keyword)
{
    const SxSite *site = sx_next_site(document, SX_NO_PRESET, kind, NULL);
    if (!site)
        return g_strdup("");

    /* The keyword may have been pasted in other letters, so its length counts in characters. */
    const char *formula =
        g_utf8_offset_to_pointer(document->text + site->span.start, (glong)strlen(keyword));
    return sx_span_flatten(document->text,
                           (SxSpan){(guint)(formula - document->text), site->span.end});
}

char *
sx_edit_get_lyapunov(const SxDocument *document)
{
    return get_formula(document, SX_SITE_LYAPUNOV, "lyapunov");
}

char *
sx_edit_get_dulac(const SxDocument *document)
{
    return get_formula(document, SX_SITE_DULAC, "dulac");
}

char *
sx_edit_get_infected(const SxDocument *document)
{
    return get_formula(document, SX_SITE_INFECTED, "infected");
}

char *
sx_edit_get_passage(const SxDocument *document)
{
    return get_formula(document, SX_SITE_PASSAGE, "passage");
}

char *
sx_edit_set_infected(const SxDocument *document, const char *names)
{
    return set_formula(document, SX_SITE_INFECTED, "infected", names);
}

char *
sx_edit_set_passage(const SxDocument *document, const char *condition)
{
    return set_formula(document, SX_SITE_PASSAGE, "passage", condition);
}

/* The x[i] of the one equation that gives just the variables of @series; NULL if there is none. */
static char *
find_family(const SxDocument *document, const SxSeriesPanel *series)
{
    const SxModel *model = &document->model;
    guint first = series->n_coordinates > 1 ? *series->coordinates : model->n_variables;
    guint end = first + series->n_coordinates;
    g_autoptr(GMatchInfo) match = NULL;

    if (end == first || end > model->n_variables ||
        (end < model->n_variables && model->variables[end].repeats))
        return NULL;
    for (guint k = 0; k < series->n_coordinates; k++) {
        if (series->coordinates[k] != first + k || !model->variables[first + k].repeats != (k == 0))
            return NULL;
    }

    g_autofree char *equation = sx_span_flatten(
        document->text, sx_document_get_outline(document)->variables[first].equation);
    g_autofree char *stem = g_strndup(model->variables[first].name,
                                      strcspn(model->variables[first].name, "_0123456789"));
    g_autofree char *pattern = g_strdup_printf("^d?(\\Q%s\\E\\[[^]]*\\])", stem);
    g_autoptr(GRegex) regex = g_regex_new(pattern, 0, 0, NULL);
    return g_regex_match(regex, equation, 0, &match) ? g_match_info_fetch(match, 1) : NULL;
}

char *
sx_edit_set_series(const SxDocument *document, const SxSeriesPanel *series)
{
    g_autofree char *family = find_family(document, series);
    GString *line =
        g_string_append(g_string_new(family ? "series " : "series"), family ? family : "");
    for (guint i = 0; !family && i < series->n_coordinates; i++)
        g_string_append_printf(line, "%s %s", i > 0 ? "," : "",
                               sx_model_coordinate_name(&document->model, series->coordinates[i]));
    g_string_append(line, series->log ? " log" : "");
    return sx_rewrite_only(document, SX_SITE_SERIES,
                           g_string_free(line, series->n_coordinates == 0 && !series->log));
}

static void
write_parameter_axis(GString *line, const SxModel *model, const SxParameterAxis *axis)
{
    const SxParameter *parameter = &model->parameters[axis->parameter];
    gboolean leaves_slider_scale = parameter->log && !axis->log;

    g_string_append_printf(line, " %s", parameter->name);
    if (axis->has_range || leaves_slider_scale)
        sx_write_range(line, axis->has_range ? axis->range : parameter->range, sx_number_format);
    g_string_append(line, axis->log && (axis->has_range || !parameter->log) ? " log" : "");
}

char *
sx_edit_set_diagram(const SxDocument *document, const SxDiagramPanel *diagram)
{
    if (!diagram)
        return sx_rewrite_only(document, SX_SITE_DIAGRAM, NULL);

    GString *line = g_string_new("diagram");
    write_parameter_axis(line, &document->model, &diagram->along);
    g_string_append_c(line, ',');
    sx_write_axis(line,
                  diagram->period
                      ? "period"
                      : sx_model_coordinate_name(&document->model, diagram->value.coordinate),
                  &diagram->value);
    g_string_append(line, diagram->exponent ? ", lyapunov" : "");
    return sx_rewrite_only(document, SX_SITE_DIAGRAM, g_string_free(line, FALSE));
}

char *
sx_edit_set_regimes(const SxDocument *document, const SxParameterAxis *axes)
{
    if (!axes)
        return sx_rewrite_only(document, SX_SITE_REGIMES, NULL);

    GString *line = g_string_new("regimes");
    write_parameter_axis(line, &document->model, &axes[0]);
    g_string_append_c(line, ',');
    write_parameter_axis(line, &document->model, &axes[1]);
    return sx_rewrite_only(document, SX_SITE_REGIMES, g_string_free(line, FALSE));
}

static char *
write_layers(const char *keyword, SxLayerSet layers)
{
    GString *line = g_string_new(NULL);
    for (SxLayer layer = 0; layer < SX_N_LAYERS; layer++) {
        if (layers.has[layer])
            g_string_append_printf(line, "%s %s", line->len == 0 ? keyword : ",",
                                   sx_layer_name(layer));
    }
    return g_string_free(line, line->len == 0);
}

char *
sx_edit_set_layers(const SxDocument *document, SxLayerSet layers)
{
    if (sx_layer_set_equal(layers, document->portrait->layers))
        return g_strdup(document->text);

    g_autofree char *show =
        write_layers("show", sx_layer_set_difference(layers, sx_layer_defaults()));
    g_autofree char *hide =
        write_layers("hide", sx_layer_set_difference(sx_layer_defaults(), layers));
    SxPatch *patch = sx_patch_new(document->text);
    sx_rewrite_kind(patch, document, SX_SITE_SHOW, (char *[]){show, NULL});
    sx_rewrite_kind(patch, document, SX_SITE_HIDE, (char *[]){hide, NULL});
    return sx_patch_finish(patch);
}

char *
sx_edit_show_layer(const SxDocument *document, SxLayer layer, gboolean shown)
{
    SxLayerSet layers = document->portrait->layers;

    layers.has[layer] = shown;
    return sx_edit_set_layers(document, layers);
}

char *
sx_edit_stamp_version(const SxDocument *document)
{
    if (sx_next_site(document, SX_NO_PRESET, SX_SITE_VERSION, NULL))
        return g_strdup(document->text);
    return g_strdup_printf("separatrix %d\n%s", SX_FORMAT_VERSION, document->text);
}
