/* The random terms of a map: normal(mean, deviation) and uniform(low, high). Each place where one
 * is written is a source of noise, drawn anew in every step. */
#include "lang/capacity.h"
#include "lang/parser/parser.h"

#include <glib/gi18n.h>

gboolean
sx_token_is_draw(const SxToken *name)
{
    return name[1].kind == SX_TOKEN_OPEN &&
           (sx_token_is_word(name, "normal") || sx_token_is_word(name, "uniform"));
}

gboolean
sx_parser_find_draw(SxParser *self, const SxToken *name, SxExpr *leaf)
{
    SxModel *model = &self->document->model;
    const char *complaint = NULL;

    if (self->scope != SX_SCOPE_MODEL)
        complaint = _("a random number can only stand in the equations of a map");
    else if (!model->is_map)
        complaint = _("a random number needs the steps of a map; for noise in a rate, write “dx = "
                      "f dt + g dW”");
    else if (self->function && self->function->n_arguments > 0)
        complaint = _("a function cannot draw a random number; pass one to it as an argument");
    if (complaint)
        return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, name->span, "%s", complaint);
    if (model->n_sources == SX_MAX_SOURCES)
        return sx_parser_fail(self, SX_SOURCE_ERROR_LIMIT, name->span,
                              _("too many random terms: the limit is %d"), SX_MAX_SOURCES);

    *leaf = (SxExpr){.kind = sx_token_is_word(name, "normal") ? SX_EXPR_NORMAL : SX_EXPR_UNIFORM,
                     .index = model->n_sources,
                     .name = name->text};
    *sx_parser_append(self, model->sources, model->n_sources) = name->text;
    return TRUE;
}

gboolean
sx_parser_check_events_of_map(SxParser *self)
{
    const SxModel *model = &self->document->model;

    if (!model->is_map)
        return TRUE;
    if (model->n_resets > 0)
        return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, model->resets->condition->span,
                              _("a map has no resets; write “if … then … else …” in its equation"));
    if (model->n_jumps + model->n_transitions > 0)
        return sx_parser_fail(
            self, SX_SOURCE_ERROR_MEANING,
            (model->n_jumps > 0 ? model->jumps->rate : model->transitions->rate)->span,
            _("a map has no rates of events; for one with the chance p, write “if uniform(0, 1) < "
              "p then … else …”"));
    return TRUE;
}
