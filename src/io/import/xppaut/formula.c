#include "io/import/xppaut/formula.h"

#include "base/number.h"
#include "lang/capacity.h"

#include <glib/gi18n.h>
#include <math.h>

/* XPPAUT has three levels, and all are left-associative: 2^3^2 is 64, and a+b<c is a+(b<c). A sign
 * or a `not` applies to what the tightest level makes. */
typedef enum {
    LEVEL_SUM,
    LEVEL_PRODUCT,
    LEVEL_POWER,
} Level;

/* A symbol stands before those that it starts with. */
static const struct {
    const char *symbol;
    SxOp op;
    Level level;
} operators[] = {
    {"**", SX_OP_POWER, LEVEL_POWER},      {"^", SX_OP_POWER, LEVEL_POWER},
    {"<=", SX_OP_LESS_EQUAL, LEVEL_POWER}, {">=", SX_OP_GREATER_EQUAL, LEVEL_POWER},
    {"==", SX_OP_EQUAL, LEVEL_POWER},      {"!=", SX_OP_NOT_EQUAL, LEVEL_POWER},
    {"<", SX_OP_LESS, LEVEL_POWER},        {">", SX_OP_GREATER, LEVEL_POWER},
    {"*", SX_OP_MULTIPLY, LEVEL_PRODUCT},  {"/", SX_OP_DIVIDE, LEVEL_PRODUCT},
    {"&", SX_OP_AND, LEVEL_PRODUCT},       {"+", SX_OP_ADD, LEVEL_SUM},
    {"-", SX_OP_SUBTRACT, LEVEL_SUM},      {"|", SX_OP_OR, LEVEL_SUM},
};

typedef struct {
    SxXppImporter *importer;
    const SxXppLine *line;
    const char *at;
    const char *end;
    guint nesting;
    const SxXppNode *bracketed; /* the last to be */
} Parser;

static SxXppNode *parse_level(Parser *self, Level level);

gsize
sx_xpp_name_length(const char *text)
{
    gsize length = 0;

    if (g_ascii_isalpha(*text) || *text == '_')
        while (g_ascii_isalnum(text[length]) || (text[length] && strchr("_.$%?@~", text[length])))
            length++;
    return length;
}

/* The next byte, or 0 at the end and after an error. */
static char
peek(Parser *self)
{
    while (self->at < self->end && *self->at == ' ')
        self->at++;
    return self->at < self->end && !self->importer->error ? *self->at : '\0';
}

static gboolean
accept(Parser *self, const char *symbol)
{
    gsize length = strlen(symbol);

    if (!peek(self) || g_ascii_strncasecmp(self->at, symbol, length) != 0)
        return FALSE;
    if (g_ascii_isalpha(*symbol) && sx_xpp_name_length(self->at) != length)
        return FALSE;
    self->at += length;
    return TRUE;
}

static SxSpan
here(Parser *self)
{
    const char *end = peek(self) ? g_utf8_next_char(self->at) : self->at;

    return sx_xpp_span(self->line, self->at, end);
}

static void
expect(Parser *self, const char *symbol)
{
    if (!accept(self, symbol))
        sx_xpp_fail(self->importer, SX_SOURCE_ERROR_SYNTAX, here(self), _("expected “%s”"), symbol);
}

/* After @word, unless that is NULL. */
static SxXppNode *
parse_bracketed(Parser *self, const char *word)
{
    if (word)
        expect(self, word);
    expect(self, "(");

    SxXppNode *inner = parse_level(self, LEVEL_SUM);
    expect(self, ")");
    self->bracketed = inner;
    return inner;
}

static SxXppNode *
parse_if(Parser *self, SxSpan span)
{
    SxXppNode *operands[3];

    operands[0] = parse_bracketed(self, NULL);
    operands[1] = parse_bracketed(self, "then");
    operands[2] = parse_bracketed(self, "else");
    return sx_xpp_node_new(self->importer, (SxXppNode){SX_XPP_NODE_OP, span, .op = SX_OP_IF},
                           operands, 3);
}

static SxXppNode *
parse_sum(Parser *self, SxSpan span)
{
    SxXppNode *operands[3];

    operands[0] = parse_level(self, LEVEL_SUM);
    expect(self, ",");
    operands[1] = parse_level(self, LEVEL_SUM);
    expect(self, ")");
    operands[2] = parse_bracketed(self, "of");
    return sx_xpp_node_new(self->importer, (SxXppNode){SX_XPP_NODE_SUM, span}, operands, 3);
}

static SxXppNode *
parse_integral(Parser *self, SxSpan span)
{
    SxXppNode *operands[2] = {parse_level(self, LEVEL_SUM)};

    if (accept(self, "#"))
        operands[1] = parse_level(self, LEVEL_SUM);
    expect(self, "}");
    return sx_xpp_node_new(self->importer, (SxXppNode){SX_XPP_NODE_INTEGRAL, span}, operands,
                           operands[1] ? 2 : 1);
}

static SxXppNode *
parse_name(Parser *self)
{
    gsize length = sx_xpp_name_length(self->at);
    SxSpan span = sx_xpp_span(self->line, self->at, self->at + length);
    const char *name = sx_arena_copy_text(&self->importer->arena, self->at, length);
    g_autoptr(GPtrArray) arguments = g_ptr_array_new();

    self->at += length;
    if (g_ascii_strcasecmp(name, "int") == 0 && accept(self, "{"))
        return parse_integral(self, span);
    if (g_ascii_strcasecmp(name, "t") == 0 && accept(self, "'"))
        return sx_xpp_node_new(self->importer, (SxXppNode){SX_XPP_NODE_EARLIER, span}, NULL, 0);
    if (g_ascii_strcasecmp(name, "i") == 0 && accept(self, "'"))
        return sx_xpp_node_new(self->importer, (SxXppNode){SX_XPP_NODE_INDEX, span}, NULL, 0);
    if (g_ascii_strcasecmp(name, "if") == 0)
        return parse_if(self, span);

    if (accept(self, "(")) {
        if (g_ascii_strcasecmp(name, "sum") == 0)
            return parse_sum(self, span);
        do
            g_ptr_array_add(arguments, parse_level(self, LEVEL_SUM));
        while (accept(self, ","));
        expect(self, ")");
    }
    return sx_xpp_node_new(self->importer, (SxXppNode){SX_XPP_NODE_NAME, span, .name = name},
                           (SxXppNode **)arguments->pdata, arguments->len);
}

/* The decimal number that @text starts with; not "inf", "nan" or hexadecimal, as for strtod(). */
static double
read_number(const char *text, const char **end)
{
    const char *digits = text + (*text == '+' || *text == '-');

    if (!g_ascii_isdigit(*digits) && *digits != '.') {
        *end = text;
        return 0;
    }
    if (g_ascii_strncasecmp(digits, "0x", 2) == 0) {
        *end = digits + 1;
        return 0;
    }
    return g_ascii_strtod(text, (char **)end);
}

static SxXppNode *
parse_number(Parser *self)
{
    const char *start = self->at;
    double value = peek(self) ? read_number(start, &self->at) : 0;
    SxSpan span = sx_xpp_span(self->line, start, self->at);

    if (self->at == start)
        sx_xpp_fail(self->importer, SX_SOURCE_ERROR_SYNTAX, here(self),
                    _("expected a number, a name or a bracket"));
    if (!isfinite(value))
        sx_xpp_fail(self->importer, SX_SOURCE_ERROR_MEANING, span, _("this number is too large"));
    return sx_xpp_node_number(self->importer, span, value);
}

static gboolean
is_comparison(const SxXppNode *node)
{
    return node->kind == SX_XPP_NODE_OP && node->op >= SX_OP_LESS && node->op <= SX_OP_NOT_EQUAL;
}

/* To be called just after @node is parsed. */
static gboolean
is_bare_comparison(const Parser *self, const SxXppNode *node)
{
    return is_comparison(node) && node != self->bracketed;
}

static void
note_comparison(Parser *self, const SxXppNode *comparison)
{
    sx_xpp_note(self->importer, comparison->span,
                _("as in XPPAUT, a comparison binds more tightly than + - * /, so that a+b<c is "
                  "a+(b<c); brackets change that"));
}

static SxXppNode *
parse_prefixed(Parser *self, SxOp op)
{
    SxXppNode *operand = parse_level(self, LEVEL_POWER);

    if (op == SX_OP_NEGATE && is_bare_comparison(self, operand))
        note_comparison(self, operand);
    return sx_xpp_node_op(self->importer, op, operand, NULL);
}

static SxXppNode *
parse_operand(Parser *self)
{
    SxXppNode *node = NULL;

    if (++self->nesting > SX_MAX_NESTING)
        sx_xpp_fail(self->importer, SX_SOURCE_ERROR_LIMIT, here(self),
                    _("too many brackets or signs inside one another: the limit is %d"),
                    SX_MAX_NESTING);

    accept(self, "+");
    if (accept(self, "-"))
        node = parse_prefixed(self, SX_OP_NEGATE);
    else if (accept(self, "not"))
        node = parse_prefixed(self, SX_OP_NOT);
    else if (peek(self) == '(')
        node = parse_bracketed(self, NULL);
    else if (peek(self) && sx_xpp_name_length(self->at) > 0)
        node = parse_name(self);
    else
        node = parse_number(self);
    self->nesting--;
    return node;
}

static gboolean
accept_operator(Parser *self, Level level, SxOp *op)
{
    for (guint i = 0; peek(self) && i < G_N_ELEMENTS(operators); i++) {
        if (g_str_has_prefix(self->at, operators[i].symbol)) {
            *op = operators[i].op;
            return operators[i].level == level && accept(self, operators[i].symbol);
        }
    }
    return FALSE;
}

static SxXppNode *
parse_below(Parser *self, Level level)
{
    return level == LEVEL_POWER ? parse_operand(self) : parse_level(self, level + 1);
}

static SxXppNode *
parse_level(Parser *self, Level level)
{
    SxXppNode *left = parse_below(self, level);
    SxOp op;

    while (accept_operator(self, level, &op)) {
        gboolean is_arithmetic = op <= SX_OP_DIVIDE;

        if (is_arithmetic && is_bare_comparison(self, left))
            note_comparison(self, left);

        SxXppNode *right = parse_below(self, level);
        if (is_arithmetic && is_bare_comparison(self, right))
            note_comparison(self, right);
        left = sx_xpp_node_op(self->importer, op, left, right);
    }
    return left;
}

SxXppNode *
sx_xpp_parse_formula(SxXppImporter *self, const SxXppLine *line, const char *start, const char *end)
{
    Parser parser = {self, line, start, end};
    SxXppNode *node = parse_level(&parser, LEVEL_SUM);

    if (peek(&parser))
        sx_xpp_fail(self, SX_SOURCE_ERROR_SYNTAX, here(&parser),
                    *parser.at == ')' ? _("this bracket was never opened")
                                      : _("expected an operator such as “*”"));
    return node;
}

double
sx_xpp_read_value(SxXppImporter *self, const SxXppPair *pair)
{
    const char *rest = NULL;
    double value = read_number(pair->value, &rest);

    if (!isfinite(value)) {
        sx_xpp_fail(self, SX_SOURCE_ERROR_MEANING, pair->span, _("this number is too large"));
        return 0;
    }
    if (*rest)
        sx_xpp_note(self, pair->span, _("as in XPPAUT, %s=%s is read as %s"), pair->name,
                    pair->value, sx_number_format(value).text);
    return value;
}
