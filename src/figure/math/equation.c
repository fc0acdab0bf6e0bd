#include "figure/math/equation.h"

#include "figure/math/notation.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define NUMBER_DIGITS 15
#define MAX_DEPTH 64
#define INNER_FRACTION_SCALE 0.85

/* Spaces, as shares of the size. */
#define HAIR_SPACE 0.05
#define THIN_SPACE 0.17
#define MEDIUM_SPACE 0.22
#define THICK_SPACE 0.28

/* How tightly the printed form holds together; looser than its place allows gets brackets. */
#define FEWEST_ELIDED_SIGNS 4

typedef enum {
    BINDS_CASES,
    BINDS_OR,
    BINDS_AND,
    BINDS_NOT,
    BINDS_RELATION,
    BINDS_SUM,
    BINDS_SIGN,
    BINDS_PRODUCT,
    BINDS_FRACTION,
    BINDS_POWER,
    BINDS_ATOM,
} Binding;

static const struct {
    const char *sign;
    Binding binding;
} infixes[SX_N_OPS] = {
    [SX_OP_ADD] = {"+", BINDS_SUM},
    [SX_OP_SUBTRACT] = {"−", BINDS_SUM},
    [SX_OP_MULTIPLY] = {"·", BINDS_PRODUCT},
    [SX_OP_LESS] = {"<", BINDS_RELATION},
    [SX_OP_LESS_EQUAL] = {"≤", BINDS_RELATION},
    [SX_OP_GREATER] = {">", BINDS_RELATION},
    [SX_OP_GREATER_EQUAL] = {"≥", BINDS_RELATION},
    [SX_OP_EQUAL] = {"=", BINDS_RELATION},
    [SX_OP_NOT_EQUAL] = {"≠", BINDS_RELATION},
    [SX_OP_AND] = {N_("and"), BINDS_AND},
    [SX_OP_OR] = {N_("or"), BINDS_OR},
};

static gboolean
is_op(const SxExpr *expr, SxOp op)
{
    return expr->kind == SX_EXPR_OP && expr->op == op;
}

static gboolean
is_name(const SxExpr *expr)
{
    return expr->kind != SX_EXPR_NUMBER && expr->n_operands == 0;
}

static const char *
name_of(const SxExpr *expr)
{
    return expr->kind == SX_EXPR_TIME ? "t" : expr->name;
}

/* The x of x(t - 1). */
static char *
stem_of(const char *name)
{
    return g_strndup(name, strcspn(name, "('"));
}

/* The factor that a product, or a power, is printed starting with. */
static const SxExpr *
leftmost(const SxExpr *expr)
{
    while (is_op(expr, SX_OP_MULTIPLY) || is_op(expr, SX_OP_POWER))
        expr = expr->operands[0];
    return expr;
}

static gboolean
is_negative(const SxExpr *expr)
{
    return is_op(expr, SX_OP_NEGATE) || (expr->kind == SX_EXPR_NUMBER && expr->number < 0);
}

static gboolean
starts_with_minus(const SxExpr *expr)
{
    while (is_op(expr, SX_OP_MULTIPLY))
        expr = expr->operands[0];
    return is_negative(expr);
}

static gboolean
is_small(const SxExpr *expr, guint depth)
{
    gboolean small = depth > 0 && !is_op(expr, SX_OP_IF) && !is_op(expr, SX_OP_EXP);

    for (guint i = 0; small && i < expr->n_operands; i++)
        small = is_small(expr->operands[i], depth - 1);
    return small;
}

/* exp(x) is printed as a power of e, unless that letter is taken or the exponent is large. */
static gboolean
is_exponential(const SxEquationContext *s, const SxExpr *expr)
{
    return is_op(expr, SX_OP_EXP) && !s->in_script && is_small(expr->operands[0], 4) &&
           sx_document_find_parameter(s->document, "e") < 0 &&
           sx_document_find_coordinate(s->document, "e") < 0;
}

static Binding
binding_of(const SxEquationContext *s, const SxExpr *expr)
{
    if (starts_with_minus(expr))
        return BINDS_SIGN;
    if (expr->kind == SX_EXPR_NUMBER) {
        g_autofree char *numeral = sx_notation_number(expr->number, NUMBER_DIGITS);
        return g_str_is_ascii(numeral) ? BINDS_ATOM : BINDS_FRACTION;
    }
    if (expr->kind != SX_EXPR_OP)
        return BINDS_ATOM;
    if (infixes[expr->op].sign)
        return expr->chained ? BINDS_RELATION : infixes[expr->op].binding;

    switch (expr->op) {
    case SX_OP_IF:
        return BINDS_CASES;
    case SX_OP_NOT:
        return BINDS_NOT;
    case SX_OP_DIVIDE:
        return s->in_script ? BINDS_SIGN : BINDS_FRACTION;
    case SX_OP_POWER:
    case SX_OP_SQRT:
        return BINDS_POWER;
    default:
        return is_exponential(s, expr) ? BINDS_POWER : BINDS_ATOM;
    }
}

static SxMathBox *
word(const SxEquationContext *s, const char *string)
{
    return sx_math_layout_word(s->layout, string, s->size);
}

static SxMathBox *
bracketed(const SxEquationContext *s, SxMathBox *content)
{
    return sx_math_layout_fenced(s->layout, content, SX_MARK_PARENTHESIS, s->size);
}

static SxMathBox *
operand(const SxEquationContext *s, const SxExpr *expr, Binding least)
{
    SxMathBox *box = sx_equation_set(*s, expr);

    return binding_of(s, expr) < least ? bracketed(s, box) : box;
}

static void
add_space(const SxEquationContext *s, SxMathBox *box, double share)
{
    box->width += share * s->size * (s->in_script ? 0.3 : 1);
}

static void
add_sign(const SxEquationContext *s, SxMathBox *box, SxOp op)
{
    double space = infixes[op].binding == BINDS_SUM ? MEDIUM_SPACE : THICK_SPACE;

    add_space(s, box, space);
    sx_math_box_allow_break(box, SX_BREAK_TERM);
    sx_math_box_append(
        box, word(s, op == SX_OP_AND || op == SX_OP_OR ? _(infixes[op].sign) : infixes[op].sign));
    add_space(s, box, space);
}

static gboolean
is_exhausted(const SxEquationContext *s)
{
    return sx_math_layout_count(s->layout) > SX_EQUATION_MAX_GLYPHS;
}

/* The operations of a run like a − b + c, last first. A loop, since runs can be very long. */
static GPtrArray *
collect_run(const SxExpr *expr)
{
    GPtrArray *run = g_ptr_array_new();
    Binding binding = infixes[expr->op].binding;

    do {
        g_ptr_array_add(run, (gpointer)expr);
        expr = expr->operands[0];
    } while (binding != BINDS_RELATION && expr->kind == SX_EXPR_OP && !expr->chained &&
             infixes[expr->op].binding == binding);
    return run;
}

/* Whether the run adds up many members of an indexed family, one after the other. */
static gboolean
is_family_sum(const SxEquationContext *s, const GPtrArray *run)
{
    const SxExpr *before = ((const SxExpr *)run->pdata[run->len - 1])->operands[0];

    for (guint i = run->len; i-- > 0;) {
        const SxExpr *step = run->pdata[i];
        const SxExpr *term = step->operands[1];

        if (step->op != SX_OP_ADD || before->kind != SX_EXPR_VARIABLE ||
            term->kind != SX_EXPR_VARIABLE || term->index != before->index + 1 ||
            !s->document->model.variables[term->index].repeats)
            return FALSE;
        before = term;
    }
    return run->len >= FEWEST_ELIDED_SIGNS;
}

static SxMathBox *
set_infix_run(const SxEquationContext *s, const SxExpr *expr)
{
    g_autoptr(GPtrArray) run = collect_run(expr);
    const SxExpr *first = run->pdata[run->len - 1];
    Binding binding = infixes[expr->op].binding;
    SxMathBox *box = sx_math_box_new();

    sx_math_box_append(box, operand(s, first->operands[0], binding + 1));
    if (is_family_sum(s, run)) {
        add_sign(s, box, SX_OP_ADD);
        sx_math_box_append(box, word(s, "⋯"));
        g_ptr_array_set_size(run, 1);
    }
    for (guint i = run->len; i-- > 0;) {
        const SxExpr *step = run->pdata[i];
        const SxExpr *right = step->operands[1];
        gboolean last = is_exhausted(s);
        gboolean signed_term = binding == BINDS_SUM && starts_with_minus(right);

        add_sign(s, box, step->op);
        sx_math_box_append(box, operand(s, right, signed_term ? BINDS_PRODUCT : binding + 1));
        if (last)
            break;
    }
    return box;
}

/* a ≤ b ≤ c is held as (a ≤ b) and (b ≤ c). */
static SxMathBox *
set_chain(const SxEquationContext *s, const SxExpr *expr)
{
    const SxExpr *last = expr->operands[1];
    SxMathBox *box = sx_equation_set(*s, expr->operands[0]);

    add_sign(s, box, last->op);
    sx_math_box_append(box, operand(s, last->operands[1], BINDS_SUM));
    return box;
}

static gboolean
is_long_name(const SxExpr *expr)
{
    if (!is_name(expr))
        return FALSE;

    g_autofree char *subscript = NULL;
    g_autofree char *stem = stem_of(name_of(expr));
    g_autofree char *letters = sx_notation_split_name(stem, &subscript);
    return g_utf8_strlen(letters, -1) > 1;
}

static gboolean
is_applied(const SxExpr *expr)
{
    return expr->kind == SX_EXPR_OP ? sx_op_is_function(expr->op) : expr->n_operands > 0;
}

/* Where digits or words would run together, or read as a mixed number or a function's value. */
static gboolean
needs_dot(const SxExpr *previous, const SxExpr *next)
{
    if (next->kind == SX_EXPR_NUMBER)
        return TRUE;
    if (previous->kind == SX_EXPR_NUMBER)
        return is_op(next, SX_OP_DIVIDE);
    return is_long_name(previous) || (is_name(previous) && is_long_name(next));
}

static void
add_factor(const SxEquationContext *s, SxMathBox *box, const SxExpr *previous, const SxExpr *factor)
{
    const SxExpr *next = leftmost(factor);

    if (needs_dot(previous, next)) {
        add_space(s, box, THIN_SPACE);
        sx_math_box_allow_break(box, SX_BREAK_DOT);
        sx_math_box_append(box, word(s, infixes[SX_OP_MULTIPLY].sign));
        add_space(s, box, THIN_SPACE);
    } else {
        gboolean worded = is_applied(previous) || is_applied(next) || is_long_name(next);

        add_space(s, box, worded ? THIN_SPACE : HAIR_SPACE);
        sx_math_box_allow_break(box, SX_BREAK_FACTOR);
    }
    sx_math_box_append(box, operand(s, factor, BINDS_PRODUCT));
}

static SxMathBox *
set_product(const SxEquationContext *s, const SxExpr *expr)
{
    g_autoptr(GPtrArray) run = collect_run(expr);
    const SxExpr *previous = ((const SxExpr *)run->pdata[run->len - 1])->operands[0];
    SxMathBox *box = sx_math_box_new();

    sx_math_box_append(box,
                       operand(s, previous, is_negative(previous) ? BINDS_SIGN : BINDS_PRODUCT));
    if (is_op(previous, SX_OP_NEGATE))
        previous = previous->operands[0];
    for (guint i = run->len; i-- > 0;) {
        const SxExpr *factor = ((const SxExpr *)run->pdata[i])->operands[1];
        gboolean last = is_exhausted(s);

        add_factor(s, box, previous, factor);
        previous = factor;
        if (last)
            break;
    }
    return box;
}

static SxMathBox *
set_quotient(const SxEquationContext *s, const SxExpr *expr)
{
    if (s->in_script) {
        SxMathBox *box = operand(s, expr->operands[0], BINDS_SIGN);

        sx_math_box_append(box, word(s, "/"));
        sx_math_box_append(box, operand(s, expr->operands[1], BINDS_POWER));
        return box;
    }

    SxEquationContext inner = *s;
    inner.in_fraction = TRUE;
    if (s->in_fraction)
        inner.size = fmax(s->smallest_size, INNER_FRACTION_SCALE * s->size);

    SxMathBox *numerator = sx_equation_set(inner, expr->operands[0]);
    SxMathBox *denominator = sx_equation_set(inner, expr->operands[1]);
    if (s->in_fraction || numerator->width + s->size <= s->max_width || numerator->breaks->len == 0)
        return sx_math_layout_fraction(numerator, denominator, inner.size);

    SxMathBox *box = sx_math_layout_fraction(word(s, "1"), denominator, s->size);
    sx_math_box_allow_break(box, SX_BREAK_FACTOR);
    sx_math_box_append(box, bracketed(s, numerator));
    return box;
}

static SxMathBox *
set_exponent(const SxEquationContext *s, const SxExpr *exponent)
{
    SxEquationContext script = *s;

    script.in_script = TRUE;
    script.size = fmax(s->smallest_size, SX_TEXT_SCRIPT_SCALE * s->size);
    return sx_equation_set(script, exponent);
}

static SxMathBox *
set_power(const SxEquationContext *s, const SxExpr *expr)
{
    SxMathBox *base = operand(s, expr->operands[0], BINDS_ATOM);
    double x = base->width;

    if (is_name(expr->operands[0]) && !strchr(name_of(expr->operands[0]), '\'') &&
        (s->document->model.is_map || !strchr(name_of(expr->operands[0]), '('))) {
        g_autofree char *subscript = NULL;
        g_autofree char *stem = stem_of(name_of(expr->operands[0]));
        g_autofree char *letters = sx_notation_split_name(stem, &subscript);
        g_autoptr(SxMathBox) bare = sx_math_layout_name(s->layout, letters, s->size);

        x = bare->width;
    }
    return sx_math_layout_power(base, set_exponent(s, expr->operands[1]), x, s->size);
}

static SxMathBox *
set_cases(const SxEquationContext *s, const SxExpr *expr)
{
    g_autoptr(GPtrArray) cells = g_ptr_array_new();

    for (; is_op(expr, SX_OP_IF) && !is_exhausted(s); expr = expr->operands[2]) {
        SxMathBox *condition = word(s, _("if"));

        add_space(s, condition, THICK_SPACE);
        sx_math_box_append(condition, operand(s, expr->operands[0], BINDS_OR));
        g_ptr_array_add(cells, sx_equation_set(*s, expr->operands[1]));
        g_ptr_array_add(cells, condition);
    }
    g_ptr_array_add(cells, sx_equation_set(*s, expr));
    g_ptr_array_add(cells, word(s, _("otherwise")));
    return sx_math_layout_cases(cells, s->max_width, s->size);
}

static SxMathBox *
set_application(const SxEquationContext *s, SxMathBox *name, const SxExpr *expr)
{
    SxMathBox *arguments = sx_math_box_new();

    for (guint i = 0; i < expr->n_operands; i++) {
        if (i > 0) {
            sx_math_box_append(arguments, word(s, ","));
            add_space(s, arguments, MEDIUM_SPACE);
            sx_math_box_allow_break(arguments, SX_BREAK_TERM);
        }
        sx_math_box_append(arguments, sx_equation_set(*s, expr->operands[i]));
    }
    add_space(s, name, HAIR_SPACE);
    sx_math_box_append(name, bracketed(s, arguments));
    return name;
}

static SxMathBox *
function_name(const SxEquationContext *s, SxOp op)
{
    static const char *const printed[SX_N_OPS] = {
        [SX_OP_SIGN] = "sgn",     [SX_OP_ASIN] = "arcsin",  [SX_OP_ACOS] = "arccos",
        [SX_OP_ATAN] = "arctan",  [SX_OP_ASINH] = "arsinh", [SX_OP_ACOSH] = "arcosh",
        [SX_OP_ATANH] = "artanh", [SX_OP_LOG10] = "log",    [SX_OP_GAMMA] = "Γ",
        [SX_OP_LGAMMA] = "ln Γ",
    };
    SxMathBox *name = word(s, printed[op] ? printed[op] : sx_op_name(op));

    if (op != SX_OP_LOG10)
        return name;
    return sx_math_layout_index(
        name, sx_math_layout_word(s->layout, "10", SX_TEXT_SCRIPT_SCALE * s->size), s->size);
}

/* J with its order below, or ψ with its order in brackets above. */
static SxMathBox *
set_ordered(const SxEquationContext *s, const SxExpr *expr)
{
    static const char *const letters[] = {"psi", "J", "Y", "I", "K"};
    SxMathBox *name = sx_math_layout_name(s->layout, letters[expr->op - SX_OP_POLYGAMMA], s->size);
    SxMathBox *order = set_exponent(s, expr->operands[0]);

    name = expr->op == SX_OP_POLYGAMMA
               ? sx_math_layout_power(name,
                                      sx_math_layout_fenced(s->layout, order, SX_MARK_PARENTHESIS,
                                                            SX_TEXT_SCRIPT_SCALE * s->size),
                                      name->width, s->size)
               : sx_math_layout_index(name, order, s->size);
    return set_application(s, name, &(SxExpr){.n_operands = 1, .operands = expr->operands + 1});
}

static SxMathBox *
set_prefixed(const SxEquationContext *s, const char *prefix, double space, const SxExpr *expr,
             Binding least)
{
    SxMathBox *box = word(s, prefix);

    add_space(s, box, space);
    sx_math_box_append(box, operand(s, expr, least));
    return box;
}

static SxMathBox *
set_operation(const SxEquationContext *s, const SxExpr *expr)
{
    const SxExpr *first = expr->operands[0];

    switch (expr->op) {
    case SX_OP_MULTIPLY:
        return set_product(s, expr);
    case SX_OP_DIVIDE:
        return set_quotient(s, expr);
    case SX_OP_POWER:
        return set_power(s, expr);
    case SX_OP_NEGATE:
        return set_prefixed(s, "−", 0, first,
                            starts_with_minus(first) ? BINDS_PRODUCT : BINDS_SIGN);
    case SX_OP_NOT:
        return set_prefixed(s, _("not"), THICK_SPACE, first, BINDS_SUM);
    case SX_OP_IF:
        return set_cases(s, expr);
    case SX_OP_SQRT:
        return sx_math_layout_root(sx_equation_set(*s, first), s->size);
    case SX_OP_ABS:
        return sx_math_layout_fenced(s->layout, sx_equation_set(*s, first), SX_MARK_BAR, s->size);
    case SX_OP_FLOOR:
    case SX_OP_CEIL:
        return sx_math_layout_fenced(s->layout, sx_equation_set(*s, first),
                                     expr->op == SX_OP_FLOOR ? SX_MARK_FLOOR : SX_MARK_CEILING,
                                     s->size);
    default:
        break;
    }
    if (expr->op >= SX_OP_POLYGAMMA)
        return set_ordered(s, expr);
    if (infixes[expr->op].sign)
        return expr->chained ? set_chain(s, expr) : set_infix_run(s, expr);
    if (is_exponential(s, expr)) {
        SxMathBox *e = word(s, "e");
        return sx_math_layout_power(e, set_exponent(s, first), e->width, s->size);
    }
    return set_application(s, function_name(s, expr->op), expr);
}

SxMathBox *
sx_equation_set_step(SxEquationContext context, const char *name, const char *shift)
{
    const char *argument = strchr(name, '(');
    g_autofree char *stem = stem_of(name), *subscript = NULL;
    g_autofree char *letters = sx_notation_split_name(stem, &subscript);
    g_autoptr(GString) index = g_string_new(subscript);

    if (subscript)
        g_string_append_c(index, ',');
    if (argument)
        g_string_append_len(index, argument + 1, (gssize)strlen(argument) - 2);
    else
        g_string_append_printf(index, "%s%s", context.document->model.step_letter, shift);
    g_string_replace(index, " ", "", 0);
    return sx_math_layout_index(
        sx_math_layout_name(context.layout, letters, context.size),
        sx_math_layout_name(context.layout, index->str, SX_TEXT_SCRIPT_SCALE * context.size),
        context.size);
}

SxMathBox *
sx_equation_set(SxEquationContext context, const SxExpr *expr)
{
    if (is_exhausted(&context) || ++context.depth > MAX_DEPTH)
        return word(&context, "…");
    if (expr->kind == SX_EXPR_OP)
        return set_operation(&context, expr);
    if (expr->kind == SX_EXPR_NUMBER) {
        g_autofree char *numeral = sx_notation_number(expr->number, NUMBER_DIGITS);
        return sx_math_layout_numeral(context.layout, numeral, context.size);
    }

    const SxModel *model = &context.document->model;
    if (model->is_map && expr->kind == SX_EXPR_TIME)
        return sx_math_layout_name(context.layout, model->step_letter, context.size);
    if (model->is_map && is_name(expr) &&
        (expr->kind == SX_EXPR_VARIABLE || strchr(expr->name, '(')))
        return sx_equation_set_step(context, expr->name, "");

    SxMathBox *name = sx_math_layout_name(context.layout, name_of(expr), context.size);
    return is_name(expr) ? name : set_application(&context, name, expr);
}

/* @expr without its leading minus. The nodes that have to change are copied into @copies. */
static const SxExpr *
drop_minus(const SxExpr *expr, GPtrArray *copies)
{
    if (is_op(expr, SX_OP_NEGATE))
        return expr->operands[0];

    SxExpr *copy = g_memdup2(expr, sizeof *expr);
    g_ptr_array_add(copies, copy);
    copy->number = -expr->number;
    if (expr->kind == SX_EXPR_OP) {
        copy->operands = g_memdup2(expr->operands, 2 * sizeof *expr->operands);
        g_ptr_array_add(copies, copy->operands);
        copy->operands[0] = (SxExpr *)drop_minus(expr->operands[0], copies);
    }
    return copy;
}

void
sx_equation_add_term(SxEquationContext context, SxMathBox *sum, const SxExpr *expr)
{
    g_autoptr(GPtrArray) copies = g_ptr_array_new_with_free_func(g_free);
    gboolean negative = starts_with_minus(expr);

    if (sum->marks->len > 0)
        add_sign(&context, sum, negative ? SX_OP_SUBTRACT : SX_OP_ADD);
    else if (negative)
        sx_math_box_append(sum, word(&context, "−"));
    sx_math_box_append(
        sum, operand(&context, negative ? drop_minus(expr, copies) : expr, BINDS_PRODUCT));
}
