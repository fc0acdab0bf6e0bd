/* Formulas, and what they are at the start and at earlier times. */
#include "io/import/sbml/importer.h"
#include "lang/capacity.h"

#include <glib/gi18n.h>
#include <math.h>

#define LARGEST_START 500 /* operations in a formula that is still of use to a reader */

typedef SxSbmlTerm *(*Rewrite)(SxSbmlImporter *self, SxSbmlTerm *term, gconstpointer data);

SxSbmlTerm *
sx_sbml_term(SxSbmlImporter *self, SxExpr head, SxSbmlSymbol *symbol, SxSbmlTerm *const *operands)
{
    SxSbmlTerm *term = sx_arena_new(&self->arena, SxSbmlTerm, 1);
    double values[SX_OP_MAX_OPERANDS] = {0};

    *term = (SxSbmlTerm){head, symbol, 1, 1};
    if (head.n_operands > 0)
        term->expr.operands = sx_arena_new(&self->arena, SxExpr *, head.n_operands);
    for (guint i = 0; i < head.n_operands; i++) {
        term->expr.operands[i] = &operands[i]->expr;
        term->depth = MAX(term->depth, operands[i]->depth + 1);
        term->size += operands[i]->size;
        if (head.kind == SX_EXPR_OP)
            values[i] = operands[i]->expr.number;
    }
    if (head.kind == SX_EXPR_OP)
        term->expr.number = sx_op_apply(head.op, values[0], values[1], values[2]);
    if (term->depth > SX_MAX_DEPTH || term->size > SX_MAX_OPERATIONS) {
        sx_sbml_fail(self, _("this formula is too large"));
        *term = (SxSbmlTerm){{SX_EXPR_NUMBER}, NULL, 1, 1};
    }
    return term;
}

SxSbmlTerm *
sx_sbml_number(SxSbmlImporter *self, double number)
{
    return sx_sbml_term(self, (SxExpr){SX_EXPR_NUMBER, .number = number}, NULL, NULL);
}

SxSbmlTerm *
sx_sbml_time(SxSbmlImporter *self)
{
    return sx_sbml_term(self, (SxExpr){SX_EXPR_TIME, .name = "t"}, NULL, NULL);
}

SxSbmlTerm *
sx_sbml_mention(SxSbmlImporter *self, SxSbmlSymbol *symbol)
{
    symbol->is_mentioned = TRUE;
    return sx_sbml_term(self, (SxExpr){SX_EXPR_QUANTITY}, symbol, NULL);
}

SxSbmlTerm *
sx_sbml_op(SxSbmlImporter *self, SxOp op, SxSbmlTerm *a, SxSbmlTerm *b)
{
    return sx_sbml_term(self, (SxExpr){SX_EXPR_OP, op, .n_operands = b ? 2 : 1}, NULL,
                        (SxSbmlTerm *[]){a, b});
}

SxSbmlTerm *
sx_sbml_if(SxSbmlImporter *self, SxSbmlTerm *condition, SxSbmlTerm *a, SxSbmlTerm *b)
{
    return sx_sbml_term(self, (SxExpr){SX_EXPR_OP, SX_OP_IF, .n_operands = 3}, NULL,
                        (SxSbmlTerm *[]){condition, a, b});
}

SxSbmlTerm *
sx_sbml_operand(const SxSbmlTerm *term, guint index)
{
    return (SxSbmlTerm *)term->expr.operands[index];
}

gboolean
sx_sbml_is_op(const SxSbmlTerm *term, SxOp op)
{
    return term->expr.kind == SX_EXPR_OP && term->expr.op == op;
}

gboolean
sx_sbml_is_number(const SxSbmlTerm *term, double number)
{
    return term->expr.kind == SX_EXPR_NUMBER && term->expr.number == number;
}

static gboolean
is_delay(const SxSbmlTerm *term)
{
    return term->expr.kind == SX_EXPR_CALL && !term->symbol;
}

/* If it returns TRUE, is_open must be cleared afterwards. */
static gboolean
open_symbol(SxSbmlImporter *self, SxSbmlSymbol *symbol)
{
    if (symbol->is_open) {
        self->line = symbol->line;
        sx_sbml_fail(self, _("“%s” is defined in terms of itself"), symbol->id);
        return FALSE;
    }
    symbol->is_open = TRUE;
    return TRUE;
}

static SxSbmlReads
find_reads(SxSbmlImporter *self, SxSbmlSymbol *symbol)
{
    if (symbol->role == SX_SBML_VARIABLE)
        return symbol->rate || symbol->reacts ? SX_SBML_READS_FLOW : SX_SBML_READS_HELD;
    if (symbol->role == SX_SBML_UNKNOWN)
        return SX_SBML_READS_FLOW;
    if (symbol->role != SX_SBML_QUANTITY && symbol->role != SX_SBML_FUNCTION)
        return SX_SBML_READS_PARAMETER;
    if (!symbol->formula) /* a rateOf() that is yet to be filled in */
        return SX_SBML_READS_FLOW;
    if (!symbol->knows_reads && open_symbol(self, symbol)) {
        symbol->reads = sx_sbml_reads(self, symbol->formula);
        symbol->knows_reads = TRUE;
        symbol->is_open = FALSE;
    }
    return symbol->reads;
}

SxSbmlReads
sx_sbml_reads(SxSbmlImporter *self, const SxSbmlTerm *term)
{
    SxSbmlReads reads = 0;

    if (!sx_sbml_enter(self))
        return reads;
    if (term->symbol)
        reads |= find_reads(self, term->symbol);
    if (term->expr.kind == SX_EXPR_TIME)
        reads |= SX_SBML_READS_TIME;
    if (is_delay(term) || term->expr.kind == SX_EXPR_VARIABLE)
        reads |= SX_SBML_READS_PAST;
    for (guint i = 0; i < term->expr.n_operands; i++)
        reads |= sx_sbml_reads(self, sx_sbml_operand(term, i));
    sx_sbml_leave(self);
    return reads;
}

static SxSbmlTerm *
apply(SxSbmlImporter *self, Rewrite rewrite, SxSbmlTerm *term, gconstpointer data)
{
    if (!sx_sbml_enter(self))
        return term;
    term = rewrite(self, term, data);
    sx_sbml_leave(self);
    return term;
}

static SxSbmlTerm *
apply_to_operands(SxSbmlImporter *self, Rewrite rewrite, SxSbmlTerm *term, gconstpointer data)
{
    g_autofree SxSbmlTerm **operands = g_new(SxSbmlTerm *, term->expr.n_operands);
    gboolean changed = FALSE;

    for (guint i = 0; i < term->expr.n_operands; i++) {
        operands[i] = apply(self, rewrite, sx_sbml_operand(term, i), data);
        changed |= operands[i] != sx_sbml_operand(term, i);
    }
    return changed ? sx_sbml_term(self, term->expr, term->symbol, operands) : term;
}

static SxSbmlTerm *
bind_arguments(SxSbmlImporter *self, SxSbmlTerm *term, gconstpointer call)
{
    return term->expr.kind == SX_EXPR_ARGUMENT
               ? sx_sbml_operand(call, term->expr.index)
               : apply_to_operands(self, bind_arguments, term, call);
}

static SxSbmlTerm *
write_call_out(SxSbmlImporter *self, SxSbmlTerm *call)
{
    return apply(self, bind_arguments, call->symbol->formula, call);
}

static SxSbmlTerm *
find_start(SxSbmlImporter *self, SxSbmlSymbol *symbol)
{
    if (symbol->role == SX_SBML_UNKNOWN)
        sx_sbml_fail(self,
                     _("an initial value that depends on the algebraic variable “%s” is not "
                       "supported"),
                     symbol->id);
    if (symbol->start || !open_symbol(self, symbol))
        return symbol->start ? symbol->start : sx_sbml_number(self, 0);

    SxSbmlTerm *start = sx_sbml_at_start(self, symbol->initial ? symbol->initial : symbol->formula);
    double value = start->expr.number;

    if (symbol->role == SX_SBML_PARAMETER) {
        start = sx_sbml_mention(self, symbol);
        start->expr.number = value;
    } else if (start->size > LARGEST_START) {
        sx_sbml_note(self,
                     _("the initial value of “%s” has a long formula, so it is worked out "
                       "once, and does not follow the sliders"),
                     symbol->id);
        start = sx_sbml_number(self, value);
    }
    symbol->is_open = FALSE;
    return symbol->start = start;
}

static SxSbmlTerm *
rewrite_at_start(SxSbmlImporter *self, SxSbmlTerm *term, gconstpointer unused)
{
    switch (term->expr.kind) {
    case SX_EXPR_TIME:
        return sx_sbml_number(self, 0);
    case SX_EXPR_QUANTITY:
    case SX_EXPR_VARIABLE:
        return find_start(self, term->symbol);
    case SX_EXPR_CALL:
        return sx_sbml_at_start(self, is_delay(term) ? sx_sbml_lower(self, term)
                                                     : write_call_out(self, term));
    default:
        return apply_to_operands(self, rewrite_at_start, term, NULL);
    }
}

SxSbmlTerm *
sx_sbml_at_start(SxSbmlImporter *self, SxSbmlTerm *term)
{
    return apply(self, rewrite_at_start, term, NULL);
}

typedef struct {
    SxSbmlTerm *lag;
    gboolean stops;
} Shift;

static SxSbmlTerm *
go_back(SxSbmlImporter *self, SxSbmlTerm *lag)
{
    return sx_sbml_op(self, SX_OP_SUBTRACT, sx_sbml_time(self), lag);
}

/* The past of a name is constant in a document. In SBML, a formula of the time holds before the
 * start too. So a quantity with the time or a delay in it is written out. */
static SxSbmlTerm *
rewrite_earlier(SxSbmlImporter *self, SxSbmlTerm *term, gconstpointer data)
{
    const Shift *shift = data;
    SxSbmlSymbol *symbol = term->symbol;
    SxSbmlReads reads = symbol ? find_reads(self, symbol) : 0;
    gboolean is_timed = reads & (SX_SBML_READS_TIME | SX_SBML_READS_PAST);
    SxSbmlTerm *then = NULL;

    switch (term->expr.kind) {
    case SX_EXPR_TIME:
        then = go_back(self, shift->lag);
        return shift->stops ? sx_sbml_op(self, SX_OP_MAX, then, sx_sbml_number(self, 0)) : then;
    case SX_EXPR_VARIABLE:
        then = apply(self, rewrite_earlier, sx_sbml_operand(sx_sbml_operand(term, 0), 1), shift);
        then = go_back(self, sx_sbml_op(self, SX_OP_ADD, shift->lag, then));
        return sx_sbml_term(self, term->expr, symbol, &then);
    case SX_EXPR_QUANTITY:
        if (is_timed)
            return sx_sbml_earlier(self, symbol->formula, shift->lag, shift->stops);
        if (!(reads & SX_SBML_VARIES))
            return term;
        if (!shift->stops && symbol->has_initial_formula &&
            (sx_sbml_reads(self, symbol->initial) & SX_SBML_READS_TIME))
            sx_sbml_fail(self,
                         _("a past of “%s” that its initial assignment gives is not "
                           "supported"),
                         symbol->id);
        then = go_back(self, shift->lag);
        return sx_sbml_term(self, (SxExpr){SX_EXPR_VARIABLE, .n_operands = 1}, symbol, &then);
    default:
        if (reads & SX_SBML_VARIES)
            return sx_sbml_earlier(self, write_call_out(self, term), shift->lag, shift->stops);
        return apply_to_operands(self, rewrite_earlier, term, shift);
    }
}

SxSbmlTerm *
sx_sbml_earlier(SxSbmlImporter *self, SxSbmlTerm *term, SxSbmlTerm *lag, gboolean stops)
{
    term = sx_sbml_lower(self, term);
    return sx_sbml_is_number(lag, 0) ? term
                                     : apply(self, rewrite_earlier, term, &(Shift){lag, stops});
}

static SxSbmlTerm *
rewrite_lower(SxSbmlImporter *self, SxSbmlTerm *term, gconstpointer unused)
{
    if (is_delay(term))
        return sx_sbml_earlier(self, sx_sbml_operand(term, 0),
                               sx_sbml_lower(self, sx_sbml_operand(term, 1)), FALSE);
    if (term->expr.kind == SX_EXPR_CALL &&
        (term->expr.n_operands == 0 || (find_reads(self, term->symbol) & SX_SBML_READS_PAST)))
        return sx_sbml_lower(self, write_call_out(self, term));
    return apply_to_operands(self, rewrite_lower, term, NULL);
}

SxSbmlTerm *
sx_sbml_lower(SxSbmlImporter *self, SxSbmlTerm *term)
{
    return apply(self, rewrite_lower, term, NULL);
}
