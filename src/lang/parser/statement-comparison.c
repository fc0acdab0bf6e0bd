/* The statements of what a model is compared with: observations, ghosts and other models. */
#include "base/date-time.h"
#include "lang/parser/statement.h"

#include "base/number.h"
#include "lang/capacity.h"
#include "lang/gallery.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

/* A ghost's label names this many of the values that have changed since. */
#define MOST_NAMED_VALUES 3

/* `t`, `t from 1900`, or a coordinate. */
static gboolean
read_column(SxParser *self, SxDataSet *set)
{
    const SxToken *name = self->token;
    SxDataColumn column = {0};

    if (!sx_parse_coordinate_or_time(self, &column.coordinate))
        return FALSE;
    if (column.coordinate == SX_DATA_TIME && sx_parser_accept_word(self, "from") &&
        !sx_parse_constant(self, &set->origin, NULL))
        return FALSE;

    for (guint i = 0; i < set->n_columns; i++) {
        if (set->columns[i].coordinate == column.coordinate)
            return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, name->span,
                                  _("“%s” has two columns"), name->text);
    }
    *sx_parser_append(self, set->columns, set->n_columns) = column;
    return TRUE;
}

static gboolean
read_row(SxParser *self, SxDataSet *set)
{
    for (guint i = 0; i < set->n_columns; i++) {
        SxDataColumn *column = &set->columns[i];
        double value = NAN;

        if (i > 0 &&
            !sx_parser_expect(self, SX_TOKEN_COMMA, _("“,” and a value, or “_” for a missing one")))
            return FALSE;
        if (++self->n_data_values > SX_MAX_DATA_VALUES)
            return sx_parser_fail(self, SX_SOURCE_ERROR_LIMIT, self->token->span,
                                  _("too many observations: the limit is %d values"),
                                  SX_MAX_DATA_VALUES);
        if (!sx_parser_accept_word(self, "_") && !sx_parse_constant(self, &value, NULL))
            return FALSE;

        column->values = sx_arena_grow(self->arena, column->values, set->n_points, sizeof value);
        column->values[set->n_points] =
            column->coordinate == SX_DATA_TIME ? value - set->origin : value;
    }
    set->n_points++;
    return self->token->kind != SX_TOKEN_COMMA ||
           sx_parser_fail_expecting(self, _("“;” after a value for each column"));
}

gboolean
sx_read_data(SxParser *self)
{
    const SxToken *keyword = self->token - 1;
    SxDataSet *set = sx_parser_append(self, self->document->data_sets, self->document->n_data_sets);

    set->origin = self->document->model.start_time;
    set->label = sx_parse_text(self);
    if (!set->label ||
        !sx_parser_expect(self, SX_TOKEN_COLON, _("“:” and columns such as “t, x, y”")))
        return FALSE;
    do {
        if (!read_column(self, set))
            return FALSE;
    } while (sx_parser_accept(self, SX_TOKEN_COMMA));

    self->commas_separate = TRUE;
    while (sx_parser_accept(self, SX_TOKEN_SEMICOLON)) {
        if (!read_row(self, set))
            return FALSE;
    }
    self->commas_separate = FALSE;
    sx_add_site(self, SX_SITE_DATA, keyword);
    return TRUE;
}

static SxComparison *
add_comparison(SxParser *self)
{
    SxDocument *document = self->document;
    if (document->n_comparisons < SX_MAX_COMPARISONS)
        return sx_parser_append(self, document->comparisons, document->n_comparisons);

    sx_parser_fail(self, SX_SOURCE_ERROR_LIMIT, self->token[-1].span,
                   _("too many ghosts and overlays: the limit is %d"), SX_MAX_COMPARISONS);
    return NULL;
}

/* "K = 1", from the sites after @first_site; NULL while nothing has changed. */
static const char *
describe_changes(SxParser *self, guint first_site)
{
    g_autoptr(GString) label = g_string_new(NULL);
    guint n_changes = 0;

    for (guint i = first_site; i < self->outline->n_sites; i++) {
        const SxSite *site = &self->outline->sites[i];
        for (guint j = 0; site->kind == SX_SITE_VALUES && j < site->n_values; j++) {
            const SxParameter *parameter = &self->document->model.parameters[site->values[j].index];
            double value = site->values[j].value;
            if (value != parameter->value && ++n_changes <= MOST_NAMED_VALUES)
                g_string_append_printf(label, "%s%s = %s", n_changes > 1 ? ", " : "",
                                       parameter->name, sx_number_format(value).text);
        }
    }
    g_string_append(label, n_changes > MOST_NAMED_VALUES ? ", …" : "");
    return n_changes > 0 ? sx_arena_copy_text(self->arena, label->str, label->len) : NULL;
}

gboolean
sx_read_ghost(SxParser *self)
{
    const SxToken *keyword = self->token - 1;
    SxComparison *ghost = add_comparison(self);
    if (!ghost)
        return FALSE;

    ghost->ghost = TRUE;
    if (sx_parser_accept(self, SX_TOKEN_STRING)) {
        ghost->label = self->token[-1].text;
        if (!sx_parser_expect(self, SX_TOKEN_COLON, "“:”"))
            return FALSE;
    }

    guint first_site = self->outline->n_sites;
    if (!sx_read_variant(self, SX_GHOST_PRESET(self->document->n_comparisons - 1)))
        return FALSE;
    if (!ghost->label)
        ghost->label = describe_changes(self, first_site);
    sx_add_site(self, SX_SITE_COMPARISON, keyword);
    return TRUE;
}

/* An error in the overlay is reported at the text that holds its line. */
static gboolean
check_overlay(SxParser *self, const char *text, const SxToken *first_line)
{
    if (self->in_overlay)
        return TRUE;

    g_autoptr(GError) error = NULL;
    g_autoptr(SxDocument) overlay = sx_document_parse_overlay(text, &error);
    if (overlay)
        return TRUE;

    guint line, column;
    sx_source_locate(text, sx_source_error_get_span(error).start, &line, &column);
    return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, first_line[2 * (line - 1)].span,
                          _("in this overlay: %s"), error->message);
}

static gboolean
read_overlay_lines(SxParser *self, SxComparison *overlay)
{
    const SxToken *first_line = self->token;
    g_autoptr(GString) text = g_string_new(NULL);
    do {
        g_string_append(text, self->token > first_line ? "\n" : "");
        const char *line = sx_parse_text(self);
        if (!line)
            return FALSE;
        g_string_append(text, line);
    } while (sx_parser_accept(self, SX_TOKEN_COMMA));

    overlay->text = sx_arena_copy_text(self->arena, text->str, text->len);
    return check_overlay(self, overlay->text, first_line);
}

static gboolean
find_overlay_in_gallery(SxParser *self, SxComparison *overlay, const SxToken *name)
{
    g_autofree char *text = sx_gallery_read(name->text);
    if (!text)
        return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, name->span,
                              _("the gallery has no model “%s”"), name->text);

    g_autofree char *title = sx_gallery_read_title(name->text);
    overlay->label = sx_arena_copy_text(self->arena, title, strlen(title));
    overlay->text = sx_arena_copy_text(self->arena, text, strlen(text));
    return TRUE;
}

gboolean
sx_read_overlay(SxParser *self)
{
    const SxToken *keyword = self->token - 1;
    SxComparison *overlay = add_comparison(self);
    if (!overlay)
        return FALSE;

    overlay->label = sx_parse_text(self);
    if (!overlay->label)
        return FALSE;
    overlay->linked = sx_parser_accept_word(self, "linked");
    if (sx_parser_accept(self, SX_TOKEN_COLON)
            ? !read_overlay_lines(self, overlay)
            : !find_overlay_in_gallery(self, overlay, keyword + 1))
        return FALSE;
    sx_add_site(self, SX_SITE_COMPARISON, keyword);
    return TRUE;
}

static gboolean
read_unknown(SxParser *self, SxFitChoice *choice)
{
    const SxToken *name = self->token;
    const SxSymbol *symbol =
        name->kind == SX_TOKEN_NAME ? sx_parser_lookup(self, name->text) : NULL;
    SxUnknown unknown = {symbol && symbol->kind == SX_EXPR_VARIABLE};

    if (!sx_parse_reference(self, unknown.is_start ? SX_EXPR_VARIABLE : SX_EXPR_PARAMETER,
                            &unknown.index))
        return FALSE;
    for (guint j = 0; j < choice->n_unknowns; j++) {
        if (memcmp(&choice->unknowns[j], &unknown, sizeof unknown) == 0)
            return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, name->span,
                                  _("“%s” is named twice"), name->text);
    }
    if (unknown.is_start && self->document->model.variables[unknown.index].delay)
        return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, name->span,
                              _("“%s” is read from the past, and has no start to fit"), name->text);
    if (choice->n_unknowns == SX_MAX_UNKNOWNS)
        return sx_parser_fail(self, SX_SOURCE_ERROR_LIMIT, name->span,
                              _("at most %u values can be fitted at once"), SX_MAX_UNKNOWNS);
    choice->unknowns[choice->n_unknowns++] = unknown;
    return TRUE;
}

gboolean
sx_read_fit(SxParser *self)
{
    SxFitChoice *choice = &self->document->fit;

    *choice = (SxFitChoice){0};
    do {
        if (!read_unknown(self, choice))
            return FALSE;
    } while (sx_parser_accept(self, SX_TOKEN_COMMA));
    for (SxMisfit misfit = 0; misfit < SX_N_MISFITS; misfit++) {
        if (sx_parser_accept_word(self, sx_misfit_name(misfit))) {
            choice->misfit = misfit;
            break;
        }
    }
    return TRUE;
}

/* Only imports use the date, and they read it from the text. */
gboolean
sx_read_calendar(SxParser *self)
{
    const SxToken *first = self->token;
    const char *words = sx_parse_text(self);
    g_autoptr(GDateTime) date = words ? sx_date_time_parse(words) : NULL;

    return date || (words && sx_parser_fail(self, SX_SOURCE_ERROR_SYNTAX, first->span,
                                            _("write the date as \"2020-01-05\"")));
}
