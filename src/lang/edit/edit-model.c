#include "lang/edit/edit-model.h"

#include "lang/edit/rewrite.h"
#include "lang/parser/parser.h"

#include <string.h>

/* Fills @parser with the tokens of the one statement that starts at @offset. */
static const SxToken *
read_statement(SxParser *parser, SxArena *arena, const char *text, guint offset)
{
    if (!sx_parser_init(parser, text, arena, NULL))
        return NULL;
    parser->lexer.at += offset;
    return sx_parser_read_line(parser) ? parser->token : NULL;
}

static const SxVariableSite *
get_site(const SxDocument *document, guint variable)
{
    return &sx_document_get_outline(document)->variables[variable];
}

char *
sx_edit_get_threshold(const SxDocument *document, guint variable)
{
    g_return_val_if_fail(variable < document->model.n_variables, NULL);

    const SxVariableSite *site = get_site(document, variable);
    if (!document->model.variables[variable].threshold)
        return g_strdup("");
    g_autofree char *statement = sx_span_flatten(document->text, site->extinction);
    return strchr(statement, '[') ? NULL : sx_span_flatten(document->text, site->threshold);
}

/* The end of the last equation or `extinct`, or of the text. */
static guint
find_end_of_equations(const SxDocument *document)
{
    guint place = 0;
    for (guint i = 0; i < document->model.n_variables; i++) {
        const SxVariableSite *site = get_site(document, i);
        place = MAX(place, MAX(site->equation.end, site->extinction.end));
    }
    return place > 0 ? place : (guint)strlen(document->text);
}

char *
sx_edit_set_threshold(const SxDocument *document, guint variable, const char *formula)
{
    g_return_val_if_fail(variable < document->model.n_variables, NULL);

    const SxVariableSite *site = get_site(document, variable);
    gboolean present = document->model.variables[variable].threshold != NULL;
    g_autofree char *level = sx_formula_flatten(formula);
    g_autofree char *line =
        g_strdup_printf("extinct %s below %s", document->model.variables[variable].name, level);
    g_autofree char *spaced = g_strconcat(" ", level, NULL);
    gboolean touches_word = present && document->text[site->threshold.start - 1] == 'w';

    SxPatch *patch = sx_patch_new(document->text);
    if (present && *level)
        sx_patch_replace(patch, site->threshold, touches_word ? spaced : level);
    else if (present)
        sx_patch_remove_statement(patch, site->extinction);
    else if (*level)
        sx_patch_add_below(patch, find_end_of_equations(document), line);
    return sx_patch_finish(patch);
}

static SxSpan
span_of(SxTokenRange tokens)
{
    return (SxSpan){tokens.first->span.start, tokens.end[-1].span.end};
}

/* The token after @token, or after the brackets that it opens. */
static const SxToken *
skip(const SxToken *token)
{
    int depth = 0;
    do {
        depth += sx_token_bracket_step(token);
        token++;
    } while (depth > 0 && token->kind != SX_TOKEN_END);
    return token;
}

/* Whether a factor can follow @tokens without brackets around it. */
static gboolean
is_product(SxTokenRange tokens)
{
    for (const SxToken *token = tokens.first; token < tokens.end; token = skip(token)) {
        gboolean sign = token == tokens.first && token->kind == SX_TOKEN_MINUS;
        if (token->kind >= SX_TOKEN_SEMICOLON && !sign &&
            (token->kind < SX_TOKEN_TIMES || token->kind > SX_TOKEN_POWER))
            return FALSE;
    }
    return TRUE;
}

/* Takes off the brackets that is_product() asks for. */
static SxTokenRange
unwrap(SxTokenRange tokens)
{
    SxTokenRange inner = {tokens.first + 1, tokens.end - 1};
    return tokens.first->kind == SX_TOKEN_OPEN && skip(tokens.first) == tokens.end &&
                   !is_product(inner)
               ? inner
               : tokens;
}

/* Reads `a b dt` or `a*dW` from @first, and gives the differential; NULL if there is none. */
static const SxToken *
read_term(const SxToken *first, SxTokenRange *factor)
{
    const SxToken *token = first;
    while (token->kind != SX_TOKEN_END && !sx_token_is_differential(token))
        token = skip(token);

    *factor = (SxTokenRange){first, token - (token[-1].kind == SX_TOKEN_TIMES)};
    gboolean whole = token == first || factor->end[-1].kind < SX_TOKEN_SEMICOLON;
    return whole && token->kind != SX_TOKEN_END ? token : NULL;
}

/* An equation of the form x' = f, dx = f dt or dx = f dt + g dW. */
typedef struct {
    SxSpan whole;
    SxTokenRange drift;
    SxTokenRange coefficient; /* empty for a bare dW */
    const SxToken *dt;        /* NULL in the first form */
    const SxToken *source;    /* NULL but in the last */
} Equation;

static gboolean
read_equation(const SxToken *first, Equation *equation)
{
    if (!first || first->kind != SX_TOKEN_NAME || first[1].kind == SX_TOKEN_OPEN_RANGE)
        return FALSE;

    const SxToken *end = sx_token_find_end(first);
    const SxToken *right = first;
    while (right->kind != SX_TOKEN_END && right++->kind != SX_TOKEN_ASSIGN)
        continue;
    *equation = (Equation){.whole = span_of((SxTokenRange){first, end}), .drift = {right, end}};

    guint n_differentials = 0;
    for (const SxToken *token = right; token < end; token++)
        n_differentials += sx_token_is_differential(token);
    if (first[1].kind != SX_TOKEN_ASSIGN)
        return n_differentials == 0;

    const SxToken *dt = equation->dt = read_term(right, &equation->drift);
    if (!dt || dt == right || !sx_token_is_word(dt, "dt"))
        return FALSE;
    if (dt[1].kind != SX_TOKEN_PLUS)
        return dt + 1 == end && n_differentials == 1;
    equation->source = read_term(dt + 2, &equation->coefficient);
    return equation->source == end - 1 && !sx_token_is_word(end - 1, "dt") && n_differentials == 2;
}

/* Whether the equation is of first order, is solved for its derivative, has its lines to itself and
 * is not in LaTeX. No other can be rewritten as dx = f dt + g dW without loss. */
static gboolean
is_plain(const SxDocument *document, guint variable)
{
    const SxVariableSite *site = get_site(document, variable);

    return !site->as_printed && sx_span_is_alone(document->text, site->equation);
}

static gboolean
find_equation(SxParser *parser, SxArena *arena, const SxDocument *document, guint variable,
              Equation *equation)
{
    SxSpan span = get_site(document, variable)->equation;

    /* The variables of a convolution have equations that stand nowhere in the text. */
    return span.end > span.start && !document->model.is_map && is_plain(document, variable) &&
           read_equation(read_statement(parser, arena, document->text, span.start), equation);
}

char *
sx_edit_get_noise(const SxDocument *document, guint variable)
{
    g_return_val_if_fail(variable < document->model.n_variables, NULL);

    g_auto(SxArena) arena = {0};
    g_auto(SxParser) parser = {0};
    Equation equation;
    if (!find_equation(&parser, &arena, document, variable, &equation))
        return NULL;
    if (equation.coefficient.first == equation.coefficient.end)
        return g_strdup(equation.source ? "1" : "");
    return sx_span_flatten(document->text, span_of(unwrap(equation.coefficient)));
}

static char *
name_new_source(const SxDocument *document, guint variable)
{
    for (guint number = variable + 1;; number++) {
        char *name = g_strdup_printf("dW%u", number);
        if (!strstr(document->text, name))
            return name;
        g_free(name);
    }
}

static char *
write_noise_term(const char *coefficient, const char *source)
{
    g_auto(SxArena) arena = {0};
    g_auto(SxParser) parser = {0};
    const SxToken *first = read_statement(&parser, &arena, coefficient, 0);

    if (first && !is_product((SxTokenRange){first, sx_token_find_end(first)}))
        return g_strdup_printf(" dt + (%s) %s", coefficient, source);
    return g_strdup_printf(" dt + %s %s", coefficient, source);
}

/* The drift itself is left alone, with its line breaks and comments. */
static void
replace_around(SxPatch *patch, const Equation *equation, SxTokenRange drift, const char *head,
               const char *tail)
{
    sx_patch_replace(patch, (SxSpan){equation->whole.start, span_of(drift).start}, head);
    sx_patch_replace(patch, (SxSpan){span_of(drift).end, equation->whole.end}, tail);
}

char *
sx_edit_set_noise(const SxDocument *document, guint variable, const char *formula)
{
    g_return_val_if_fail(variable < document->model.n_variables, NULL);

    g_auto(SxArena) arena = {0};
    g_auto(SxParser) parser = {0};
    Equation equation;
    if (!find_equation(&parser, &arena, document, variable, &equation))
        g_return_val_if_reached(NULL);

    const char *name = document->model.variables[variable].name;
    g_autofree char *coefficient = sx_formula_flatten(formula);
    SxPatch *patch = sx_patch_new(document->text);

    if (*coefficient) {
        gboolean wrap = !is_product(equation.drift);
        g_autofree char *source =
            equation.source ? g_strdup(equation.source->text) : name_new_source(document, variable);
        g_autofree char *term = write_noise_term(coefficient, source);
        g_autofree char *head = g_strdup_printf("d%s = %s", name, wrap ? "(" : "");
        g_autofree char *tail = g_strconcat(wrap ? ")" : "", term, NULL);
        replace_around(patch, &equation, equation.drift, head, tail);
    } else if (equation.dt) {
        /* Without its brackets, a drift of several lines could end at the first. */
        SxSpan span = span_of(equation.drift);
        gboolean one_line = !memchr(document->text + span.start, '\n', span.end - span.start);
        g_autofree char *head = g_strdup_printf("%s' = ", name);
        replace_around(patch, &equation, one_line ? unwrap(equation.drift) : equation.drift, head,
                       "");
    }
    return sx_patch_finish(patch);
}

char *
sx_edit_get_title(const SxDocument *document)
{
    return g_strdup(document->title ? document->title : "");
}

char *
sx_edit_set_title(const SxDocument *document, const char *title)
{
    SxSpan span = sx_document_get_outline(document)->title;
    const SxSite *version = sx_next_site(document, SX_NO_PRESET, SX_SITE_VERSION, NULL);
    g_autoptr(GString) line = g_string_new("title ");
    sx_write_text(line, title);

    SxPatch *patch = sx_patch_new(document->text);
    if (document->title && *title)
        sx_patch_replace(patch, span, line->str);
    else if (document->title)
        sx_patch_remove_statement(patch, span);
    else if (*title && version)
        sx_patch_add_below(patch, version->span.end, line->str);
    else if (*title)
        sx_patch_add_above(patch, 0, line->str);
    return sx_patch_finish(patch);
}

char *
sx_edit_get_label(const SxDocument *document, guint variable)
{
    g_return_val_if_fail(variable < document->model.n_variables, NULL);

    SxSpan name = get_site(document, variable)->name;
    const char *label = document->model.variables[variable].label;
    gboolean indexed = name.end > 0 && document->text[name.end - 1] == ']';
    return indexed ? NULL : g_strdup(label ? label : "");
}

char *
sx_edit_set_label(const SxDocument *document, guint variable, const char *label)
{
    g_return_val_if_fail(variable < document->model.n_variables, NULL);

    const SxVariableSite *site = get_site(document, variable);
    g_autoptr(GString) text = g_string_new(NULL);
    if (*label)
        sx_write_text(g_string_append_c(text, ' '), label);
    g_autofree char *line =
        g_strconcat("var ", document->model.variables[variable].name, text->str, NULL);

    SxPatch *patch = sx_patch_new(document->text);
    if (site->name.end > 0)
        sx_patch_replace(patch, site->label, text->str);
    else if (*label)
        sx_patch_add_below(patch, find_end_of_equations(document), line);
    return sx_patch_finish(patch);
}

/* The span of a `var` statement that holds nothing but this name and its range; or an empty one. */
static SxSpan
find_bare_statement(const char *text, const SxVariableSite *site)
{
    guint start = site->name.start;

    while (start > 0 && text[start - 1] != '\n')
        start--;
    start += (guint)strspn(text + start, " \t");

    g_autofree char *keyword = g_strndup(text + start, site->name.start - start);
    const char *rest = text + site->label.start + strspn(text + site->label.start, " \t");
    if (!g_str_equal(g_strchomp(keyword), "var") || !strchr("\n#", *rest))
        return (SxSpan){0, 0};
    return (SxSpan){start, site->label.start};
}

char *
sx_edit_remove_ranges(const SxDocument *document, const gboolean *chosen)
{
    SxPatch *patch = sx_patch_new(document->text);
    g_autoptr(GHashTable) done = g_hash_table_new(NULL, NULL);

    for (guint i = 0; i < document->model.n_variables; i++) {
        const SxVariableSite *site = get_site(document, i);

        if (!chosen[i] || !document->model.variables[i].has_range ||
            document->model.variables[i].is_angle ||
            !g_hash_table_add(done, GUINT_TO_POINTER(site->name.start)))
            continue;

        SxSpan statement = find_bare_statement(document->text, site);
        if (statement.end > 0)
            sx_patch_remove_statement(patch, statement);
        else
            sx_patch_replace(patch, (SxSpan){site->name.end, site->label.start}, "");
    }
    return sx_patch_finish(patch);
}

gboolean
sx_document_has_name(const SxDocument *document, const char *name)
{
    g_autofree char *normal = sx_name_normalize(name);
    for (guint i = 0; i < document->model.n_functions; i++) {
        if (g_str_equal(document->model.functions[i].name, normal))
            return TRUE;
    }
    for (guint i = 0; i < document->model.n_states; i++) {
        if (g_str_equal(document->model.states[i], normal))
            return TRUE;
    }
    return sx_document_find_coordinate(document, normal) >= 0 ||
           sx_document_find_parameter(document, normal) >= 0;
}

/* The end of the last `param` statement, or of the text. */
static guint
find_parameter_place(const char *text)
{
    g_auto(SxArena) arena = {0};
    g_auto(SxParser) parser = {0};
    guint place = (guint)strlen(text);

    gboolean readable = sx_parser_init(&parser, text, &arena, NULL);
    while (readable && sx_parser_read_line(&parser) && parser.token->kind != SX_TOKEN_END) {
        if (sx_token_is_keyword(parser.token, "param"))
            place = sx_token_find_end(parser.token)->span.end;
    }
    return place;
}

char *
sx_edit_add_parameter(const char *text, const SxParameter *parameter)
{
    g_autoptr(GString) line = g_string_new(NULL);
    g_string_printf(line, "param %s = %s", parameter->name,
                    sx_number_format(parameter->value).text);
    if (parameter->has_range)
        sx_write_range(line, parameter->range, sx_number_format);
    g_string_append(line, parameter->log ? " log" : "");
    if (parameter->label)
        sx_write_text(g_string_append_c(line, ' '), parameter->label);

    SxPatch *patch = sx_patch_new(text);
    sx_patch_add_below(patch, find_parameter_place(text), line->str);
    return sx_patch_finish(patch);
}
