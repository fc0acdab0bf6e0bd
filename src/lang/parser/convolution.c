/* M = convolve(k, u) is the integral of k(s) u(t − s) from 0 to t.
 *
 * By the linear chain trick. The kernel is expanded into terms c·sⁿ·exp(λs). The convolution yₙ of
 * u with sⁿ·exp(λs) obeys y₀' = u + λy₀ and yₙ' = n·yₙ₋₁ + λyₙ, so each becomes a variable. */
#include "lang/parser/statement.h"

#include "model/evaluate.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAX_TERMS 64
#define MAX_POWER 100

typedef struct {
    SxExpr *factor; /* NULL for 1 */
    guint power;
    SxExpr *rate; /* NULL for 0 */
    SxSpan span;
} Term;

typedef struct {
    Term *terms;
    guint count;
} Kernel;

static Kernel *expand(SxParser *self, SxExpr *expr);

static gboolean
holds(const SxExpr *expr, SxExprKind kind)
{
    gboolean found = expr->kind == kind;

    for (guint i = 0; !found && i < expr->n_operands; i++)
        found = holds(expr->operands[i], kind);
    return found;
}

static gboolean
is_same(const SxExpr *a, const SxExpr *b)
{
    if (!a || !b)
        return a == b;

    gboolean same = a->kind == b->kind && a->op == b->op && a->index == b->index &&
                    a->number == b->number && a->n_operands == b->n_operands;
    for (guint i = 0; same && i < a->n_operands; i++)
        same = is_same(a->operands[i], b->operands[i]);
    return same;
}

/* The x of −x; NULL for anything else. */
static SxExpr *
negated(const SxExpr *expr)
{
    return expr->kind == SX_EXPR_OP && expr->op == SX_OP_NEGATE ? expr->operands[0] : NULL;
}

static SxExpr *
apply(SxParser *self, SxOp op, SxExpr *a, SxExpr *b)
{
    return sx_parser_new_op(self, a->span, op, a, b, NULL);
}

static SxExpr *
or_one(SxParser *self, SxExpr *factor, SxSpan span)
{
    return factor ? factor : sx_parser_new_number(self, span, 1);
}

/* These keep a minus in front, where the next sum takes it up, so the result reads well. */
static SxExpr *
negate(SxParser *self, SxExpr *expr)
{
    return negated(expr) ? negated(expr) : apply(self, SX_OP_NEGATE, expr, NULL);
}

static SxExpr *
times(SxParser *self, SxExpr *a, SxExpr *b)
{
    if (!a || (b && a->kind == SX_EXPR_NUMBER && a->number == 1))
        return b;
    if (!b)
        return a;
    if (negated(a))
        return negate(self, times(self, negated(a), b));
    if (negated(b))
        return negate(self, times(self, a, negated(b)));
    return apply(self, SX_OP_MULTIPLY, a, b);
}

static SxExpr *
plus(SxParser *self, SxExpr *a, SxExpr *b)
{
    if (!a || !b)
        return a ? a : b;
    return negated(b) ? apply(self, SX_OP_SUBTRACT, a, negated(b)) : apply(self, SX_OP_ADD, a, b);
}

static Kernel *
kernel_of(SxParser *self, Term term)
{
    Kernel *kernel = sx_arena_new(self->arena, Kernel, 1);

    *sx_parser_append(self, kernel->terms, kernel->count) = term;
    return kernel;
}

/* Here and below, NULL stands for a kernel that has no such expansion. */
static Kernel *
add(SxParser *self, Kernel *a, const Kernel *b)
{
    if (!a || !b || a->count + b->count > MAX_TERMS)
        return NULL;
    for (guint i = 0; i < b->count; i++)
        *sx_parser_append(self, a->terms, a->count) = b->terms[i];
    return a;
}

static Kernel *
multiply(SxParser *self, const Kernel *a, const Kernel *b)
{
    if (!a || !b || a->count * b->count > MAX_TERMS)
        return NULL;

    Kernel *product = sx_arena_new(self->arena, Kernel, 1);
    for (guint k = 0; k < a->count * b->count; k++) {
        Term p = a->terms[k / b->count], q = b->terms[k % b->count];

        if (p.power + q.power > MAX_POWER)
            return NULL;
        *sx_parser_append(self, product->terms, product->count) =
            (Term){times(self, p.factor, q.factor), p.power + q.power, plus(self, p.rate, q.rate),
                   q.rate ? q.span : p.span};
    }
    return product;
}

static Kernel *
change_sign(SxParser *self, Kernel *kernel)
{
    for (guint i = 0; kernel && i < kernel->count; i++) {
        Term *term = &kernel->terms[i];

        term->factor = negate(self, or_one(self, term->factor, term->span));
    }
    return kernel;
}

static Kernel *
divide(SxParser *self, Kernel *kernel, SxExpr *divisor)
{
    for (guint i = 0; kernel && i < kernel->count; i++) {
        Term *term = &kernel->terms[i];
        SxExpr *factor = or_one(self, term->factor, term->span);

        term->factor = negated(factor)
                           ? negate(self, apply(self, SX_OP_DIVIDE, negated(factor), divisor))
                           : apply(self, SX_OP_DIVIDE, factor, divisor);
    }
    return kernel;
}

static Kernel *
expand_exponential(SxParser *self, SxExpr *exponent)
{
    const Kernel *line = expand(self, exponent);
    SxExpr *parts[2] = {NULL};

    for (guint i = 0; line && i < line->count; i++) {
        Term term = line->terms[i];

        if (term.rate || term.power > 1)
            return NULL;
        parts[term.power] = plus(self, parts[term.power], or_one(self, term.factor, term.span));
    }

    SxExpr *factor = parts[0] ? apply(self, SX_OP_EXP, parts[0], NULL) : NULL;
    return line ? kernel_of(self, (Term){factor, 0, parts[1], exponent->span}) : NULL;
}

static Kernel *
expand_power(SxParser *self, SxExpr *base, SxExpr *exponent)
{
    if (base->kind == SX_EXPR_CONSTANT && base->number == G_E)
        return expand_exponential(self, exponent);
    if (holds(exponent, SX_EXPR_ARGUMENT) || holds(exponent, SX_EXPR_PARAMETER))
        return NULL;

    double count = sx_expr_evaluate(exponent, NULL, NULL);
    Kernel *kernel = expand(self, base);
    Term *term = kernel && kernel->count == 1 ? kernel->terms : NULL;
    if (!term || !(count >= 0 && count * MAX(term->power, 1) <= MAX_POWER && count == floor(count)))
        return NULL;

    term->factor = term->factor ? apply(self, SX_OP_POWER, term->factor, exponent) : NULL;
    term->power *= (guint)count;
    term->rate = term->rate ? times(self, exponent, term->rate) : NULL;
    return kernel;
}

static Kernel *
expand(SxParser *self, SxExpr *expr)
{
    if (!holds(expr, SX_EXPR_ARGUMENT))
        return kernel_of(self, (Term){expr, .span = expr->span});
    if (expr->kind == SX_EXPR_ARGUMENT)
        return kernel_of(self, (Term){.power = 1, .span = expr->span});

    SxExpr *a = expr->operands[0], *b = expr->operands[expr->n_operands - 1];
    switch (expr->op) {
    case SX_OP_ADD:
        return add(self, expand(self, a), expand(self, b));
    case SX_OP_SUBTRACT:
        return add(self, expand(self, a), change_sign(self, expand(self, b)));
    case SX_OP_NEGATE:
        return change_sign(self, expand(self, a));
    case SX_OP_MULTIPLY:
        return multiply(self, expand(self, a), expand(self, b));
    case SX_OP_DIVIDE:
        return holds(b, SX_EXPR_ARGUMENT) ? NULL : divide(self, expand(self, a), b);
    case SX_OP_EXP:
        return expand_exponential(self, a);
    case SX_OP_POWER:
        return expand_power(self, a, b);
    default:
        return NULL;
    }
}

/* Declares the next of M_1, M_2 and so on, with the rate @supply + λ times itself. */
static SxExpr *
add_stage(SxParser *self, const char *owner, Term term, SxExpr *supply)
{
    SxModel *model = &self->document->model;
    SxExpr *stage = sx_arena_new(self->arena, SxExpr, 1);
    g_autoptr(GString) name = g_string_new(NULL);
    guint number = 0;

    do
        g_string_printf(name, "%s_%u", owner, ++number);
    while (sx_parser_lookup(self, name->str));
    *stage = (SxExpr){SX_EXPR_VARIABLE, .index = model->n_variables, .span = term.span,
                      .name = sx_arena_copy_text(self->arena, name->str, name->len)};
    if (!sx_declare_variable(self, stage->name, term.span))
        return NULL;

    SxExpr *rate = plus(self, supply, term.rate ? times(self, term.rate, stage) : NULL);
    rate->span = term.span;
    model->variables[stage->index].rate = rate;
    model->variables[stage->index].has_equation = TRUE;
    return stage;
}

/* Gives the sum of all terms, or NULL on failure. Terms with one rate share a chain. */
static SxExpr *
build_chains(SxParser *self, const char *owner, const Kernel *kernel, SxExpr *signal)
{
    SxExpr **chains[MAX_TERMS] = {NULL}, *sum = NULL;

    for (guint i = 0; i < kernel->count; i++) {
        Term term = kernel->terms[i];
        guint first = 0;

        while (!is_same(kernel->terms[first].rate, term.rate))
            first++;
        if (!chains[first])
            chains[first] = sx_arena_new(self->arena, SxExpr *, MAX_POWER + 1);

        SxExpr **stages = chains[first];
        for (guint n = 0; n <= term.power; n++) {
            SxExpr *supply =
                n == 0 ? signal
                       : times(self, sx_parser_new_number(self, term.span, n), stages[n - 1]);

            if (!stages[n] && !(stages[n] = add_stage(self, owner, term, supply)))
                return NULL;
        }
        sum = plus(self, sum, times(self, term.factor, stages[term.power]));
    }
    return sum;
}

/* In the kernel, t is the age of what is remembered. */
static SxExpr *
parse_kernel(SxParser *self)
{
    const SxDefinition of_age = {.n_arguments = 1, .arguments = (const char *[]){"t"}};

    self->function = &of_age;
    self->scope = SX_SCOPE_PARAMETERS;
    self->commas_separate = TRUE;
    SxExpr *kernel = sx_parse_expression(self);
    self->commas_separate = FALSE;
    self->scope = SX_SCOPE_MODEL;
    self->function = NULL;
    return kernel && sx_parser_measure_alone(self, kernel) ? kernel : NULL;
}

gboolean
sx_declare_convolution(SxParser *self)
{
    const SxToken *name = self->token;

    if (name[1].kind != SX_TOKEN_ASSIGN || !sx_token_is_word(&name[2], "convolve") ||
        name[3].kind != SX_TOKEN_OPEN || sx_parser_lookup(self, "convolve"))
        return TRUE;
    if (self->document->model.is_map)
        return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, name[2].span,
                              _("a convolution is an integral, so a map cannot have one"));

    SxDefinition *quantity =
        &self->document->model.quantities[sx_parser_lookup(self, name->text)->index];
    self->token += 4;
    if (!(quantity->kernel = parse_kernel(self)))
        return FALSE;

    const Kernel *kernel = expand(self, quantity->kernel);
    if (!kernel)
        return sx_parser_fail(self, SX_SOURCE_ERROR_MEANING, quantity->kernel->span,
                              _("a kernel must be a sum of at most %d terms such as “c t^2 exp(-a "
                                "t)”, with whole powers up to %d"),
                              MAX_TERMS, MAX_POWER);
    quantity->signal = sx_parser_new_number(self, name->span, 0);
    quantity->body = build_chains(self, name->text, kernel, quantity->signal);
    return quantity->body != NULL;
}

/* The chains point to the signal already, so it is filled in where it lies. */
gboolean
sx_read_signal(SxParser *self, const SxDefinition *quantity)
{
    self->token += 2;
    if (!parse_kernel(self) ||
        !sx_parser_expect(self, SX_TOKEN_COMMA, _("“,” and what the kernel weighs")))
        return FALSE;

    const SxExpr *signal = sx_parse_expression(self);
    if (signal)
        *quantity->signal = *signal;
    return signal && sx_parser_expect(self, SX_TOKEN_CLOSE, "“)”");
}
