/* What the parts of the parser share. Private to this folder.
 *
 * The text is cut into statements. What stands for several names, or decides which names there are,
 * is settled on the tokens: lists, families, derivatives, runs of letters and time arguments. Three
 * passes then let statements stand in any order: one declares names, one reads the parameters, one
 * the rest. A function that returns FALSE or NULL has set the parser's error, unless it says
 * otherwise. */
#pragma once

#include "lang/document-private.h"
#include "lang/parser/lexer.h"

typedef struct {
    SxExprKind kind; /* a variable, parameter, quantity, state or call */
    guint index;
    SxSpan span;
    const char *digits; /* of a quantity that is a plain number, such as n = 50; else NULL */
} SxSymbol;

/* A value at another time: a delayed one, or in a map a lag or the next. */
typedef struct {
    const char *name; /* such as "x(t - tau)" */
    const char *source;
    SxSpan span; /* of its first use */
    gboolean is_next;
    const SxToken *offset; /* of a delay: what follows the t, closed by SX_TOKEN_END */
} SxShift;

typedef struct SxImplicitEquation SxImplicitEquation;

/* Which names an expression may use. */
typedef enum {
    SX_SCOPE_MODEL,
    SX_SCOPE_PARAMETERS,
    SX_SCOPE_NUMBERS,
} SxScope;

typedef struct {
    SxArena *arena;
    GError **error;

    SxLexer lexer;
    GArray *tokens;       /* of all statements so far, each closed by SX_TOKEN_END */
    const SxToken *token; /* the next to be read */

    GHashTable *symbols; /* name → SxSymbol */
    SxScope scope;
    const SxDefinition *function; /* whose body is being read, or NULL */
    gboolean commas_separate;     /* so that 0,5 is two numbers */
    gboolean has_differentials;   /* in an Itô equation */
    gboolean has_derivatives;     /* in an equation that is not solved for them */
    gboolean in_bars;             /* so that the next bar closes */
    gboolean has_latex;           /* somewhere in the text */
    gboolean in_section;          /* so that `rising` is no factor */
    guint nesting;
    guint n_operations; /* done while parsing */

    /* Its lists are filled by sx_parser_append() and have their final places after the pass that
     * adds to them. */
    SxDocument *document;
    SxOutline *outline;
    GString *about;
    SxShift *shifts;
    guint n_shifts;
    SxImplicitEquation *implicit;
    guint n_implicit;
    SxSpan advanced; /* the first x(t + …) of a flow, which is a product unless there are delays */
    gboolean in_overlay;
    guint n_data_values;
    const SxToken *rk4;          /* where that scheme is named, if it is */
    const SxToken *interpolated; /* likewise that word */
    int preset;                  /* that is being read */
    guint64 sites_seen;          /* a bit for each kind, in the document or the preset being read */
} SxParser;

/* parser.c: tokens and errors */

gboolean sx_parser_init(SxParser *self, const char *text, SxArena *arena, GError **error);
void sx_parser_clear(SxParser *self);

/* Puts the next statement under the cursor; it is empty at the end of the text. */
gboolean sx_parser_read_line(SxParser *self);

/* NOLINTBEGIN(bugprone-macro-parentheses): a declared name cannot stand in brackets */
#define SX_EACH_LINE(line, parser)                                                                 \
    for (const SxToken *line = (const SxToken *)(parser)->tokens->data;                            \
         line->kind != SX_TOKEN_END; line = sx_token_find_end(line) + 1)
/* NOLINTEND(bugprone-macro-parentheses) */

/* Takes @tokens, which hold whole statements. */
void sx_parser_replace_tokens(SxParser *self, GArray *tokens);

/* These move on if the token fits; not fitting is no error. */
gboolean sx_parser_accept(SxParser *self, SxTokenKind kind);
gboolean sx_parser_accept_word(SxParser *self, const char *word);
gboolean sx_token_is_word(const SxToken *token, const char *word);

/* Whether a statement starts with @keyword, rather than defining something of that name. */
gboolean sx_token_is_keyword(const SxToken *first, const char *keyword);
gboolean sx_token_starts_statement(const SxToken *first); /* with any keyword */
const SxToken *sx_token_find_end(const SxToken *token);

/* Whether @token, which follows another, could be the comma of 0,5. */
gboolean sx_token_is_decimal_comma(const SxToken *token);

/* @wanted describes the token to the user. */
const SxToken *sx_parser_expect(SxParser *self, SxTokenKind kind, const char *wanted);
gboolean sx_parser_expect_end(SxParser *self);

/* From @first to the last token read. */
SxSpan sx_parser_span_from(const SxParser *self, const SxToken *first);
const char *sx_parser_quote(SxParser *self, SxSpan span);

/* These set the error and return FALSE. */
gboolean sx_parser_fail(SxParser *self, SxSourceErrorCode code, SxSpan span, const char *format,
                        ...) G_GNUC_PRINTF(4, 5);
gboolean sx_parser_fail_expecting(SxParser *self, const char *wanted);

/* Points at @place, and offers two texts in place of @whole. It frees them. */
gboolean sx_parser_fail_ambiguous(SxParser *self, SxSpan place, SxSpan whole, char *one,
                                  char *other);

/* The text of @span, whole. */
const char *sx_parser_copy_text(SxParser *self, SxSpan span);

/* Adds a zeroed item to a list in the arena, which may move, and gives its address. */
#define sx_parser_append(self, items, count)                                                       \
    ((items) = sx_arena_grow((self)->arena, items, count, sizeof *(items)), &(items)[(count)++])

SxExpr *sx_parser_new_number(SxParser *self, SxSpan span, double number);

/* NULL if an operand is, so that a failure passes up through the rules. */
SxExpr *sx_parser_new_op(SxParser *self, SxSpan span, SxOp op, SxExpr *a, SxExpr *b, SxExpr *c);

/* The same, with a span from @first to the last token read. */
SxExpr *sx_parser_join(SxParser *self, const SxToken *first, SxOp op, SxExpr *a, SxExpr *b,
                       SxExpr *c);

/* names.c: declared and built-in names */

typedef enum {
    SX_BUILTIN_PLAIN,
    SX_BUILTIN_INVERTS_RESULT,   /* sec x = 1/cos x */
    SX_BUILTIN_INVERTS_ARGUMENT, /* asec x = acos(1/x) */
    SX_BUILTIN_IN_BASE_TWO,      /* log2 x = ln x/ln 2 */
} SxBuiltinForm;

typedef struct {
    const char *name;
    SxOp op;
    SxBuiltinForm form;
} SxBuiltin;

/* The functions, one after another; NULL after the last. */
const char *sx_builtin_name(guint index);

/* Not finding one is no error. */
gboolean sx_builtin_find(const char *name, SxBuiltin *builtin);
const SxSymbol *sx_parser_lookup(const SxParser *self, const char *name);
gboolean sx_parser_find_leaf(const SxParser *self, const char *name, SxExpr *leaf);

gboolean sx_parser_declare(SxParser *self, const char *name, SxSpan span, SxExprKind kind,
                           guint index);
gboolean sx_parser_fail_unknown(SxParser *self, const SxToken *name);
gboolean sx_parser_fail_guessing(SxParser *self, const SxToken *name, const char *guess);

/* Reads the name of a variable or a parameter, as @kind says. */
gboolean sx_parse_reference(SxParser *self, SxExprKind kind, guint *index);
gboolean sx_parse_coordinate(SxParser *self, guint *coordinate);
gboolean sx_parse_coordinate_or_time(SxParser *self, int *coordinate);

/* expression.c */

SxExpr *sx_parse_expression(SxParser *self);
SxExpr *sx_parse_condition(SxParser *self);

/* For primary.c. Every recursion of the grammar passes through the first. */
SxExpr *sx_parser_descend(SxParser *self, SxExpr *(*rule)(SxParser *self));
SxExpr *sx_parse_power(SxParser *self);

/* @base with the exponent under the cursor, if there is one. It starts at @first. */
SxExpr *sx_parse_exponent(SxParser *self, const SxToken *first, SxExpr *base);

/* Whether a factor follows with no operator, rather than the next part of the statement. */
gboolean sx_parser_at_bare_factor(const SxParser *self);

/* primary.c */

SxExpr *sx_parse_primary(SxParser *self);

/* An expression within brackets, which the caller reads. */
SxExpr *sx_parse_bracketed(SxParser *self, gboolean commas_separate);

/* call.c; each starts after the name */

/* Fills the operands of @call, which takes from @least to @most. */
gboolean sx_parse_arguments(SxParser *self, const SxToken *name, guint least, guint most,
                            SxExpr *call);
SxExpr *sx_parse_builtin_call(SxParser *self, const SxToken *name, SxBuiltin builtin);

/* draws.c */

gboolean sx_token_is_draw(const SxToken *name);

/* @leaf is the draw without its operands. */
gboolean sx_parser_find_draw(SxParser *self, const SxToken *name, SxExpr *leaf);

/* Refuses resets and random events in a map, whose equations can say the same. */
gboolean sx_parser_check_events_of_map(SxParser *self);

/* ito.c */

gboolean sx_token_is_differential(const SxToken *token);
gboolean sx_parser_find_differential(SxParser *self, const SxToken *name, SxExpr *leaf);
gboolean sx_parse_ito(SxParser *self, SxVariable *variable);

/* constant.c: numbers and ranges. Outside SX_SCOPE_NUMBERS they may use the parameters. */

gboolean sx_parse_constant(SxParser *self, double *value, SxSpan *span);
/* The same, but it gives the expression, or NULL on failure. */
const SxExpr *sx_parse_formula(SxParser *self, double *value, SxSpan *span);
gboolean sx_parse_positive(SxParser *self, double *value, const SxExpr **formula,
                           const char *complaint);

typedef struct {
    gboolean given;
    gboolean log;
    SxRange range;
    SxRange log_range; /* if @log; accurate even where @range underflows or overflows */
    const SxExpr *formulas[2];
    SxSpan span;
} SxRangeClause;

/* Reads `in [a, b] log`, of which either part may be missing. */
gboolean sx_parse_range_clause(SxParser *self, SxRangeClause *clause);

/* The same for a parameter, whose range must lie within the doubles, and for a plot's axis. */
gboolean sx_parse_slider_range(SxParser *self, SxRangeClause *clause);
gboolean sx_parse_axis_range(SxParser *self, SxViewAxis *axis);

/* measure.c: circles, depth and size */

/* For an expression that is walked at once, without the definitions that it uses. */
gboolean sx_parser_measure_alone(SxParser *self, const SxExpr *expr);

/* Counts work against SX_MAX_OPERATIONS. */
gboolean sx_parser_spend(SxParser *self, guint n_operations, SxSpan span);

gboolean sx_parser_measure_model(SxParser *self);

/* statement.c */

gboolean sx_parse_document(SxParser *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SxParser, sx_parser_clear)
