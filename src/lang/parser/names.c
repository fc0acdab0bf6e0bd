/* Declared and built-in names. An argument hides a declared name, and that a built-in one. */
#include "lang/parser/parser.h"

#include "lang/parser/suggest.h"

#include <glib/gi18n.h>
#include <string.h>

static const SxExpr builtin_leaves[] = {
    {.kind = SX_EXPR_TIME, .name = "t"},
    {.kind = SX_EXPR_CONSTANT, .name = "pi", .number = G_PI},
    {.kind = SX_EXPR_CONSTANT, .name = "e", .number = G_E},
};

/* Functions besides those that sx_op_name() names. */
static const SxBuiltin aliases[] = {
    {"log", SX_OP_LN},
    {"log2", SX_OP_LN, SX_BUILTIN_IN_BASE_TWO},
    {"pow", SX_OP_POWER},
    {"arcsin", SX_OP_ASIN},
    {"arccos", SX_OP_ACOS},
    {"arctan", SX_OP_ATAN},
    {"arcsinh", SX_OP_ASINH},
    {"arccosh", SX_OP_ACOSH},
    {"arctanh", SX_OP_ATANH},
    {"sec", SX_OP_COS, SX_BUILTIN_INVERTS_RESULT},
    {"csc", SX_OP_SIN, SX_BUILTIN_INVERTS_RESULT},
    {"cot", SX_OP_TAN, SX_BUILTIN_INVERTS_RESULT},
    {"sech", SX_OP_COSH, SX_BUILTIN_INVERTS_RESULT},
    {"csch", SX_OP_SINH, SX_BUILTIN_INVERTS_RESULT},
    {"coth", SX_OP_TANH, SX_BUILTIN_INVERTS_RESULT},
    {"asec", SX_OP_ACOS, SX_BUILTIN_INVERTS_ARGUMENT},
    {"acsc", SX_OP_ASIN, SX_BUILTIN_INVERTS_ARGUMENT},
    {"acot", SX_OP_ATAN, SX_BUILTIN_INVERTS_ARGUMENT},
    {"asech", SX_OP_ACOSH, SX_BUILTIN_INVERTS_ARGUMENT},
    {"acsch", SX_OP_ASINH, SX_BUILTIN_INVERTS_ARGUMENT},
    {"acoth", SX_OP_ATANH, SX_BUILTIN_INVERTS_ARGUMENT},
};

const char *
sx_builtin_name(guint index)
{
    guint n_plain = SX_N_OPS - SX_OP_EXP;
    if (index < n_plain)
        return sx_op_name(SX_OP_EXP + index);
    return index - n_plain < G_N_ELEMENTS(aliases) ? aliases[index - n_plain].name : NULL;
}

gboolean
sx_builtin_find(const char *name, SxBuiltin *builtin)
{
    for (SxOp op = SX_OP_EXP; op < SX_N_OPS; op++) {
        if (g_str_equal(name, sx_op_name(op))) {
            *builtin = (SxBuiltin){sx_op_name(op), op};
            return TRUE;
        }
    }
    for (gsize i = 0; i < G_N_ELEMENTS(aliases); i++) {
        if (g_str_equal(name, aliases[i].name)) {
            *builtin = aliases[i];
            return TRUE;
        }
    }
    return FALSE;
}

const SxSymbol *
sx_parser_lookup(const SxParser *self, const char *name)
{
    return g_hash_table_lookup(self->symbols, name);
}

/* For one of the document's functions, @leaf is the call without its operands. */
gboolean
sx_parser_find_leaf(const SxParser *self, const char *name, SxExpr *leaf)
{
    for (guint i = 0; self->function && i < self->function->n_arguments; i++) {
        if (g_str_equal(name, self->function->arguments[i])) {
            *leaf = (SxExpr){.kind = SX_EXPR_ARGUMENT, .index = i, .name = name};
            return TRUE;
        }
    }

    const SxSymbol *symbol = sx_parser_lookup(self, name);
    if (symbol) {
        *leaf = (SxExpr){.kind = symbol->kind, .index = symbol->index, .name = name};
        return TRUE;
    }

    for (gsize i = 0; i < G_N_ELEMENTS(builtin_leaves); i++) {
        if (g_str_equal(g_str_equal(name, "π") ? "pi" : name, builtin_leaves[i].name)) {
            *leaf = builtin_leaves[i];
            return TRUE;
        }
    }
    return FALSE;
}

static const char *
describe_repeat(SxExprKind kind)
{
    switch (kind) {
    case SX_EXPR_VARIABLE:
        return _("it is a variable");
    case SX_EXPR_STATE:
        return _("it is a state of the environment");
    case SX_EXPR_PARAMETER:
        return _("it is a parameter");
    case SX_EXPR_QUANTITY:
        return _("it is a named quantity");
    default:
        return _("it is a function");
    }
}

gboolean
sx_parser_declare(SxParser *self, const char *name, SxSpan span, SxExprKind kind, guint index)
{
    const SxSymbol *earlier = sx_parser_lookup(self, name);
    if (earlier) {
        guint line, column;
        sx_source_locate(self->lexer.text, earlier->span.start, &line, &column);
        gboolean meant_start = earlier->kind == SX_EXPR_VARIABLE && kind == SX_EXPR_QUANTITY;
        if (meant_start)
            return sx_parser_fail(
                self, SX_SOURCE_ERROR_MEANING, span,
                _("“%s” has an equation on line %u; for a starting point, write “orbit %s = …”"),
                name, line, name);
        return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, span,
                              _("“%s” is defined twice: %s on line %u"), name,
                              describe_repeat(earlier->kind), line);
    }

    SxSymbol *symbol = sx_arena_new(self->arena, SxSymbol, 1);
    *symbol = (SxSymbol){kind, index, span};
    g_hash_table_insert(self->symbols, (gpointer)name, symbol);
    return TRUE;
}

static int
compare_names(gconstpointer a, gconstpointer b)
{
    return g_strcmp0(*(const char *const *)a, *(const char *const *)b);
}

/* The user's own names come first, so that they win a tie. */
static GPtrArray *
list_names(const SxParser *self, gboolean with_functions)
{
    GPtrArray *names = g_ptr_array_new();
    GHashTableIter iter;
    gpointer name;

    g_hash_table_iter_init(&iter, self->symbols);
    while (g_hash_table_iter_next(&iter, &name, NULL))
        g_ptr_array_add(names, name);
    for (guint i = 0; self->function && i < self->function->n_arguments; i++)
        g_ptr_array_add(names, (gpointer)self->function->arguments[i]);
    g_ptr_array_sort(names, compare_names);

    /* An unknown gamma(1 - x) is a product far more often than it is the gamma function. */
    for (guint i = 0; with_functions && sx_builtin_name(i); i++) {
        if (!strstr(sx_builtin_name(i), "amma"))
            g_ptr_array_add(names, (gpointer)sx_builtin_name(i));
    }
    return names;
}

/* sin(x) for sinx. */
static char *
guess_call(const SxParser *self, const char *word)
{
    for (guint i = 0; sx_builtin_name(i); i++) {
        const char *function = sx_builtin_name(i);
        const char *rest = g_str_has_prefix(word, function) ? word + strlen(function) : NULL;
        if (rest && (sx_parser_lookup(self, rest) || g_str_equal(rest, "t")))
            return g_strdup_printf("%s(%s)", function, rest);
    }
    return NULL;
}

/* On paper, rN is a product even though r is never declared. */
static char *
guess_coefficient(const SxParser *self, const char *word)
{
    if (self->scope != SX_SCOPE_MODEL)
        return NULL;

    g_autoptr(GPtrArray) variables = g_ptr_array_new();
    for (guint i = 0; i < self->document->model.n_variables; i++)
        g_ptr_array_add(variables, (gpointer)self->document->model.variables[i].name);
    return sx_suggest_coefficient(word, variables);
}

static char *
guess_name(const SxParser *self, const SxToken *name)
{
    gboolean called = name[1].kind == SX_TOKEN_OPEN;
    if (called &&
        (g_str_equal(name->text, "step") || g_ascii_strcasecmp(name->text, "heaviside") == 0))
        return g_strdup("heav");

    g_autoptr(GPtrArray) names = list_names(self, called);
    g_ptr_array_add(names, (gpointer) "pi");

    const char *respelled = sx_suggest_respelling(name->text, names);
    if (respelled)
        return g_strdup(respelled);

    /* Not offered for T, which is far more often a parameter that is still to be declared. */
    g_ptr_array_add(names, (gpointer) "t");
    char *guess = called ? g_strdup(sx_suggest_undoubled(name->text, names)) : NULL;
    if (!guess)
        guess = sx_suggest_product(name->text, names);
    if (!guess && !called)
        guess = guess_call(self, name->text);
    if (!guess)
        guess = guess_coefficient(self, name->text);
    return guess ? guess : g_strdup(sx_suggest_near_miss(name->text, names));
}

gboolean
sx_parser_fail_guessing(SxParser *self, const SxToken *name, const char *guess)
{
    sx_parser_fail(self, SX_SOURCE_ERROR_UNKNOWN_NAME, name->span,
                   _("unknown name “%s”; did you mean “%s”?"), name->text, guess);
    sx_source_error_set_names(self->error, (SxErrorNames){.guess = guess});
    return FALSE;
}

gboolean
sx_parser_fail_unknown(SxParser *self, const SxToken *name)
{
    SxSourceErrorCode code = SX_SOURCE_ERROR_UNKNOWN_NAME;
    if (sx_token_is_differential(name))
        return sx_parser_fail(self, code, name->span,
                              _("“%s” belongs in an Itô equation, such as “dx = f dt + g dW”"),
                              name->text);
    if (sx_token_is_word(name, "in") && name[1].kind == SX_TOKEN_OPEN_RANGE)
        return sx_parser_fail(self, code, name->span,
                              _("a range belongs to a slider or a variable: “param a = 1 in [0, "
                                "2]” or “var x in [0, 2]”"));
    if (sx_token_is_word(name, "convolve") && name[1].kind == SX_TOKEN_OPEN)
        return sx_parser_fail(self, code, name->span,
                              _("a convolution needs a name and a line of its own, as in “M = "
                                "convolve(exp(-t), x)”"));
    if (self->has_differentials && g_str_has_prefix(name->text, "dB"))
        return sx_parser_fail(self, code, name->span,
                              _("unknown name “%s”; a Brownian motion is written “dW%s”"),
                              name->text, name->text + 2);

    /* A member of a family is one typo away from its neighbours, and was not meant to be one. */
    gboolean member = self->lexer.text[name->span.end - 1] == ']';
    g_autofree char *guess = member ? NULL : guess_name(self, name);
    if (guess && g_str_equal(guess, name->text))
        g_clear_pointer(&guess, g_free);

    if (guess)
        sx_parser_fail_guessing(self, name, guess);
    else if (member)
        sx_parser_fail(self, code, name->span,
                       _("there is no “%s”; define it, or make the index a “ring”"), name->text);
    else if (self->scope == SX_SCOPE_MODEL && name[1].kind == SX_TOKEN_OPEN &&
             sx_token_is_word(&name[2], "t") && name[3].kind == SX_TOKEN_CLOSE)
        sx_parser_fail(
            self, code, name->span,
            _("unknown function “%s”; define it as “%s(t) = …”, or give its values in a “table”"),
            name->text, name->text);
    else if (self->scope != SX_SCOPE_MODEL)
        sx_parser_fail(self, code, name->span, _("expected a number, but found “%s”"), name->text);
    else
        sx_parser_fail(self, code, name->span,
                       _("unknown name “%s”; to make it a parameter, add “param %s = 1”"),
                       name->text, name->text);
    sx_source_error_set_names(
        self->error, (SxErrorNames){self->scope == SX_SCOPE_NUMBERS ? NULL : name->text, guess});
    return FALSE;
}

gboolean
sx_parse_reference(SxParser *self, SxExprKind kind, guint *index)
{
    gboolean variable = kind == SX_EXPR_VARIABLE;
    const SxToken *name = sx_parser_expect(
        self, SX_TOKEN_NAME, variable ? _("a variable’s name") : _("a parameter’s name"));
    if (!name)
        return FALSE;

    const SxSymbol *symbol = sx_parser_lookup(self, name->text);
    if (symbol && symbol->kind == kind) {
        *index = symbol->index;
        return TRUE;
    }

    g_autofree char *guess = symbol ? NULL : guess_name(self, name);
    const SxSymbol *guessed = guess ? sx_parser_lookup(self, guess) : NULL;
    if (guessed && guessed->kind == kind)
        return sx_parser_fail_guessing(self, name, guess);
    return sx_parser_fail(self, symbol ? SX_SOURCE_ERROR_MEANING : SX_SOURCE_ERROR_UNKNOWN_NAME,
                          name->span,
                          variable ? _("“%s” is not a variable: it has no equation “%s' = …”")
                                   : _("“%s” is not a parameter: there is no “param %s = …”"),
                          name->text, name->text);
}

gboolean
sx_parse_coordinate(SxParser *self, guint *coordinate)
{
    const SxToken *name =
        sx_parser_expect(self, SX_TOKEN_NAME, _("a variable or a named quantity"));
    if (!name)
        return FALSE;

    const SxSymbol *symbol = sx_parser_lookup(self, name->text);
    if (!symbol || (symbol->kind != SX_EXPR_VARIABLE && symbol->kind != SX_EXPR_QUANTITY))
        return sx_parser_fail(
            self, SX_SOURCE_ERROR_MEANING, name->span,
            _("“%s” cannot be an axis: it is neither a variable nor a named quantity"), name->text);
    *coordinate =
        symbol->index + (symbol->kind == SX_EXPR_QUANTITY ? self->document->model.n_variables : 0);
    return TRUE;
}

gboolean
sx_parse_coordinate_or_time(SxParser *self, int *coordinate)
{
    *coordinate = SX_DATA_TIME;
    if (!sx_parser_lookup(self, "t") && sx_parser_accept_word(self, "t"))
        return TRUE;
    return sx_parse_coordinate(self, (guint *)coordinate);
}
