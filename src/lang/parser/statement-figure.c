/* The statements that say what is shown and how orbits are followed, and presets of them. */
#include "lang/parser/statement.h"

#include "lang/capacity.h"
#include "lang/parser/suggest.h"

#include <glib/gi18n.h>
#include <math.h>

SxSite *
sx_add_site(SxParser *self, SxSiteKind kind, const SxToken *first)
{
    SxSite *site = sx_parser_append(self, self->outline->sites, self->outline->n_sites);
    *site = (SxSite){kind, self->preset, sx_parser_span_from(self, first)};
    return site;
}

static gboolean
fail_repeated(SxParser *self, const SxToken *keyword)
{
    return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, keyword->span,
                          _("there is a “%s” already; keep one of them"), keyword->text);
}

gboolean
sx_add_only_site(SxParser *self, SxSiteKind kind, const SxToken *keyword)
{
    if (self->sites_seen & (1ULL << kind))
        return fail_repeated(self, keyword);
    self->sites_seen |= 1ULL << kind;
    sx_add_site(self, kind, keyword);
    return TRUE;
}

gboolean
sx_read_version(SxParser *self)
{
    const SxToken *keyword = self->token - 1;
    const SxToken *number = sx_parser_expect(self, SX_TOKEN_NUMBER, _("the format’s number"));
    if (!number)
        return FALSE;

    double version = g_ascii_strtod(number->text, NULL);
    if (version > SX_FORMAT_VERSION)
        return sx_parser_fail(self, SX_SOURCE_ERROR_VERSION, number->span,
                              _("this document is in format %s, and this program reads up to "
                                "format %d; a newer Separatrix is needed"),
                              sx_parser_quote(self, number->span), SX_FORMAT_VERSION);
    if (version < 1 || version != floor(version))
        return sx_parser_fail(self, SX_SOURCE_ERROR_VERSION, number->span,
                              _("there is no format %s; write “separatrix %d”"),
                              sx_parser_quote(self, number->span), SX_FORMAT_VERSION);
    return sx_parser_expect_end(self) && sx_add_only_site(self, SX_SITE_VERSION, keyword);
}

const char *
sx_parse_text(SxParser *self)
{
    const SxToken *string =
        sx_parser_expect(self, SX_TOKEN_STRING, _("a text in \"double quotes\""));
    return string ? string->text : NULL;
}

gboolean
sx_read_title(SxParser *self)
{
    if (self->document->title)
        return fail_repeated(self, self->token - 1);

    const SxToken *keyword = self->token - 1;
    self->document->title = sx_parse_text(self);
    self->outline->title = sx_parser_span_from(self, keyword);
    return self->document->title != NULL;
}

gboolean
sx_read_about(SxParser *self)
{
    const char *text = sx_parse_text(self);
    if (!text)
        return FALSE;

    if (self->about->len > 0)
        g_string_append_c(self->about, ' ');
    g_string_append(self->about, text);
    return TRUE;
}

static gboolean
read_axis(SxParser *self)
{
    SxDocument *document = self->document;
    const SxToken *name = self->token;
    SxViewAxis axis;
    if (!sx_parse_coordinate(self, &axis.coordinate) || !sx_parse_axis_range(self, &axis))
        return FALSE;

    if (document->portrait->n_view_axes == G_N_ELEMENTS(document->portrait->view))
        return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, name->span,
                              _("a view has three axes at most"));

    gboolean is_cobweb = document->model.is_map && document->model.n_variables == 1 &&
                         document->portrait->n_view_axes == 1 && axis.coordinate == 0 &&
                         self->token->kind != SX_TOKEN_COMMA;
    for (guint i = 0; i < document->portrait->n_view_axes && !is_cobweb; i++) {
        if (document->portrait->view[i].coordinate == axis.coordinate)
            return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, name->span,
                                  _("“%s” is on two axes"), name->text);
    }
    document->portrait->view[document->portrait->n_view_axes++] = axis;
    return TRUE;
}

gboolean
sx_read_view(SxParser *self)
{
    self->document->portrait->n_view_axes = 0;
    do {
        if (!read_axis(self))
            return FALSE;
    } while (sx_parser_accept(self, SX_TOKEN_COMMA));

    if (self->document->portrait->n_view_axes == 1 &&
        self->document->model.n_variables - self->document->model.n_delayed > 1)
        return sx_parser_fail_expecting(self, _("“,” and a second axis"));
    return TRUE;
}

gboolean
sx_read_camera(SxParser *self)
{
    SxCamera *camera = &self->document->portrait->camera;
    SxSpan span;

    self->commas_separate = TRUE;
    if (!sx_parse_constant(self, &camera->azimuth, NULL) ||
        !sx_parser_expect(self, SX_TOKEN_COMMA, _("“,” and the elevation")) ||
        !sx_parse_constant(self, &camera->elevation, &span))
        return FALSE;
    self->commas_separate = FALSE;

    if (fabs(camera->elevation) > 90)
        return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, span,
                              _("the elevation runs from −90 to 90 degrees"));
    return TRUE;
}

gboolean
sx_parse_values(SxParser *self, SxExprKind names, SxSite *site)
{
    do {
        const SxToken *name = self->token;
        SxValueSite value;
        if (!sx_parse_reference(self, names, &value.index) ||
            !sx_parser_expect(self, SX_TOKEN_ASSIGN, _("“=” and a value")))
            return FALSE;
        value.formula = sx_parse_formula(self, &value.value, &value.span);
        if (!value.formula)
            return FALSE;

        for (guint i = 0; i < site->n_values; i++) {
            if (site->values[i].index == value.index)
                return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, name->span,
                                      _("“%s” is given two values"), name->text);
        }
        *sx_parser_append(self, site->values, site->n_values) = value;
    } while (sx_parser_accept(self, SX_TOKEN_COMMA));
    return self->token->kind != SX_TOKEN_NAME || sx_parser_fail_expecting(self, "“,”");
}

static gboolean
read_values(SxParser *self, SxExprKind names, SxSiteKind kind, const SxToken *first)
{
    SxSite read = {0};
    if (!sx_parse_values(self, names, &read))
        return FALSE;

    SxSite *site = sx_add_site(self, kind, first);
    site->values = read.values;
    site->n_values = read.n_values;
    return TRUE;
}

gboolean
sx_read_orbit(SxParser *self)
{
    SxDocument *document = self->document;
    const SxToken *keyword = self->token - 1;

    if (document->study.n_starts == SX_MAX_ORBITS)
        return sx_parser_fail(self, SX_SOURCE_ERROR_LIMIT, keyword->span,
                              _("too many orbits: the limit is %d"), SX_MAX_ORBITS);
    if (!read_values(self, SX_EXPR_VARIABLE, SX_SITE_ORBIT, keyword))
        return FALSE;
    if (self->preset != SX_NO_PRESET) {
        document->study.n_starts++;
        return TRUE;
    }

    const SxSite *site = &self->outline->sites[self->outline->n_sites - 1];
    SxStart start = {sx_arena_new(self->arena, double, document->model.n_variables),
                     sx_arena_new(self->arena, const SxExpr *, document->model.n_variables)};
    for (guint i = 0; i < site->n_values; i++) {
        start.state[site->values[i].index] = site->values[i].value;
        start.formulas[site->values[i].index] = site->values[i].formula;
    }
    *sx_parser_append(self, document->study.starts, document->study.n_starts) = start;
    return TRUE;
}

gboolean
sx_read_time(SxParser *self)
{
    self->document->study.has_time = TRUE;
    return sx_parse_positive(self, &self->document->study.time, &self->document->study.time_formula,
                             _("the time must be positive; “show past” follows orbits backward"));
}

gboolean
sx_read_method(SxParser *self)
{
    const SxToken *keyword = self->token - 1;
    SxMethod *method = &self->document->study.method;

    *method = (SxMethod){0};
    self->document->study.step_formula = NULL;
    while (!sx_parser_accept_word(self, sx_scheme_name(method->scheme))) {
        if (++method->scheme == SX_N_SCHEMES)
            return sx_parser_fail_expecting(self, _("“euler”, “rk4”, “milstein” or “adaptive”"));
    }

    if (method->scheme == SX_SCHEME_RK4)
        self->rk4 = keyword + 1;
    if (method->scheme != SX_SCHEME_ADAPTIVE) {
        if (!sx_parser_accept_word(self, "step"))
            return sx_parser_fail_expecting(self, _("a step such as “step 0.01”"));
        if (!sx_parse_positive(self, &method->step, &self->document->study.step_formula,
                               _("the step must be positive")))
            return FALSE;
        method->interpolated = sx_parser_accept_word(self, "interpolated");
        if (method->interpolated)
            self->interpolated = self->token - 1;
    }
    return TRUE;
}

gboolean
sx_read_contour(SxParser *self)
{
    SxExpr *expr = sx_parse_expression(self);
    *sx_parser_append(self, self->document->study.contours, self->document->study.n_contours) =
        expr;
    return expr != NULL;
}

gboolean
sx_read_region(SxParser *self)
{
    SxRegion *region =
        sx_parser_append(self, self->document->study.regions, self->document->study.n_regions);
    region->label = sx_parse_text(self);
    if (!region->label || !sx_parser_expect(self, SX_TOKEN_COLON, _("“:” and a condition")))
        return FALSE;
    region->condition = sx_parse_condition(self);
    return region->condition != NULL;
}

static gboolean
read_layer(SxParser *self, gboolean shown)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(SX_N_LAYERS, NULL, TRUE);
    for (SxLayer layer = 0; layer < SX_N_LAYERS; layer++) {
        g_ptr_array_add(names, (gpointer)sx_layer_name(layer));
        if (sx_parser_accept_word(self, sx_layer_name(layer))) {
            self->document->portrait->layers.has[layer] = shown;
            return TRUE;
        }
    }

    const SxToken *word = self->token;
    const char *guess =
        word->kind == SX_TOKEN_NAME ? sx_suggest_near_miss(word->text, names) : NULL;
    if (guess)
        return sx_parser_fail_guessing(self, word, guess);

    g_autofree char *list = g_strjoinv(", ", (char **)names->pdata);
    g_autofree char *wanted = g_strdup_printf(_("a layer (%s)"), list);
    return sx_parser_fail_expecting(self, wanted);
}

static gboolean
read_layers(SxParser *self, SxSiteKind kind)
{
    const SxToken *keyword = self->token - 1;
    do {
        if (!read_layer(self, kind == SX_SITE_SHOW))
            return FALSE;
    } while (sx_parser_accept(self, SX_TOKEN_COMMA));

    sx_add_site(self, kind, keyword);
    return TRUE;
}

gboolean
sx_read_show(SxParser *self)
{
    return read_layers(self, SX_SITE_SHOW);
}

gboolean
sx_read_hide(SxParser *self)
{
    return read_layers(self, SX_SITE_HIDE);
}

gboolean
sx_read_preset_values(SxParser *self)
{
    self->scope = SX_SCOPE_NUMBERS;
    gboolean done = read_values(self, SX_EXPR_PARAMETER, SX_SITE_VALUES, self->token);
    self->scope = SX_SCOPE_MODEL;
    return done;
}

/* The parts are read into a copy of the document, to check them, and only their places are kept. */
gboolean
sx_read_variant(SxParser *self, int preset)
{
    SxDocument *document = self->document;
    SxDocument trial = *document;
    SxPanel panels[SX_N_PANEL_KINDS];
    guint64 sites_seen = self->sites_seen;
    gboolean done;

    memcpy(panels, document->panels, sizeof panels);
    sx_document_set_panels(&trial, panels);
    trial.study.n_starts = trial.n_notes = trial.n_styles = trial.n_limits = 0;
    trial.notes = NULL;
    trial.styles = NULL;
    trial.limits = NULL;
    trial.graph.n_formulas = 0;
    self->document = &trial;
    self->preset = preset;
    self->sites_seen = 0;
    do
        done = sx_read_preset_part(self);
    while (done && sx_parser_accept(self, SX_TOKEN_SEMICOLON));

    self->document = document;
    self->preset = SX_NO_PRESET;
    self->sites_seen = sites_seen;
    return done;
}

gboolean
sx_read_preset(SxParser *self)
{
    SxDocument *document = self->document;
    const SxToken *keyword = self->token - 1;
    const char *name = sx_parse_text(self);
    if (!name)
        return FALSE;

    if (document->n_presets == SX_MAX_PRESETS)
        return sx_parser_fail(self, SX_SOURCE_ERROR_LIMIT, keyword->span,
                              _("too many presets: the limit is %d"), SX_MAX_PRESETS);
    if (sx_document_find_preset(document, name) >= 0)
        return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, keyword[1].span,
                              _("two presets are named “%s”"), name);
    sx_parser_append(self, document->presets, document->n_presets)->name = name;

    if (!sx_parser_expect(self, SX_TOKEN_COLON, _("“:” and the preset’s values")) ||
        !sx_read_variant(self, (int)document->n_presets - 1))
        return FALSE;
    sx_add_site(self, SX_SITE_PRESET, keyword);
    return TRUE;
}
