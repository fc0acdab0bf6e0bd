#include "lang/edit/edit-appearance.h"

#include "lang/edit/rewrite.h"

#include <math.h>

/* Removes the binary noise from the sum of a time and the start time. */
#define TIME_ROUNDING 1e-14

static const char *
name_coordinate(const SxModel *model, int coordinate)
{
    if (coordinate == SX_DATA_TIME)
        return "t";
    return coordinate >= 0 ? sx_model_coordinate_name(model, coordinate)
                           : model->parameters[SX_NOTE_PARAMETER(coordinate)].name;
}

static double
as_written(const SxModel *model, int coordinate, double value)
{
    double sum = value + model->start_time;

    if (coordinate != SX_DATA_TIME || model->start_time == 0)
        return value;
    return sx_number_round(sum, ABS(sum) * TIME_ROUNDING);
}

static char *
write_note(const SxModel *model, const SxNote *note)
{
    GString *line = g_string_new("note ");

    sx_write_text(line, note->text);
    for (guint i = 0; i < note->n_coordinates; i++) {
        int coordinate = note->coordinates[i];

        g_string_append(line, i == 0 ? " at " : ", ");
        if (coordinate == SX_NOTE_HEIGHT)
            g_string_append(line, "height ");
        else
            g_string_append_printf(line, "%s = ", name_coordinate(model, coordinate));
        g_string_append(line, sx_number_format(as_written(model, coordinate, note->at[i])).text);
    }
    if (note->has_offset)
        g_string_append_printf(line, ", offset %s, %s", sx_number_format(note->offset[0]).text,
                               sx_number_format(note->offset[1]).text);
    g_string_append(line, note->arrow ? ", arrow" : "");
    return g_string_free(line, FALSE);
}

char *
sx_edit_set_note(const SxDocument *document, guint index, const SxNote *note)
{
    g_return_val_if_fail(note || index < document->n_notes, NULL);

    if (!note)
        return sx_rewrite_remove(document, SX_SITE_NOTE, index);

    g_autofree char *line = write_note(&document->model, note);
    return index < document->n_notes ? sx_rewrite_replace(document, SX_SITE_NOTE, index, line)
                                     : sx_rewrite_append(document, SX_SITE_NOTE, line);
}

/* Starts the next item of a list that follows @head. */
static GString *
next_item(GString *line, const char *head)
{
    return g_string_append(line, line->len == 0 ? head : ", ");
}

static char *
write_target(const SxModel *model, SxStyleTarget target)
{
    const char *layer = sx_layer_name(target.layer);

    if (target.index == SX_WHOLE_LAYER)
        return g_strdup(layer);
    if (target.layer == SX_LAYER_NULLCLINES)
        return g_strdup(sx_model_coordinate_name(model, target.index));
    if (target.layer == SX_LAYER_CYCLES || target.layer == SX_LAYER_MANIFOLDS)
        return g_strconcat(target.index ? "stable " : "unstable ", layer, NULL);
    return g_strdup_printf("%s %d", sx_style_item_name(target.layer), target.index + 1);
}

/* NULL if the rule changes nothing. */
static char *
write_style(const SxModel *model, const SxStyleRule *rule)
{
    g_autofree char *target = write_target(model, rule->target);
    g_autofree char *head = g_strdup_printf("style %s: ", target);
    GString *line = g_string_new(NULL);

    if (rule->has_color)
        g_string_append_printf(next_item(line, head), "\"#%06x\"", rule->rgb);
    if (rule->width != 0 && rule->width != 1)
        g_string_append_printf(next_item(line, head), "width %s",
                               sx_number_format(rule->width).text);
    if (rule->dash != SX_DASH_USUAL)
        g_string_append(next_item(line, head), sx_dash_name(rule->dash));
    return g_string_free(line, line->len == 0);
}

char *
sx_edit_set_style(const SxDocument *document, const SxStyleRule *rule)
{
    g_autofree char *line = write_style(&document->model, rule);
    const SxSite *site = NULL;
    SxPatch *patch = sx_patch_new(document->text);

    for (guint i = 0; i < document->n_styles; i++) {
        SxStyleTarget target = document->styles[i].target;

        site = sx_next_site(document, SX_NO_PRESET, SX_SITE_STYLE, site);
        if (target.layer != rule->target.layer || target.index != rule->target.index)
            continue;
        if (line)
            sx_patch_replace(patch, site->span, line);
        else
            sx_patch_remove_statement(patch, site->span);
        g_clear_pointer(&line, g_free);
    }
    if (line)
        sx_rewrite_add_lines(patch, document, SX_SITE_STYLE, line);
    return sx_patch_finish(patch);
}

void
sx_rewrite_forget_orbits(SxPatch *patch, const SxDocument *document, guint first, guint count)
{
    const SxSite *site = NULL;

    for (guint i = 0; i < document->n_styles; i++) {
        SxStyleRule rule = document->styles[i];

        site = sx_next_site(document, SX_NO_PRESET, SX_SITE_STYLE, site);
        if (rule.target.layer != SX_LAYER_ORBITS || rule.target.index < (int)first)
            continue;
        rule.target.index -= (int)count;

        g_autofree char *line =
            rule.target.index < (int)first ? NULL : write_style(&document->model, &rule);
        if (line)
            sx_patch_replace(patch, site->span, line);
        else
            sx_patch_remove_statement(patch, site->span);
    }
}

static void
write_limit(GString *line, const SxModel *model, int coordinate, SxRange range)
{
    g_string_append(next_item(line, "limits "), name_coordinate(model, coordinate));
    sx_write_range(
        line,
        (SxRange){as_written(model, coordinate, range.lo), as_written(model, coordinate, range.hi)},
        sx_number_format);
}

static char *
set_list(const SxDocument *document, SxSiteKind kind, GString *line)
{
    return sx_rewrite_only(document, kind, g_string_free(line, line->len == 0));
}

char *
sx_edit_set_limits(const SxDocument *document, const SxLimit *limits, guint count)
{
    GString *line = g_string_new(NULL);

    for (guint k = 0; k < count; k++) {
        if (!isnan(limits[k].range.lo))
            write_limit(line, &document->model, limits[k].coordinate, limits[k].range);
    }
    for (guint i = 0; i < document->n_limits; i++) {
        const SxLimit *limit = &document->limits[i];
        gboolean changed = FALSE;

        for (guint k = 0; k < count; k++)
            changed |= limits[k].coordinate == limit->coordinate;
        if (!changed)
            write_limit(line, &document->model, limit->coordinate, limit->range);
    }
    return set_list(document, SX_SITE_LIMITS, line);
}

char *
sx_edit_set_scales(const SxDocument *document, gboolean equal, gboolean stacked)
{
    GString *line = g_string_new(NULL);

    if (equal)
        g_string_append(next_item(line, "scales "), "equal");
    if (stacked)
        g_string_append(next_item(line, "scales "), "stacked");
    return set_list(document, SX_SITE_SCALES, line);
}

static void
write_amount(GString *line, const char *name, double value, const char *unit)
{
    if (value != 0)
        g_string_append_printf(next_item(line, "figure "), "%s %s%s", name,
                               sx_number_format(value).text, unit);
}

char *
sx_edit_set_figure(const SxDocument *document, const SxFigureSettings *figure)
{
    GString *line = g_string_new(NULL);

    write_amount(line, "width", figure->width, " mm");
    write_amount(line, "height", figure->height, " mm");
    write_amount(line, "type", figure->type_size, " pt");
    write_amount(line, "columns", figure->columns, "");
    if (figure->font)
        sx_write_text(g_string_append(next_item(line, "figure "), "font "), figure->font);
    if (figure->legend != SX_LEGEND_AUTOMATIC)
        g_string_append_printf(next_item(line, "figure "), "legend %s",
                               sx_legend_place_name(figure->legend));
    if (figure->monochrome)
        g_string_append(next_item(line, "figure "), "monochrome");
    if (figure->unlettered)
        g_string_append(next_item(line, "figure "), "no letters");
    return set_list(document, SX_SITE_FIGURE, line);
}

char *
sx_edit_set_graph(const SxDocument *document, int argument, const SxViewAxis *axis,
                  const char *formulas)
{
    g_autofree char *flat = sx_formula_flatten(formulas);
    GString *line = g_string_new(NULL);

    if (*flat) {
        sx_write_axis(g_string_append(line, "graph"), name_coordinate(&document->model, argument),
                      axis);
        g_string_append_printf(line, ": %s", flat);
    }
    return set_list(document, SX_SITE_GRAPH, line);
}

char *
sx_edit_get_graph_formula(const SxDocument *document, guint index)
{
    return sx_span_flatten(document->text, document->graph.spans[index]);
}

char *
sx_edit_get_graph_formulas(const SxDocument *document)
{
    const SxFunctionGraph *graph = &document->graph;

    if (graph->n_formulas == 0)
        return g_strdup("");
    return sx_span_flatten(
        document->text, (SxSpan){graph->spans[0].start, graph->spans[graph->n_formulas - 1].end});
}

static char *
copy_appearance(const SxDocument *document)
{
    const SxOutline *outline = sx_document_get_outline(document);
    GString *copy = g_string_new(NULL);

    for (guint i = 0; i < outline->n_sites; i++) {
        const SxSite *site = &outline->sites[i];

        if (site->preset == SX_NO_PRESET &&
            (site->kind == SX_SITE_NOTE || site->kind == SX_SITE_STYLE ||
             site->kind == SX_SITE_FIGURE))
            g_string_append_len(copy, document->text + site->span.start,
                                site->span.end - site->span.start);
    }
    return g_string_free(copy, FALSE);
}

gboolean
sx_edit_keeps_appearance(const SxDocument *before, const SxDocument *after)
{
    g_autofree char *old = copy_appearance(before);
    g_autofree char *new = copy_appearance(after);

    return g_str_equal(old, new);
}
