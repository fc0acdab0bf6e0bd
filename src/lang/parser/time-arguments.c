/* Time arguments, rewritten on the tokens before any statement is read:
 *
 *   x(t + 1) = f    becomes x' = f, and the model is a map; x_{t+1} and x(n + 1) do the same
 *   x(t), x_t       become x
 *   x(t - tau)      becomes one name, which shifts.c declares
 *
 * So a delayed value can stand wherever a variable can: in an equation, on an axis or in a start.
 */
#include "lang/parser/statement.h"

#include "lang/capacity.h"

#include <glib/gi18n.h>
#include <string.h>

typedef enum {
    IS_VARIABLE = 1,
    IS_QUANTITY,
} Role;

/* x(t), x(t + 1) or x(t - 2) in a map. */
typedef struct {
    const char *name;
    int offset;
    const SxToken *last;
} Step;

typedef struct {
    SxParser *parser;
    const char *letter;   /* that stands for the time; NULL if the user has taken t */
    gboolean is_map;      /* from here on, only a map has these: */
    gboolean counts_back; /* its equations read x(t) = … x(t - 1) */
    gboolean is_uneven;   /* some equation does not have t + 1 on its left */
    int present;          /* the offset that means the present state on the line at hand */
    GHashTable *roles;    /* name → Role */
    GHashTable *counts;   /* name → digits, for each line such as `n = 6` */
    GArray *output;
} Rewrite;

static gboolean rewrite_tokens(Rewrite *self, SxTokenRange tokens);

static Role
role_of(const Rewrite *self, const char *name)
{
    return GPOINTER_TO_INT(g_hash_table_lookup(self->roles, name));
}

static const char *
keep(Rewrite *self, char *text)
{
    return sx_arena_own(self->parser->arena, text, g_free);
}

static void
emit(Rewrite *self, SxTokenKind kind, SxSpan span, const char *text)
{
    SxToken token = {kind, span, text};
    g_array_append_val(self->output, token);
}

static gboolean
is_time(const Rewrite *self, const SxToken *token)
{
    return self->letter && (sx_token_is_word(token, self->letter) ||
                            (sx_token_is_word(token, "t") && !role_of(self, "t")));
}

/* With a space before the bracket it is a product. */
static gboolean
has_time_argument(const Rewrite *self, const SxToken *name)
{
    return name->kind == SX_TOKEN_NAME && name[1].kind == SX_TOKEN_OPEN &&
           name[1].span.start == name->span.end && is_time(self, &name[2]);
}

/* The x of x_t, or NULL. */
static const char *
find_stem(Rewrite *self, const SxToken *token)
{
    const char *bar = token->kind == SX_TOKEN_NAME ? strrchr(token->text, '_') : NULL;

    if (!bar || bar == token->text || g_strcmp0(bar + 1, self->letter) != 0)
        return NULL;
    return keep(self, g_strndup(token->text, bar - token->text));
}

static gboolean
read_step(Rewrite *self, const SxToken *name, Step *step)
{
    *step = (Step){find_stem(self, name), 0, name};
    if (name->kind != SX_TOKEN_NAME || name[1].kind != SX_TOKEN_OPEN || !is_time(self, &name[2]))
        return step->name != NULL;

    *step = (Step){name->text, 0, &name[3]};
    if (name[3].kind != SX_TOKEN_PLUS && name[3].kind != SX_TOKEN_MINUS)
        return name[3].kind == SX_TOKEN_CLOSE;

    const char *digits = name[4].kind == SX_TOKEN_NAME
                             ? g_hash_table_lookup(self->counts, name[4].text)
                             : name[4].text;
    guint64 distance = 0;
    if (!digits || name[5].kind != SX_TOKEN_CLOSE ||
        !g_ascii_string_to_unsigned(digits, 10, 0, SX_MAX_VARIABLES, &distance, NULL))
        return FALSE;
    step->offset = name[3].kind == SX_TOKEN_PLUS ? (int)distance : -(int)distance;
    step->last = &name[5];
    return TRUE;
}

static gboolean
read_map_head(Rewrite *self, const SxToken *line, Step *head)
{
    return self->is_map && read_step(self, line, head) && head->last[1].kind == SX_TOKEN_ASSIGN &&
           (head->offset > 0 || self->counts_back);
}

static gboolean
has_rates(const SxToken *line)
{
    return sx_equation_variable(line) || sx_token_is_keyword(line, "jump") ||
           sx_token_is_keyword(line, "switch");
}

/* The letter of x(t + 1) =. */
static const char *
find_forward_letter(const SxToken *line)
{
    static const SxTokenKind form[] = {SX_TOKEN_NAME,  SX_TOKEN_OPEN,   SX_TOKEN_NAME,
                                       SX_TOKEN_PLUS,  SX_TOKEN_NUMBER, SX_TOKEN_CLOSE,
                                       SX_TOKEN_ASSIGN};

    for (gsize i = 0; i < G_N_ELEMENTS(form); i++) {
        if (line[i].kind != form[i])
            return NULL;
    }
    return line[2].text;
}

/* The letter of the first x(t - 1) in a line that starts with x(t) = or x_t =. */
static const char *
find_backward_letter(Rewrite *self, const SxToken *line)
{
    for (const SxToken *token = line; token->kind != SX_TOKEN_END; token++) {
        Step step;

        if (token->kind != SX_TOKEN_OPEN || token[1].kind != SX_TOKEN_NAME ||
            token[2].kind != SX_TOKEN_MINUS)
            continue;
        self->letter = token[1].text;
        if (token > line && has_time_argument(self, token - 1) && read_step(self, line, &step) &&
            step.offset == 0 && step.last[1].kind == SX_TOKEN_ASSIGN)
            return self->letter;
    }
    return NULL;
}

/* Finds out whether the model is a map, and which letter counts its steps. */
static gboolean
find_kind(Rewrite *self)
{
    const SxToken *rate = NULL, *step = NULL;
    const char *letter = NULL;

    SX_EACH_LINE (line, self->parser) {
        if (!rate && has_rates(line))
            rate = line;
        if (!step && (letter = find_forward_letter(line)))
            step = line;
    }
    if (rate && step)
        return sx_parser_fail(self->parser, SX_SOURCE_ERROR_MEANING, MAX(rate, step)->span,
                              _("a model has steps, as in “x(t + 1) = …”, or rates, as in “x' = "
                                "…”, and this one mixes them"));
    SX_EACH_LINE (line, self->parser) {
        if (!rate && !letter && (letter = find_backward_letter(self, line)))
            self->counts_back = TRUE;
    }
    self->is_map = letter != NULL;
    self->letter = letter ? letter : "t";
    return TRUE;
}

/* R(t) = b N(t) is a named quantity, and no function of an argument t. */
static gboolean
defines_at_time(const Rewrite *self, const SxToken *line)
{
    if (!has_time_argument(self, line) || line[3].kind != SX_TOKEN_CLOSE ||
        line[4].kind != SX_TOKEN_ASSIGN)
        return FALSE;
    for (const SxToken *token = &line[5]; token->kind != SX_TOKEN_END; token++) {
        if (has_time_argument(self, token) && role_of(self, token->text) &&
            (token[3].kind == SX_TOKEN_CLOSE || token[3].kind == SX_TOKEN_MINUS))
            return TRUE;
    }
    return FALSE;
}

static void
add_role(Rewrite *self, const char *name, Role role)
{
    g_hash_table_insert(self->roles, (gpointer)name, GINT_TO_POINTER(role));
}

/* Each unknown stands before the colon, after the keyword or a comma. */
static void
add_unknowns(Rewrite *self, const SxToken *line)
{
    for (const SxToken *token = line + 1;
         token->kind != SX_TOKEN_END && token->kind != SX_TOKEN_COLON; token++) {
        if (token->kind == SX_TOKEN_NAME &&
            (token == line + 1 || token[-1].kind == SX_TOKEN_COMMA) &&
            (token[1].kind == SX_TOKEN_COLON || token[1].kind == SX_TOKEN_COMMA ||
             token[1].kind == SX_TOKEN_STRING || sx_token_is_word(token + 1, "near")))
            add_role(self, token->text, IS_QUANTITY);
    }
}

static void
find_roles(Rewrite *self)
{
    gboolean t_is_taken = FALSE;

    SX_EACH_LINE (line, self->parser) {
        Step head;

        if (read_map_head(self, line, &head)) {
            add_role(self, head.name, IS_VARIABLE);
            self->is_uneven |= head.offset != 1;
        } else if (sx_equation_variable(line)) {
            add_role(self, sx_equation_variable(line), IS_VARIABLE);
        } else if (sx_token_is_keyword(line, "solve")) {
            add_unknowns(self, line);
        } else if (line->kind == SX_TOKEN_NAME && line[1].kind == SX_TOKEN_ASSIGN) {
            add_role(self, line->text, IS_QUANTITY);
            if (line[2].kind == SX_TOKEN_NUMBER && line[3].kind == SX_TOKEN_END)
                g_hash_table_insert(self->counts, (gpointer)line->text, (gpointer)line[2].text);
        }
        for (const SxToken *token = line; token->kind != SX_TOKEN_END; token++)
            t_is_taken |= sx_token_is_word(line, "param") && sx_token_is_word(token, "t") &&
                          token[1].kind == SX_TOKEN_ASSIGN;
    }
    if (!self->is_map && (t_is_taken || role_of(self, "t")))
        self->letter = NULL;
    SX_EACH_LINE (line, self->parser) {
        if (!role_of(self, line->kind == SX_TOKEN_NAME ? line->text : "") &&
            defines_at_time(self, line))
            add_role(self, line->text, IS_QUANTITY);
    }
}

static const char *
name_step(Rewrite *self, const char *name, int offset)
{
    if (offset == 0)
        return name;
    return keep(self, g_strdup_printf("%s(%s %c %d)", name, self->letter, offset > 0 ? '+' : '-',
                                      ABS(offset)));
}

/* These give the last token that they used, or NULL. */
static const SxToken *
rewrite_step(Rewrite *self, const SxToken *name, Step step)
{
    SxSpan span = {name->span.start, step.last->span.end};
    int offset = step.offset - self->present;

    if (offset > 1 || (offset == 1 && role_of(self, step.name) != IS_VARIABLE)) {
        sx_parser_fail(self->parser, SX_SOURCE_ERROR_MEANING, span,
                       _("“%s” lies in the future, so it is not known yet"),
                       sx_parser_quote(self->parser, span));
        return NULL;
    }
    if (offset == 1)
        sx_parser_add_shift(self->parser,
                            (SxShift){name_step(self, step.name, 1), step.name, span, TRUE});
    for (int lag = -1; lag >= offset; lag--)
        sx_parser_add_shift(self->parser, (SxShift){name_step(self, step.name, lag),
                                                    name_step(self, step.name, lag + 1), span});
    emit(self, SX_TOKEN_NAME, span, name_step(self, step.name, offset));
    return step.last;
}

static const SxToken *
find_closing(const SxToken *open)
{
    for (int depth = 0;; open++) {
        depth += sx_token_bracket_step(open);
        if (depth == 0)
            return open;
    }
}

/* One spelling for all that differ in their spaces alone. */
static const char *
name_delayed(Rewrite *self, const char *source, const SxToken *tokens)
{
    GString *name = g_string_new(source);

    g_string_append(name, "(t");
    for (const SxToken *token = tokens; token->kind != SX_TOKEN_END; token++) {
        if (token == tokens || sx_token_needs_space(token))
            g_string_append_c(name, ' ');
        if (token->kind == SX_TOKEN_SUPERSCRIPT)
            g_string_append_c(name, '^');
        g_string_append(name, sx_token_spelling(token));
    }
    g_string_append_c(name, ')');
    return keep(self, g_string_free(name, FALSE));
}

static const SxToken *
rewrite_delayed(Rewrite *self, const SxToken *name)
{
    const SxToken *close = find_closing(&name[1]);
    SxSpan span = {name->span.start, close->span.end};
    guint mark = self->output->len;

    if (!rewrite_tokens(self, (SxTokenRange){&name[3], close}))
        return NULL;
    emit(self, SX_TOKEN_END, close->span, NULL);

    gsize size = (self->output->len - mark) * sizeof(SxToken);
    const SxToken *offset = memcpy(sx_arena_alloc(self->parser->arena, size),
                                   &g_array_index(self->output, SxToken, mark), size);
    SxShift shift = {name_delayed(self, name->text, offset), name->text, span, .offset = offset};
    g_array_set_size(self->output, mark);
    sx_parser_add_shift(self->parser, shift);
    emit(self, SX_TOKEN_NAME, span, shift.name);
    return close;
}

static const SxToken *
rewrite_in_flow(Rewrite *self, const SxToken *token)
{
    if (has_time_argument(self, token) && role_of(self, token->text)) {
        if (token[3].kind == SX_TOKEN_MINUS)
            return rewrite_delayed(self, token);
        if (token[3].kind == SX_TOKEN_CLOSE) {
            emit(self, SX_TOKEN_NAME, (SxSpan){token->span.start, token[3].span.end}, token->text);
            return &token[3];
        }
        if (token[3].kind == SX_TOKEN_PLUS && !self->parser->advanced.end)
            self->parser->advanced = (SxSpan){token->span.start, find_closing(token + 1)->span.end};
    }
    g_array_append_vals(self->output, token, 1);
    return token;
}

static const SxToken *
rewrite_in_map(Rewrite *self, const SxToken *token)
{
    gboolean has_argument = has_time_argument(self, token) && role_of(self, token->text);
    gboolean is_bare = token->kind == SX_TOKEN_NAME && !has_argument && role_of(self, token->text);
    Step step;

    if (!is_bare && (has_argument || find_stem(self, token)) && read_step(self, token, &step) &&
        role_of(self, step.name))
        return rewrite_step(self, token, step);
    if (has_argument) {
        sx_parser_fail(self->parser, SX_SOURCE_ERROR_MEANING,
                       (SxSpan){token->span.start, find_closing(token + 1)->span.end},
                       _("a lag in a map is a fixed whole number of steps up to %d, as in “%s(%s - "
                         "2)”; it cannot have a slider"),
                       SX_MAX_VARIABLES, token->text, self->letter);
        return NULL;
    }
    if (!is_bare && is_time(self, token)) {
        /* On a line that gives x(t), the present is t − 1. */
        if (self->present != 0)
            emit(self, SX_TOKEN_OPEN, token->span, NULL);
        emit(self, SX_TOKEN_NAME, token->span, "t");
        if (self->present != 0) {
            emit(self, self->present < 0 ? SX_TOKEN_PLUS : SX_TOKEN_MINUS, token->span, NULL);
            emit(self, SX_TOKEN_NUMBER, token->span,
                 keep(self, g_strdup_printf("%d", ABS(self->present))));
            emit(self, SX_TOKEN_CLOSE, token->span, NULL);
        }
    } else {
        g_array_append_vals(self->output, token, 1);
    }
    return token;
}

static gboolean
rewrite_tokens(Rewrite *self, SxTokenRange tokens)
{
    for (const SxToken *token = tokens.first; token < tokens.end; token++) {
        token = self->is_map ? rewrite_in_map(self, token) : rewrite_in_flow(self, token);
        if (!token)
            return FALSE;
    }
    return TRUE;
}

/* Whether the line defines a function that has an argument with the time's name. */
static gboolean
hides_time(const Rewrite *self, const SxToken *line)
{
    const SxToken *end = line + sx_measure_definition_head(line);

    for (const SxToken *token = line + 1; token < end; token++) {
        if (is_time(self, token))
            return TRUE;
    }
    return FALSE;
}

/* If the equations do not all start from step t, nothing says which step a definition means. */
static gboolean
check_definition(Rewrite *self, const SxToken *line)
{
    for (const SxToken *token = line + 1; token->kind != SX_TOKEN_END; token++) {
        const char *stem = find_stem(self, token);

        if ((stem && role_of(self, stem) && !role_of(self, token->text)) ||
            (has_time_argument(self, token) && role_of(self, token->text)))
            return sx_parser_fail(self->parser, SX_SOURCE_ERROR_MEANING, token->span,
                                  _("it is not clear which step this means; write each equation "
                                    "as “x(t + 1) = …”"));
    }
    return TRUE;
}

static gboolean
rewrite_line(Rewrite *self, const SxToken *line)
{
    SxTokenRange rest = {line, sx_token_find_end(line) + 1};
    Step head;

    self->present = 0;
    if (read_map_head(self, line, &head)) {
        SxSpan span = {line->span.start, head.last->span.end};

        emit(self, SX_TOKEN_NAME, span, head.name);
        emit(self, SX_TOKEN_PRIME, span, NULL);
        self->present = head.offset - 1;
        rest.first = head.last + 1;
    } else if (self->is_uneven && sx_measure_definition_head(line) &&
               !check_definition(self, line)) {
        return FALSE;
    } else if (hides_time(self, line) && !role_of(self, line->text)) {
        g_array_append_vals(self->output, line, (guint)(rest.end - line));
        return TRUE;
    }
    return rewrite_tokens(self, rest);
}

gboolean
sx_rewrite_time_arguments(SxParser *parser)
{
    g_autoptr(GHashTable) roles = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) counts = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GArray) output =
        g_array_sized_new(FALSE, FALSE, sizeof(SxToken), parser->tokens->len);
    Rewrite self = {parser, .roles = roles, .counts = counts, .output = output};

    if (!find_kind(&self))
        return FALSE;
    find_roles(&self);
    SX_EACH_LINE (line, parser) {
        if (!rewrite_line(&self, line))
            return FALSE;
    }
    sx_parser_replace_tokens(parser, g_steal_pointer(&output));
    parser->document->model.is_map = self.is_map;
    parser->document->model.step_letter = self.is_map ? self.letter : NULL;
    return TRUE;
}
