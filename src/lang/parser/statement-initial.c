/* Initial values, such as x(0) = 1. Together they are one start, wherever they stand. */
#include "lang/parser/statement.h"

#include "base/number.h"

#include <glib/gi18n.h>
#include <string.h>

gboolean
sx_is_initial_value(const SxToken *first)
{
    const SxToken *open = first + 1;

    if (first->kind != SX_TOKEN_NAME)
        return FALSE;
    while (open->kind == SX_TOKEN_PRIME)
        open++;
    return open->kind == SX_TOKEN_OPEN && open[1].kind == SX_TOKEN_NUMBER &&
           open[2].kind == SX_TOKEN_CLOSE && open[3].kind == SX_TOKEN_ASSIGN;
}

/* Adds the site and the start at the first initial value. */
static SxSite *
find_start(SxParser *self, const SxToken *first, SxStart **start)
{
    SxStudy *study = &self->document->study;
    guint n_variables = self->document->model.n_variables, n_before = 0;

    for (guint i = 0; i < self->outline->n_sites; i++) {
        SxSite *site = &self->outline->sites[i];

        if (site->n_pieces > 0) {
            *start = &study->starts[n_before];
            return site;
        }
        n_before += site->kind == SX_SITE_ORBIT && site->preset == SX_NO_PRESET;
    }
    *start = sx_parser_append(self, study->starts, study->n_starts);
    **start = (SxStart){sx_arena_new(self->arena, double, n_variables),
                        sx_arena_new(self->arena, const SxExpr *, n_variables)};
    return sx_add_site(self, SX_SITE_ORBIT, first);
}

/* Values that share a line with only a comma between them are one piece, as are those of a family.
 */
static void
add_piece(SxParser *self, SxSite *site, const SxToken *name)
{
    SxSpan span = sx_parser_span_from(self, name);
    SxSpan *last = site->n_pieces > 0 ? &site->pieces[site->n_pieces - 1] : NULL;

    if (last && last->end + strspn(self->lexer.text + last->end, ",; \t") >= span.start)
        last->end = span.end;
    else
        *sx_parser_append(self, site->pieces, site->n_pieces) = span;
    site->span = site->pieces[site->n_pieces - 1];

    /* New lines stay out of the paper's environments. */
    const char *end = name->is_latex ? g_strrstr(self->lexer.text + span.end, "\\end{") : NULL;
    if (end)
        site->span.end = (guint)(end - self->lexer.text);
}

gboolean
sx_read_initial_value(SxParser *self)
{
    const SxToken *name = self->token;
    double start_time = self->document->model.start_time;
    SxValueSite value;
    SxStart *start;

    if (!sx_parse_reference(self, SX_EXPR_VARIABLE, &value.index))
        return FALSE;
    if (self->token->kind == SX_TOKEN_PRIME)
        return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, name->span,
                              _("the equation gives this derivative, so a start cannot"));
    if (g_ascii_strtod(name[2].text, NULL) != start_time)
        return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, name[2].span,
                              _("orbits start at t = %s; to change that, write “start t = %s”"),
                              sx_number_format(start_time).text, name[2].text);

    self->token = name + 5;
    value.formula = sx_parse_formula(self, &value.value, &value.span);
    if (!value.formula)
        return FALSE;

    SxSite *site = find_start(self, name, &start);
    if (start->formulas[value.index])
        return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, name->span,
                              _("“%s” is given two values; write further starts as “orbit %s = …”"),
                              name->text, name->text);
    start->state[value.index] = value.value;
    start->formulas[value.index] = value.formula;
    *sx_parser_append(self, site->values, site->n_values) = value;
    add_piece(self, site, name);
    return TRUE;
}
