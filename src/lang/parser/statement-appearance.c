/* The statements of how figures look: notes, styles, limits, graphs and panels. */
#include "lang/parser/statement.h"

#include <glib/gi18n.h>
#include <string.h>

#define LONGEST_OFFSET 10000

/* A plain number, since the word after it would otherwise be read as a factor. */
static gboolean
parse_amount(SxParser *self, SxRange allowed, const char *unit, double *value)
{
    const SxToken *number = sx_parser_expect(self, SX_TOKEN_NUMBER, _("a number"));
    if (!number)
        return FALSE;

    *value = g_ascii_strtod(number->text, NULL);
    if (unit)
        sx_parser_accept_word(self, unit);
    return (*value >= allowed.lo && *value <= allowed.hi) ||
           sx_parser_fail(self, SX_SOURCE_ERROR_LIMIT, number->span,
                          _("this number must be from %g to %g"), allowed.lo, allowed.hi);
}

static gboolean
parse_count(SxParser *self, guint most, guint *count)
{
    double value;

    if (!parse_amount(self, (SxRange){1, most}, NULL, &value))
        return FALSE;
    *count = (guint)value;
    return *count == value || sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, self->token[-1].span,
                                             _("this must be a whole number"));
}

static gboolean
parse_note_coordinate(SxParser *self, SxNote *note)
{
    const SxToken *name = self->token;
    const SxSymbol *symbol =
        name->kind == SX_TOKEN_NAME ? sx_parser_lookup(self, name->text) : NULL;
    guint i = note->n_coordinates++;

    if (i == 1 && sx_token_is_word(name, "height") && name[1].kind != SX_TOKEN_ASSIGN) {
        self->token++;
        note->coordinates[i] = SX_NOTE_HEIGHT;
        return sx_parse_constant(self, &note->at[i], NULL);
    }
    if (symbol && symbol->kind == SX_EXPR_PARAMETER) {
        note->coordinates[i] = SX_NOTE_PARAMETER(symbol->index);
        self->token++;
    } else if (!sx_parse_coordinate_or_time(self, &note->coordinates[i])) {
        return FALSE;
    }
    for (guint k = 0; k < i && !self->document->model.is_map; k++) {
        if (note->coordinates[k] == note->coordinates[i])
            return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, name->span,
                                  _("“%s” is given two values"), name->text);
    }
    if (!sx_parser_expect(self, SX_TOKEN_ASSIGN, _("“=” and a value")) ||
        !sx_parse_constant(self, &note->at[i], NULL))
        return FALSE;
    note->at[i] -= note->coordinates[i] == SX_DATA_TIME ? self->document->model.start_time : 0;
    return TRUE;
}

static gboolean
parse_signed(SxParser *self, double *value)
{
    gboolean negative = sx_parser_accept(self, SX_TOKEN_MINUS);

    if (!parse_amount(self, (SxRange){0, LONGEST_OFFSET}, NULL, value))
        return FALSE;
    *value = negative ? -*value : *value;
    return TRUE;
}

static gboolean
parse_note_option(SxParser *self, SxNote *note)
{
    if (note->n_coordinates == 2 && self->token->kind == SX_TOKEN_NAME &&
        self->token[1].kind == SX_TOKEN_ASSIGN)
        return parse_note_coordinate(self, note);
    if (sx_parser_accept_word(self, "arrow")) {
        note->arrow = TRUE;
        return TRUE;
    }
    if (!sx_parser_accept_word(self, "offset"))
        return sx_parser_fail_expecting(self, _("“arrow”, or an offset such as “offset 30, 20”"));
    note->has_offset = TRUE;
    return parse_signed(self, &note->offset[0]) &&
           sx_parser_expect(self, SX_TOKEN_COMMA, _("“,” and the offset upward")) &&
           parse_signed(self, &note->offset[1]);
}

gboolean
sx_read_note(SxParser *self)
{
    const SxToken *keyword = self->token - 1;
    SxNote *note = sx_parser_append(self, self->document->notes, self->document->n_notes);
    note->text = sx_parse_text(self);
    if (!note->text)
        return FALSE;
    if (!sx_parser_accept_word(self, "at"))
        return sx_parser_fail_expecting(self, _("a place such as “at x = 1, y = 2”"));
    if (!parse_note_coordinate(self, note) ||
        !sx_parser_expect(self, SX_TOKEN_COMMA, _("“,” and a second axis")) ||
        !parse_note_coordinate(self, note))
        return FALSE;
    while (sx_parser_accept(self, SX_TOKEN_COMMA)) {
        if (!parse_note_option(self, note))
            return FALSE;
    }
    sx_add_site(self, SX_SITE_NOTE, keyword);
    return TRUE;
}

static gboolean
parse_style_target(SxParser *self, SxStyleTarget *target)
{
    const SxToken *first = self->token;
    gboolean stable = sx_token_is_word(first, "stable");
    guint number = 0;

    for (SxLayer layer = 0; layer < SX_N_LAYERS; layer++) {
        const char *item = sx_style_item_name(layer);

        if (!item || !sx_token_is_word(first, item) || first[1].kind != SX_TOKEN_NUMBER)
            continue;
        self->token++;
        if (!parse_count(self, SX_MAX_ORBITS, &number))
            return FALSE;
        *target = (SxStyleTarget){layer, (int)number - 1};
        return TRUE;
    }
    if ((stable || sx_token_is_word(first, "unstable")) && first[1].kind == SX_TOKEN_NAME) {
        gboolean of_cycles = sx_token_is_word(++self->token, "cycles");

        *target = (SxStyleTarget){of_cycles ? SX_LAYER_CYCLES : SX_LAYER_MANIFOLDS, stable};
        return sx_parser_accept_word(self, sx_layer_name(target->layer)) ||
               sx_parser_fail_expecting(self, _("“cycles” or “manifolds”"));
    }
    for (SxLayer layer = 0; layer < SX_N_LAYERS; layer++) {
        *target = (SxStyleTarget){layer, SX_WHOLE_LAYER};
        if (sx_parser_accept_word(self, sx_layer_name(layer)))
            return TRUE;
    }
    if (first->kind != SX_TOKEN_NAME || !sx_parser_lookup(self, first->text))
        return sx_parser_fail_expecting(self,
                                        _("a layer, a variable, or an orbit as in “orbit 2”"));
    if (!sx_parse_coordinate(self, &number))
        return FALSE;
    *target = (SxStyleTarget){SX_LAYER_NULLCLINES, (int)number};
    return TRUE;
}

static gboolean
parse_style_part(SxParser *self, SxStyleRule *rule)
{
    const SxToken *token = self->token;

    for (SxDash dash = SX_DASH_SOLID; dash < SX_N_DASHES; dash++) {
        if (sx_parser_accept_word(self, sx_dash_name(dash))) {
            rule->dash = dash;
            return TRUE;
        }
    }
    if (sx_parser_accept_word(self, "width"))
        return parse_amount(self, SX_LINE_WIDTHS, NULL, &rule->width);

    rule->has_color = (token->kind == SX_TOKEN_NAME || token->kind == SX_TOKEN_STRING) &&
                      sx_rgb_parse(token->text, &rule->rgb);
    self->token += rule->has_color;
    return rule->has_color ||
           sx_parser_fail_expecting(self, _("a colour such as red or \"#d92b1f\", “width 2”, "
                                            "“solid”, “dashed” or “dotted”"));
}

gboolean
sx_read_style(SxParser *self)
{
    const SxToken *keyword = self->token - 1;
    SxStyleRule *rule = sx_parser_append(self, self->document->styles, self->document->n_styles);

    if (!parse_style_target(self, &rule->target) ||
        !sx_parser_expect(self, SX_TOKEN_COLON, _("“:” and a colour, a width or a dash")))
        return FALSE;
    do {
        if (!parse_style_part(self, rule))
            return FALSE;
    } while (sx_parser_accept(self, SX_TOKEN_COMMA));
    sx_add_site(self, SX_SITE_STYLE, keyword);
    return TRUE;
}

static gboolean
parse_limit(SxParser *self, SxLimit *limit)
{
    SxRangeClause clause;

    if (!sx_parse_coordinate_or_time(self, &limit->coordinate))
        return FALSE;
    if (!sx_token_is_word(self->token, "in"))
        return sx_parser_fail_expecting(self, _("a range such as “in [0, 10]”"));
    if (!sx_parse_range_clause(self, &clause))
        return FALSE;

    double start = limit->coordinate == SX_DATA_TIME ? self->document->model.start_time : 0;
    limit->range = (SxRange){clause.range.lo - start, clause.range.hi - start};
    return !clause.log || sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, clause.span,
                                         _("for a log scale, write “series log”"));
}

gboolean
sx_read_limits(SxParser *self)
{
    SxDocument *document = self->document;

    do {
        if (!parse_limit(self, sx_parser_append(self, document->limits, document->n_limits)))
            return FALSE;
    } while (sx_parser_accept(self, SX_TOKEN_COMMA));
    return TRUE;
}

gboolean
sx_read_scales(SxParser *self)
{
    do {
        if (sx_parser_accept_word(self, "equal"))
            self->document->equal_scales = TRUE;
        else if (sx_parser_accept_word(self, "stacked"))
            self->document->stacked_scales = TRUE;
        else
            return sx_parser_fail_expecting(self, _("“equal” or “stacked”"));
    } while (sx_parser_accept(self, SX_TOKEN_COMMA));
    return TRUE;
}

gboolean
sx_read_graph(SxParser *self)
{
    SxFunctionGraph *graph = &self->document->graph;
    const SxToken *name = self->token;

    if (!sx_parse_coordinate_or_time(self, &graph->argument) ||
        !sx_parse_axis_range(self, &graph->axis))
        return FALSE;
    if (graph->argument >= (int)self->document->model.n_variables)
        return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, name->span,
                              _("a graph runs along a variable or along t"));
    if (!sx_parser_expect(self, SX_TOKEN_COLON, _("“:” and a formula")))
        return FALSE;
    do {
        if (graph->n_formulas == G_N_ELEMENTS(graph->formulas))
            return sx_parser_fail(self, SX_SOURCE_ERROR_LIMIT, self->token->span,
                                  _("too many formulas: the limit is %u"), graph->n_formulas);

        const SxToken *first = self->token;
        graph->formulas[graph->n_formulas] = sx_parse_expression(self);
        if (!graph->formulas[graph->n_formulas])
            return FALSE;
        graph->spans[graph->n_formulas++] = sx_parser_span_from(self, first);
    } while (sx_parser_accept(self, SX_TOKEN_COMMA));
    return TRUE;
}

/* Moves past the one or two words of @phrase, if they follow. */
static gboolean
accept_phrase(SxParser *self, const char *phrase)
{
    g_auto(GStrv) words = g_strsplit(phrase, " ", -1);

    if (!sx_token_is_word(self->token, words[0]) ||
        (words[1] && !sx_token_is_word(self->token + 1, words[1])))
        return FALSE;
    self->token += g_strv_length(words);
    return TRUE;
}

static gboolean
parse_legend_place(SxParser *self, SxLegendPlace *place)
{
    for (*place = SX_LEGEND_BELOW; *place < SX_N_LEGEND_PLACES; ++*place) {
        if (accept_phrase(self, sx_legend_place_name(*place)))
            return TRUE;
    }
    return sx_parser_fail_expecting(self, _("“below”, “right”, or a corner such as “top left”"));
}

static gboolean
parse_figure_setting(SxParser *self, SxFigureSettings *figure)
{
    if (sx_parser_accept_word(self, "width"))
        return parse_amount(self, SX_FIGURE_SIDES, "mm", &figure->width);
    if (sx_parser_accept_word(self, "height"))
        return parse_amount(self, SX_FIGURE_SIDES, "mm", &figure->height);
    if (sx_parser_accept_word(self, "type"))
        return parse_amount(self, SX_TYPE_SIZES, "pt", &figure->type_size);
    if (sx_parser_accept_word(self, "columns"))
        return parse_count(self, SX_MAX_SHEET_PANELS, &figure->columns);
    if (sx_parser_accept_word(self, "legend"))
        return parse_legend_place(self, &figure->legend);

    if (sx_parser_accept_word(self, "font")) {
        figure->font = sx_parse_text(self);
        return figure->font != NULL;
    }
    if (sx_parser_accept_word(self, "monochrome"))
        figure->monochrome = TRUE;
    else if (accept_phrase(self, "no letters"))
        figure->unlettered = TRUE;
    else
        return sx_parser_fail_expecting(self, _("“width”, “height”, “type”, “columns”, “font”, "
                                                "“legend”, “monochrome” or “no letters”"));
    return TRUE;
}

gboolean
sx_read_figure(SxParser *self)
{
    do {
        if (!parse_figure_setting(self, &self->document->figure))
            return FALSE;
    } while (sx_parser_accept(self, SX_TOKEN_COMMA));
    return TRUE;
}

gboolean
sx_read_panel(SxParser *self)
{
    SxDocument *document = self->document;
    const SxToken *keyword = self->token - 1;
    SxSheetPanel *panel = sx_parser_append(self, document->sheet, document->n_sheet_panels);

    while (!sx_parser_accept_word(self, sx_plot_name(panel->plot))) {
        if (++panel->plot == SX_PLOT_SHEET)
            return sx_parser_fail_expecting(self, _("“phase”, “time”, “bifurcation”, “regimes”, "
                                                    "“survival”, “returns”, “profile” or “graph”"));
    }
    if (panel->plot == SX_PLOT_TIME && ((sx_parser_accept_word(self, "orbit") &&
                                         !parse_count(self, SX_MAX_ORBITS, &panel->orbit)) ||
                                        (sx_parser_accept_word(self, "cycle") &&
                                         !parse_count(self, SX_MAX_ORBITS, &panel->cycle))))
        return FALSE;
    if (sx_parser_accept(self, SX_TOKEN_STRING))
        panel->label = self->token[-1].text;
    panel->fixed = sx_parser_accept_word(self, "fixed");
    if (!sx_parser_accept(self, SX_TOKEN_COLON))
        panel->live = !panel->fixed;
    else if (!sx_read_variant(self, SX_PANEL_PRESET(document->n_sheet_panels - 1)))
        return FALSE;
    sx_add_site(self, SX_SITE_PANEL, keyword);
    return TRUE;
}
