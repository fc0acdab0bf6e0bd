/* The tokens of LaTeX. Most commands are other spellings of plain tokens, and layout is blank.
 * Environments decide what & and \\ mean. Macros of the paper's own are not known. */
#include "lang/parser/lexer-private.h"

#include "lang/capacity.h"

#include <glib/gi18n.h>
#include <string.h>

#define BLANKS " \t"

/* Each list has a space before and after every word. */
#define LETTERS                                                                                    \
    " alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu "  \
    "xi pi rho varrho sigma varsigma tau upsilon phi varphi chi psi omega Gamma Delta Theta "      \
    "Lambda Xi Pi Sigma Upsilon Phi Psi Omega ell hbar "
#define FUNCTIONS                                                                                  \
    " exp ln log min max sin cos tan sec csc cot sinh cosh tanh coth sech arcsin arccos arctan "
#define FONTS                                                                                      \
    " mathrm mathit mathbf mathsf mathcal boldsymbol bm text textrm textit textnormal mbox "       \
    "operatorname "
#define LAYOUT                                                                                     \
    " , ; : ! displaystyle textstyle nonumber notag limits thinspace enspace rm big Big bigg "     \
    "Bigg bigl Bigl biggl Biggl bigr Bigr biggr Biggr "
#define LAYOUT_WITH_ARGUMENT " label tag hspace vspace phantom hphantom vphantom "
#define ROW_ENVIRONMENTS                                                                           \
    " align aligned alignat alignedat flalign equation eqnarray gather gathered multline split "   \
    "subequations displaymath math "

static const struct {
    const char *commands;
    SxTokenKind kind;
    const char *text;
} signs[] = {
    {" frac dfrac tfrac cfrac ", SX_TOKEN_FRACTION, "\\frac"},
    {" sqrt ", SX_TOKEN_ROOT, "\\sqrt"},
    {" cdot times ast ", SX_TOKEN_TIMES},
    {" div ", SX_TOKEN_SLASH},
    {" le leq leqslant ", SX_TOKEN_LESS_EQUAL},
    {" ge geq geqslant ", SX_TOKEN_GREATER_EQUAL},
    {" lt ", SX_TOKEN_LESS},
    {" gt ", SX_TOKEN_GREATER},
    {" ne neq ", SX_TOKEN_NOT_EQUAL},
    {" equiv coloneqq ", SX_TOKEN_ASSIGN},
    {" land wedge ", SX_TOKEN_AND},
    {" lor vee ", SX_TOKEN_OR},
    {" neg lnot ", SX_TOKEN_NOT},
    {" to rightarrow ", SX_TOKEN_ARROW},
    {" vert ", SX_TOKEN_BAR},
    {" rvert rfloor rceil } ", SX_TOKEN_CLOSE},
    {" { ", SX_TOKEN_OPEN},
    {" quad qquad ", SX_TOKEN_GAP},
    {" in ", SX_TOKEN_NAME, "in"},
};

/* Brackets that stand for a function. */
static const char *const fences[][2] = {{"lvert", "abs"}, {"lfloor", "floor"}, {"lceil", "ceil"}};

/* Accents that make another name, with their combining characters. */
static const char *const accents[][2] = {
    {" bar overline ", "\u0304"}, {" hat widehat ", "\u0302"}, {" tilde widetilde ", "\u0303"}};

static gboolean
is_listed(const char *word, const char *list)
{
    g_autofree char *spaced = g_strconcat(" ", word, " ", NULL);

    return *word && !strchr(word, ' ') && strstr(list, spaced);
}

static gboolean
accept(SxLexer *self, const char *text)
{
    if (strncmp(self->at, text, strlen(text)) != 0)
        return FALSE;
    self->at += strlen(text);
    return TRUE;
}

static void
skip_blanks(SxLexer *self)
{
    self->at += strspn(self->at, BLANKS);
}

/* What follows the backslash: letters, or one sign. */
static char *
read_command(SxLexer *self)
{
    const char *start = ++self->at;

    while (g_ascii_isalpha(*self->at))
        self->at++;
    if (self->at == start && *start && *start != '\n')
        self->at = g_utf8_next_char(start);
    return g_strndup(start, self->at - start);
}

/* The contents of the braces under the cursor, which must close on their line; or NULL. */
static char *
read_argument(SxLexer *self)
{
    const char *start = self->at + strspn(self->at, "*" BLANKS);
    int depth = 0;

    for (const char *at = start; *start == '{' && *at && *at != '\n'; at++) {
        depth += (*at == '{') - (*at == '}');
        if (depth == 0) {
            self->at = at + 1;
            return g_strndup(start + 1, at - start - 1);
        }
    }
    return NULL;
}

/* Appends the letters of x, \alpha, \text{max} or {\rm max}: one alone, unless @whole. */
static gboolean
read_word(SxLexer *self, GString *word, gboolean whole)
{
    gsize before = word->len;
    int depth = 0;

    do {
        const char *start = self->at;

        if (*start == '\\') {
            g_autofree char *command = read_command(self);

            if (is_listed(command, LETTERS) || is_listed(command, FUNCTIONS))
                g_string_append(word, command);
            else if (!is_listed(command, FONTS) && !is_listed(command, LAYOUT))
                return FALSE;
        } else if (sx_lexer_continues_name(start)) {
            self->at = g_utf8_next_char(start);
            g_string_append_len(word, start, self->at - start);
        } else if (*start == '{' || *start == ' ' || (*start == '}' && depth > 0)) {
            depth += (*start == '{') - (*start == '}');
            self->at++;
        } else {
            break;
        }
    } while ((whole || depth > 0 || word->len == before) && word->len <= SX_MAX_NAME_LENGTH);
    return depth == 0 && word->len > before && word->len <= SX_MAX_NAME_LENGTH;
}

static SxToken
make_name(SxLexer *self, const GString *typed)
{
    g_autofree char *name = sx_name_normalize(typed->str);

    return sx_lexer_make_token(self, SX_TOKEN_NAME, name);
}

static SxToken
fail_subscript(SxLexer *self)
{
    return sx_lexer_make_token(self, SX_TOKEN_INVALID,
                               _("braces after “_” hold a subscript, as in x_{1} or x_{t+1}"));
}

/* x_{1} is the name x_1. In x_{t+1} and x_{1,t+1}, the last part is a time argument, and is left
 * for the next tokens. */
SxToken
sx_lexer_read_subscript(SxLexer *self, GString *stem)
{
    if (!accept(self, "_"))
        return make_name(self, stem);
    if (*self->at != '{')
        return read_word(self, g_string_append_c(stem, '_'), FALSE) ? make_name(self, stem)
                                                                    : fail_subscript(self);
    do {
        gsize length = stem->len;
        const char *part = self->at + 1 + strspn(self->at + 1, " ");

        self->at = part;
        if (!read_word(self, g_string_append_c(stem, '_'), TRUE))
            return fail_subscript(self);
        if (sx_lexer_is_letter(part) && *self->at &&
            g_utf8_strchr("+-−–", -1, g_utf8_get_char(self->at))) {
            self->at = part;
            self->owes_open = self->in_braces = TRUE;
            return make_name(self, g_string_truncate(stem, length));
        }
    } while (*self->at == ',');
    return accept(self, "}") ? make_name(self, stem) : fail_subscript(self);
}

/* The name after \dot or \bar. It may have its subscript inside the braces or after them. */
static SxToken
read_accented(SxLexer *self, const char *command, const char *mark, guint n_primes)
{
    g_autoptr(GString) name = g_string_new(NULL);

    if (!read_word(self, name, FALSE) || !sx_lexer_is_letter(name->str)) {
        g_autofree char *message = g_strdup_printf(_("“\\%s” needs a name after it"), command);
        return sx_lexer_make_token(self, SX_TOKEN_INVALID, message);
    }
    g_string_insert(name, (gssize)strcspn(name->str, "_"), mark);

    SxToken token = sx_lexer_read_subscript(self, name);
    self->owed_primes = token.kind == SX_TOKEN_NAME ? n_primes : 0;
    return token;
}

/* An upright d belongs to the name after it, as in dx. */
static SxToken
read_differential(SxLexer *self)
{
    g_autoptr(GString) name = g_string_new("d");
    SxLexer ahead = *self;

    if (*self->at == '^' || !read_word(&ahead, name, FALSE))
        return sx_lexer_make_token(self, SX_TOKEN_NAME, "d");
    *self = ahead;
    return sx_lexer_read_subscript(self, name);
}

/* After \text or another font: a word between formulas, or a name. */
static gboolean
read_text(SxLexer *self, SxToken *token)
{
    SxLexer before = *self;
    g_autofree char *text = read_argument(self);
    gboolean in_cases = sx_lexer_get_environment(self) == SX_ENVIRONMENT_CASES;

    if (text && !*g_strstrip(g_strdelimit(text, ",.~", ' ')))
        return FALSE;
    if (text && g_str_has_prefix(text, "if ") && strchr(text, '$')) {
        self->at = strstr(before.at, "if ") + strlen("if ");
        self->owes_open = self->owes_brace = TRUE;
        token->kind = SX_TOKEN_IF;
    } else if (text && is_listed(text, " if for when ")) {
        token->kind = SX_TOKEN_IF;
    } else if (text && is_listed(text, " otherwise else ")) {
        token->kind = SX_TOKEN_ELSE;
    } else if (text && is_listed(text, " and with where or ")) {
        token->kind = *text == 'o' ? SX_TOKEN_OR : in_cases ? SX_TOKEN_AND : SX_TOKEN_GAP;
    } else if (text && g_str_equal(text, "d")) {
        *token = read_differential(self);
    } else if (text && g_str_equal(text, "sgn")) {
        *token = sx_lexer_make_token(self, SX_TOKEN_NAME, "sign");
    } else {
        *self = before;
        *token = read_accented(self, "text", "", 0);
    }
    return TRUE;
}

SxEnvironment
sx_lexer_get_environment(const SxLexer *self)
{
    return self->n_environments > 0 ? self->environments[self->n_environments - 1]
                                    : SX_ENVIRONMENT_NONE;
}

static SxToken
end_row(void)
{
    return (SxToken){.kind = SX_TOKEN_NEWLINE, .text = "\\\\"};
}

static SxToken
enter(SxLexer *self, SxEnvironment environment)
{
    if (self->n_environments == G_N_ELEMENTS(self->environments))
        return sx_lexer_make_token(self, SX_TOKEN_INVALID,
                                   _("too many environments are open; an “\\end” may be missing"));
    self->environments[self->n_environments++] = environment;
    self->owes_open = environment == SX_ENVIRONMENT_CASES;
    if (environment == SX_ENVIRONMENT_ROWS)
        return end_row();
    return environment == SX_ENVIRONMENT_CASES ? (SxToken){.kind = SX_TOKEN_CASES, .text = "cases"}
                                               : (SxToken){.kind = SX_TOKEN_OPEN_RANGE};
}

/* An \end without its \begin is let pass, since a paste may start anywhere. */
static SxToken
leave(SxLexer *self)
{
    SxEnvironment environment = sx_lexer_get_environment(self);

    self->n_environments -= self->n_environments > 0;
    if (environment <= SX_ENVIRONMENT_ROWS)
        return end_row();
    return (SxToken){.kind = environment == SX_ENVIRONMENT_CASES ? SX_TOKEN_CLOSE
                                                                 : SX_TOKEN_CLOSE_RANGE};
}

/* Within a formula, `cases` holds its branches. At the start of a row it holds equations. */
static SxToken
read_begin(SxLexer *self)
{
    g_autofree char *name = read_argument(self);

    if (name && g_str_has_suffix(name, "*"))
        name[strlen(name) - 1] = '\0';
    if (name && is_listed(name, " array alignat alignedat "))
        g_free(read_argument(self));
    if (name && is_listed(name, " cases dcases array "))
        return enter(self, self->previous > SX_TOKEN_NEWLINE ? SX_ENVIRONMENT_CASES
                                                             : SX_ENVIRONMENT_ROWS);
    if (name && is_listed(name, " matrix pmatrix bmatrix "))
        return enter(self, SX_ENVIRONMENT_MATRIX);
    if (name && is_listed(name, ROW_ENVIRONMENTS))
        return enter(self, SX_ENVIRONMENT_ROWS);
    return sx_lexer_make_token(
        self, SX_TOKEN_INVALID,
        _("this environment is not known; paste one such as “align”, “equation” or “cases”"));
}

static SxToken
read_row_end(SxLexer *self)
{
    gsize length = *self->at == '[' ? strcspn(self->at, "]\n") : 0;

    /* The extra space of \\[2mm]. */
    if (length > 1 && self->at[length] == ']' && !g_ascii_isalpha(self->at[1]))
        self->at += length + 1;
    return sx_lexer_get_environment(self) > SX_ENVIRONMENT_ROWS
               ? (SxToken){.kind = SX_TOKEN_SEMICOLON}
               : end_row();
}

static SxToken
open_fence(SxLexer *self, const char *function)
{
    self->owes_open = TRUE;
    return sx_lexer_make_token(self, SX_TOKEN_NAME, function);
}

/* After \left or \right. The brace that stands before a system, and its dot, are layout. */
static gboolean
read_delimiter(SxLexer *self, gboolean left, SxToken *token)
{
    skip_blanks(self);
    if (accept(self, "."))
        return FALSE;
    if (accept(self, "|") || accept(self, "\\vert")) {
        *token = left ? open_fence(self, "abs") : (SxToken){.kind = SX_TOKEN_CLOSE};
        return TRUE;
    }
    if (!accept(self, left ? "(" : ")") && !accept(self, left ? "[" : "]") &&
        !accept(self, left ? "\\{" : "\\}") && !accept(self, left ? "\\lbrace" : "\\rbrace"))
        return FALSE;

    token->kind = left ? SX_TOKEN_OPEN : SX_TOKEN_CLOSE;
    return !left || strchr("([", self->at[-1]) ||
           strncmp(self->at + strspn(self->at, BLANKS "\r\n"), "\\begin", strlen("\\begin")) != 0;
}

static SxToken
read_symbol(SxLexer *self, const char *command)
{
    for (gsize i = 0; i < G_N_ELEMENTS(signs); i++) {
        if (is_listed(command, signs[i].commands))
            return (SxToken){.kind = signs[i].kind, .text = signs[i].text};
    }
    for (gsize i = 0; i < G_N_ELEMENTS(fences); i++) {
        if (g_str_equal(command, fences[i][0]))
            return open_fence(self, fences[i][1]);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(accents); i++) {
        if (is_listed(command, accents[i][0]))
            return read_accented(self, command, accents[i][1], 0);
    }
    if (is_listed(command, " dot ddot dddot ddddot "))
        return read_accented(self, command, "", (guint)strspn(command, "d"));
    if (is_listed(command, " partial dd "))
        return read_differential(self);

    g_autoptr(GString) text = g_string_new(command);
    if (g_str_equal(command, "log") && accept(self, "_{10}"))
        g_string_append(text, "10");
    else if (g_str_equal(command, "log") && (accept(self, "_{2}") || accept(self, "_2")))
        g_string_append(text, "2");
    if (is_listed(command, LETTERS) || is_listed(command, FUNCTIONS))
        return sx_lexer_read_subscript(self, text);

    if (g_str_equal(command, "sum"))
        g_string_assign(text, _("write a sum as “sum(j, …)”, with a line “index j in 1..n”"));
    else if (g_ascii_isalpha(*command))
        g_string_printf(text, _("the command “\\%.40s” is not known; write what it stands for"),
                        command);
    else
        g_string_assign(text, _("this “\\” starts no command; a line goes on after an operator"));
    return sx_lexer_make_token(self, SX_TOKEN_INVALID, text->str);
}

static gboolean
read_backslash(SxLexer *self, SxToken *token)
{
    g_autofree char *command = read_command(self);

    if (g_str_equal(command, " ") || is_listed(command, LAYOUT))
        return FALSE;
    if (is_listed(command, LAYOUT_WITH_ARGUMENT) || g_str_equal(command, "end")) {
        g_free(read_argument(self));
        if (!g_str_equal(command, "end"))
            return FALSE;
    }
    if (is_listed(command, " left right "))
        return read_delimiter(self, *command == 'l', token);
    if (is_listed(command, FONTS))
        return read_text(self, token);

    if (g_str_equal(command, "\\"))
        *token = read_row_end(self);
    else if (g_str_equal(command, "begin"))
        *token = read_begin(self);
    else if (is_listed(command, " [ ( "))
        *token = enter(self, SX_ENVIRONMENT_ROWS);
    else if (is_listed(command, " end ] ) "))
        *token = leave(self);
    else
        *token = read_symbol(self, command);
    return token->kind != SX_TOKEN_GAP || sx_lexer_get_environment(self) <= SX_ENVIRONMENT_ROWS;
}

/* Without other signs of LaTeX, & and % more likely come from a programming language. */
gboolean
sx_lexer_at_latex(const SxLexer *self)
{
    const char *at = self->at;

    if (*at == '\\' || *at == '$' || (*at == '{' && strncmp(at, "{\\rm d}", 7) == 0))
        return TRUE;
    if (*at == '&' && at[1 + strspn(at + 1, BLANKS)] == '=')
        return TRUE;
    if (*at == '\n')
        return sx_lexer_get_environment(self) > SX_ENVIRONMENT_ROWS;
    return *at && strchr("&%~", *at) && (self->n_environments > 0 || self->on_latex_line);
}

gboolean
sx_lexer_read_latex(SxLexer *self, SxToken *token)
{
    SxEnvironment environment = sx_lexer_get_environment(self);

    self->on_latex_line = TRUE;
    *token = (SxToken){0};
    if (*self->at == '\\')
        return read_backslash(self, token);
    if (accept(self, "{\\rm d}")) {
        *token = read_differential(self);
        return TRUE;
    }

    switch (*self->at++) {
    case '%':
        self->at += strcspn(self->at, "\n");
        return FALSE;
    case '$':
        *token = end_row();
        return environment <= SX_ENVIRONMENT_ROWS;
    case '&':
        token->kind = environment == SX_ENVIRONMENT_CASES    ? SX_TOKEN_COLON
                      : environment == SX_ENVIRONMENT_MATRIX ? SX_TOKEN_COMMA
                                                             : SX_TOKEN_GAP;
        return self->at[strspn(self->at, BLANKS)] != '=';
    default:
        return FALSE;
    }
}
