/* The table of statements, and the passes over a document. */
#include "lang/parser/statement.h"

#include "lang/parser/suggest.h"

#include <glib/gi18n.h>

typedef enum {
    EARLY = 1 << 0, /* read before the others, whose numbers may depend on it */
    IN_PRESETS = 1 << 1,
    ONCE = 1 << 2, /* at most one in the document, and one in each preset */
} Flags;

typedef struct {
    const char *keyword;
    const char *summary;
    gboolean (*declare)(SxParser *self);
    gboolean (*read)(SxParser *self);
    Flags flags;
    SxSiteKind site; /* under which the outline lists one that stands once */
    guint most;      /* in a document; 0 if only its size limits them */
} Statement;

static const Statement equation = {NULL, NULL, sx_declare_equation, sx_read_equation};
static const Statement initial_value = {NULL, NULL, NULL, sx_read_initial_value};
static const Statement definition = {NULL, NULL, sx_declare_definition, sx_read_definition};

static const Statement statements[] = {
    {"separatrix", N_("the format’s version")}, /* read while the text is cut */
    {"index",
     N_("an index for a family of equations")}, /* read while the families are written out */
    {"title", N_("the model’s name"), NULL, sx_read_title},
    {"about", N_("what to try"), NULL, sx_read_about},
    {"param", N_("a parameter with a slider"), sx_declare_parameters, sx_read_parameters, EARLY},
    {"var", N_("a variable’s range and label"), NULL, sx_read_variables},
    {"table", N_("a function given by its values"), sx_declare_table, sx_read_table},
    {"solve", N_("algebraic variables"), sx_declare_unknowns, sx_read_constraint},
    {"start", N_("the time at which orbits start"), NULL, sx_read_start_time, ONCE | EARLY,
     SX_SITE_START_TIME},
    {"when", N_("a reset, once a condition holds"), NULL, sx_read_reset, .most = SX_MAX_RESETS},
    {"extinct", N_("an extinction threshold"), NULL, sx_read_threshold},
    {"view", N_("the axes"), NULL, sx_read_view, ONCE | IN_PRESETS, SX_SITE_VIEW},
    {"camera", N_("the angles of a 3-D view"), NULL, sx_read_camera, ONCE | IN_PRESETS,
     SX_SITE_CAMERA},
    {"orbit", N_("a starting point"), NULL, sx_read_orbit, IN_PRESETS},
    {"history", N_("the past of a delay equation"), NULL, sx_read_history},
    {"time", N_("how long orbits run"), NULL, sx_read_time, ONCE | IN_PRESETS, SX_SITE_TIME},
    {"transient", N_("the time that plots leave out"), NULL, sx_read_transient, ONCE | IN_PRESETS,
     SX_SITE_TRANSIENT},
    {"method", N_("a scheme with a fixed step"), NULL, sx_read_method, ONCE | IN_PRESETS,
     SX_SITE_METHOD},
    {"contour", N_("level curves"), NULL, sx_read_contour, .most = SX_MAX_CONTOURS},
    {"region", N_("a shaded set, tested for invariance"), NULL, sx_read_region,
     .most = SX_MAX_REGIONS},
    {"note", N_("a text on the figure"), NULL, sx_read_note, IN_PRESETS, .most = SX_MAX_NOTES},
    {"style", N_("a colour, width or dash"), NULL, sx_read_style, IN_PRESETS,
     .most = SX_MAX_STYLES},
    {"limits", N_("the ranges of the time series"), NULL, sx_read_limits, ONCE | IN_PRESETS,
     SX_SITE_LIMITS},
    {"scales", N_("equal or stacked scales"), NULL, sx_read_scales, ONCE | IN_PRESETS,
     SX_SITE_SCALES},
    {"graph", N_("graphs of functions"), NULL, sx_read_graph, ONCE | IN_PRESETS, SX_SITE_GRAPH},
    {"figure", N_("size, font and legend on paper"), NULL, sx_read_figure, ONCE, SX_SITE_FIGURE},
    {"panel", N_("one plot of a figure of several"), NULL, sx_read_panel,
     .most = SX_MAX_SHEET_PANELS},
    {"show", N_("layers to show"), NULL, sx_read_show, IN_PRESETS},
    {"hide", N_("layers to hide"), NULL, sx_read_hide, IN_PRESETS},
    {"preset", N_("a named set of values"), NULL, sx_read_preset},
    {"switch", N_("a random change of the environment"), sx_declare_switch, sx_read_switch},
    {"jump", N_("a random event"), sx_declare_jump, sx_read_jump},
    {"seed", N_("which noise is drawn"), NULL, sx_read_seed, ONCE, SX_SITE_SEED},
    {"period", N_("the period of the forcing"), NULL, sx_read_period, ONCE, SX_SITE_PERIOD},
    {"individuals", N_("individuals in a unit of density"), NULL, sx_read_individuals, ONCE,
     SX_SITE_INDIVIDUALS},
    {"horizon", N_("how long the flow carries the box"), NULL, sx_read_horizon, ONCE,
     SX_SITE_HORIZON},
    {"moment", N_("when a moving field is shown"), NULL, sx_read_moment, ONCE | IN_PRESETS,
     SX_SITE_MOMENT},
    {"slice", N_("where hidden variables are held"), NULL, sx_read_slice, ONCE | IN_PRESETS,
     SX_SITE_SLICE},
    {"section", N_("a Poincaré section"), NULL, sx_read_section, ONCE | IN_PRESETS,
     SX_SITE_SECTION},
    {"lyapunov", N_("a candidate Lyapunov function"), NULL, sx_read_lyapunov, ONCE,
     SX_SITE_LYAPUNOV},
    {"dulac", N_("a candidate Dulac function"), NULL, sx_read_dulac, ONCE, SX_SITE_DULAC},
    {"infected", N_("the variables for R₀"), NULL, sx_read_infected, ONCE, SX_SITE_INFECTED},
    {"passage", N_("a condition whose first time is measured"), NULL, sx_read_passage, ONCE,
     SX_SITE_PASSAGE},
    {"series", N_("what the time series shows"), NULL, sx_read_series, ONCE | IN_PRESETS,
     SX_SITE_SERIES},
    {"diagram", N_("the axes of the bifurcation diagram"), NULL, sx_read_diagram, ONCE | IN_PRESETS,
     SX_SITE_DIAGRAM},
    {"regimes", N_("the axes of the regime map"), NULL, sx_read_regimes, ONCE | IN_PRESETS,
     SX_SITE_REGIMES},
    {"returns", N_("what the return map shows"), NULL, sx_read_returns, ONCE | IN_PRESETS,
     SX_SITE_RETURNS},
    {"data", N_("observations"), NULL, sx_read_data, .most = SX_MAX_DATA_SETS},
    {"calendar", N_("the date from which days are counted"), NULL, sx_read_calendar, .most = 1},
    {"fit", N_("what is fitted to the observations"), NULL, sx_read_fit, ONCE, SX_SITE_FIT},
    {"ghost", N_("orbits kept for comparison"), NULL, sx_read_ghost},
    {"overlay", N_("another model’s orbits"), NULL, sx_read_overlay},
};

typedef struct {
    const Statement *statement;
    guint first_token; /* after the keyword */
} Line;

gboolean
sx_statement_get_info(guint index, SxStatementInfo *info)
{
    if (index >= G_N_ELEMENTS(statements))
        return FALSE;
    const Statement *statement = &statements[index];
    *info = (SxStatementInfo){statement->keyword, statement->summary,
                              (statement->flags & IN_PRESETS) != 0};
    return TRUE;
}

static const Statement *
find_keyword(const SxToken *token)
{
    for (gsize i = 0; i < G_N_ELEMENTS(statements); i++) {
        if (sx_token_is_word(token, statements[i].keyword))
            return &statements[i];
    }
    return NULL;
}

gboolean
sx_token_starts_statement(const SxToken *first)
{
    return find_keyword(first) && sx_token_is_keyword(first, first->text);
}

static const char *
guess_keyword(const char *word)
{
    g_autoptr(GPtrArray) keywords = g_ptr_array_new();
    for (gsize i = 0; i < G_N_ELEMENTS(statements); i++)
        g_ptr_array_add(keywords, (gpointer)statements[i].keyword);

    if (g_str_has_prefix(word, "par"))
        return "param";
    if (g_str_has_prefix(word, "init"))
        return "orbit";
    const char *respelled = sx_suggest_respelling(word, keywords);
    return respelled ? respelled : sx_suggest_near_miss(word, keywords);
}

/* What a line that is no statement was most likely meant to be. */
static const char *
explain_line(const SxToken *first)
{
    if (first->kind >= SX_TOKEN_AND && first[1].kind == SX_TOKEN_ASSIGN)
        return _("this word is part of the language; choose another name");
    if (first->kind >= SX_TOKEN_COMMA)
        return _("a line cannot start like this; to continue a line, end it with the operator");
    if (first->kind == SX_TOKEN_NAME && first[1].kind == SX_TOKEN_OPEN &&
        first[2].kind == SX_TOKEN_NUMBER)
        return _("a starting point is written “orbit x = 1, y = 2”");
    if (first->kind == SX_TOKEN_NAME && sx_token_is_word(&first[1], "in"))
        return _("a range belongs to a slider or a variable: “param a = 1 in [0, 2]” or “var x in "
                 "[0, 2]”");

    for (const SxToken *token = first; token->kind != SX_TOKEN_END; token++) {
        if (token->kind == SX_TOKEN_ASSIGN)
            break;
        if (token->kind == SX_TOKEN_SLASH && token[1].kind == SX_TOKEN_NAME &&
            token[1].text[0] == 'd' && !sx_token_is_word(&token[1], "dt"))
            return _("time is called t: write “dx/dt = …” or “x' = …”");
        if (token->kind == SX_TOKEN_PRIME || sx_token_is_word(token, "dt"))
            return _("an equation has an “=” and a derivative such as x', dx/dt or d^2x/dt^2");
    }
    return _("expected an equation “x' = …”, a definition “a = …” or a statement such as “param”");
}

static gboolean
fail_no_statement(SxParser *self)
{
    const SxToken *first = self->token;
    const char *guess =
        first->kind == SX_TOKEN_NAME && !find_keyword(first) ? guess_keyword(first->text) : NULL;
    if (guess)
        return sx_parser_fail(self, SX_SOURCE_ERROR_SYNTAX, first->span,
                              _("unknown statement “%s”; did you mean “%s”?"), first->text, guess);
    return sx_parser_fail(self, SX_SOURCE_ERROR_SYNTAX, first->span, "%s", explain_line(first));
}

/* Moves past the keyword. */
static const Statement *
identify(SxParser *self)
{
    if (sx_equation_variable(self->token))
        return &equation;
    if (sx_measure_definition_head(self->token) > 0)
        return &definition;
    if (sx_is_initial_value(self->token))
        return &initial_value;

    const Statement *statement = find_keyword(self->token);
    if (!statement || (!statement->read && !sx_token_is_keyword(self->token, statement->keyword))) {
        fail_no_statement(self);
        return NULL;
    }
    self->token++;
    return statement;
}

static gboolean
read_statement(SxParser *self, const Statement *statement)
{
    const SxToken *arguments = self->token;

    return statement->read(self) &&
           (!(statement->flags & ONCE) || sx_add_only_site(self, statement->site, arguments - 1));
}

gboolean
sx_read_preset_part(SxParser *self)
{
    const SxToken *first = self->token;
    if (first->kind == SX_TOKEN_NAME && first[1].kind == SX_TOKEN_ASSIGN)
        return sx_read_preset_values(self);

    const Statement *statement = find_keyword(first);
    if (!statement || !(statement->flags & IN_PRESETS))
        return sx_parser_fail_expecting(
            self, _("values such as “a = 1”, or a setting such as “orbit”, “time” or “view”"));
    self->token++;
    return read_statement(self, statement);
}

/* The version is read at once, since a newer format may not even cut into statements. */
static gboolean
cut_statements(SxParser *self)
{
    while (sx_parser_read_line(self)) {
        if (self->token->kind == SX_TOKEN_END)
            return TRUE;
        if (sx_token_is_keyword(self->token++, "separatrix") && !sx_read_version(self))
            return FALSE;
    }
    return FALSE;
}

static gboolean
declare_all(SxParser *self, GArray *lines)
{
    const SxToken *start = (const SxToken *)self->tokens->data;
    guint counts[G_N_ELEMENTS(statements)] = {0};

    for (const SxToken *first = start; first->kind != SX_TOKEN_END;
         first = sx_token_find_end(first) + 1) {
        self->token = first;
        const Statement *statement = identify(self);
        if (!statement)
            return FALSE;
        if (statement->most > 0 && ++counts[statement - statements] > statement->most)
            return sx_parser_fail(self, SX_SOURCE_ERROR_LIMIT, first->span,
                                  _("too many “%s” statements: the limit is %u"),
                                  statement->keyword, statement->most);

        Line line = {statement, (guint)(self->token - start)};
        g_array_append_val(lines, line);
        if (statement->declare && !statement->declare(self))
            return FALSE;
    }
    return TRUE;
}

static gboolean
declare_convolutions(SxParser *self, const GArray *lines)
{
    for (guint i = 0; i < lines->len; i++) {
        const Line *line = &g_array_index(lines, Line, i);

        self->token = &g_array_index(self->tokens, SxToken, line->first_token);
        if (line->statement == &definition && !sx_declare_convolution(self))
            return FALSE;
    }
    return TRUE;
}

static gboolean
read_all(SxParser *self, const GArray *lines, Flags early)
{
    for (guint i = 0; i < lines->len; i++) {
        const Line *line = &g_array_index(lines, Line, i);
        if (!line->statement->read || (line->statement->flags & EARLY) != early)
            continue;

        self->token = &g_array_index(self->tokens, SxToken, line->first_token);
        if (!read_statement(self, line->statement) || !sx_parser_expect_end(self))
            return FALSE;
    }
    return TRUE;
}

/* Often the equations are there, in a spelling that makes them named quantities. */
static gboolean
fail_no_equation(SxParser *self)
{
    for (guint i = 0; i < self->document->model.n_quantities; i++) {
        const char *name = self->document->model.quantities[i].name;
        if (g_regex_match_simple("^d.+dt$|.dot$|^d.$", name, 0, 0))
            return sx_parser_fail(
                self, SX_SOURCE_ERROR_MEANING, sx_parser_lookup(self, name)->span,
                _("“%s” is read as a name; an equation is written “x' = …” or “dx/dt = …”"), name);
    }
    return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, (SxSpan){0, 0},
                          _("there is no equation; write one such as “x' = -x”"));
}

gboolean
sx_parse_document(SxParser *self)
{
    g_autoptr(GArray) lines = g_array_new(FALSE, FALSE, sizeof(Line));
    if (!cut_statements(self) || !sx_expand_lists(self) || !sx_expand_families(self) ||
        !sx_reduce_derivatives(self))
        return FALSE;
    sx_part_letter_runs(self);
    if (!sx_rewrite_time_arguments(self) || !declare_all(self, lines) ||
        !declare_convolutions(self, lines) || !sx_declare_shifts(self))
        return FALSE;
    if (self->document->model.n_variables == 0)
        return fail_no_equation(self);
    return read_all(self, lines, EARLY) && read_all(self, lines, 0) && sx_solve_implicit(self) &&
           sx_read_shifts(self) && sx_check_noise(self) && sx_parser_measure_model(self) &&
           sx_complete_starts(self);
}
