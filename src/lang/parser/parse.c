/* Reads a whole document, and fills in what it leaves unsaid. */
#include "lang/parser/parser.h"

#include "model/angles.h"
#include "model/forcing.h"
#include "model/orders.h"

#include <glib/gi18n.h>
#include <string.h>

static void
mark_repeats(SxDefinition *definitions, guint count)
{
    for (guint i = 1; i < count; i++)
        definitions[i].repeats =
            definitions[i].body->span.start == definitions[i - 1].body->span.start;
}

/* In a family of higher order, the lower derivatives stand between the equations. */
static gboolean
repeats_equation(const SxModel *model, guint index)
{
    const SxVariable *variable = &model->variables[index];
    guint n_primes = sx_variable_count_primes(variable);
    const SxVariable *before = index > n_primes ? variable - n_primes - 1 : NULL;

    return !variable->source && before && sx_variable_count_primes(before) == n_primes &&
           variable->rate->span.start == before->rate->span.start;
}

static void
complete_panels(SxDocument *self)
{
    const SxModel *model = &self->model;
    SxPortraitPanel *portrait = self->portrait;

    if (portrait->n_view_axes == 0) {
        /* A map of one variable has it on both axes, for a cobweb. */
        portrait->n_view_axes = model->is_map ? 2 : MIN(model->n_variables, 2);
        for (guint i = 0; i < portrait->n_view_axes; i++)
            portrait->view[i].coordinate = i % model->n_variables;
    }
    if (!portrait->has_horizon)
        portrait->horizon = self->study.time / 10;
    if (!self->diagram->written && model->n_parameters > 0)
        self->diagram->along = sx_model_slider_axis(model, 0);
    for (guint i = 0; !self->regimes->written && i < MIN(model->n_parameters, 2); i++)
        self->regimes->axes[i] = sx_model_slider_axis(model, i);
}

static void
complete(SxDocumentStorage *storage, const char *text, const GString *about)
{
    SxDocument *self = &storage->document;
    SxModel *model = &self->model;

    self->text = sx_arena_copy_text(&storage->arena, text, strlen(text));
    if (about->len > 0)
        self->about = sx_arena_copy_text(&storage->arena, about->str, about->len);
    for (guint i = 1; i < model->n_variables; i++)
        model->variables[i].repeats = repeats_equation(model, i);
    mark_repeats(model->quantities, model->n_quantities);
    mark_repeats(model->functions, model->n_functions);

    model->period = sx_forcing_find_period(model);
    if (model->is_map)
        self->portrait->transient = floor(self->portrait->transient);
    if (!self->study.has_time && self->portrait->transient > 0) {
        self->study.has_time = TRUE;
        self->study.time = fmin(2 * self->portrait->transient, G_MAXDOUBLE);
    }
    sx_model_find_angles(model);
    complete_panels(self);
    if (model->is_map) {
        self->study.method = (SxMethod){SX_SCHEME_ADAPTIVE};
        self->study.step_formula = NULL;
    }
    self->study.n_preferred = MIN(self->portrait->n_view_axes, 2);
    for (guint i = 0; i < self->study.n_preferred; i++)
        self->study.preferred[i] = self->portrait->view[i].coordinate;
}

static gboolean
check_transient(SxParser *self)
{
    const SxDocument *document = self->document;

    for (guint i = 0; i < self->outline->n_sites; i++) {
        const SxSite *site = &self->outline->sites[i];

        if (site->kind == SX_SITE_TRANSIENT && site->preset == SX_NO_PRESET &&
            document->study.has_time && document->portrait->transient >= document->study.time)
            return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, site->span,
                                  _("the transient must be shorter than the time"));
    }
    return TRUE;
}

static gboolean
check_angles(SxParser *parser)
{
    const SxModel *model = &parser->document->model;
    guint angle = 0, equation = 0;

    while (angle < model->n_variables && !model->variables[angle].is_angle)
        angle++;
    if (angle == model->n_variables)
        return TRUE;
    if (model->n_delayed > 0)
        return sx_parser_fail(parser, SX_SOURCE_ERROR_MEANING,
                              parser->outline->variables[angle].name,
                              _("a model with delays or lags cannot have a periodic variable"));
    return !sx_model_breaks_angle(model, &angle, &equation) ||
           sx_parser_fail(parser, SX_SOURCE_ERROR_MEANING, parser->outline->variables[angle].name,
                          _("“%s” is not periodic on this range: a whole turn of it changes the "
                            "equation of “%s”"),
                          model->variables[angle].name, model->variables[equation].name);
}

static SxDocument *
parse(const char *text, gboolean in_overlay, GError **error)
{
    g_return_val_if_fail(text != NULL, NULL);

    g_autoptr(SxDocument) self = sx_document_new();
    SxDocumentStorage *storage = (SxDocumentStorage *)self;

    g_auto(SxParser) parser = {0};
    if (!sx_parser_init(&parser, text, &storage->arena, error))
        return NULL;
    parser.document = self;
    parser.in_overlay = in_overlay;
    parser.outline = &storage->outline;
    if (!sx_parse_document(&parser) || !sx_parser_check_events_of_map(&parser) ||
        !check_transient(&parser) || !check_angles(&parser))
        return NULL;

    complete(storage, text, parser.about);
    return g_steal_pointer(&self);
}

SxDocument *
sx_document_parse(const char *text, GError **error)
{
    return parse(text, FALSE, error);
}

SxDocument *
sx_document_parse_overlay(const char *text, GError **error)
{
    return parse(text, TRUE, error);
}
