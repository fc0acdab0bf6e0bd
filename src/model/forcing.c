/* Each expression is read as slope · t plus something that repeats. A sine, a remainder or a
 * periodic table turns a slope into a period, and all of those must have a small common multiple.
 * It misses a period that only cancellation makes, and may give a multiple of the least one. */
#include "model/forcing.h"

#include "model/evaluate.h"

#include <math.h>

#define MOST_TURNS 60 /* of the longer of two periods, in their common one */
#define ROUNDING 1e-11

typedef struct {
    double slope;  /* NaN if it is not of that form */
    double period; /* of the rest; 0 if that does not read the time */
    double value;  /* NaN unless only numbers and parameters decide it */
    gboolean wave; /* it changes its sign after half the period, as a sine does */
} Form;

typedef struct {
    const SxModel *model;
    Form *quantities;
    gboolean *known;
} Walk;

static const Form unknown = {.value = NAN};

static Form read_form(const Walk *self, const SxExpr *expr, const Form *arguments);

/* NaN if there is none. */
static double
find_common_period(double a, double b)
{
    if (a == 0 || b == 0 || isnan(a + b))
        return a + b;
    for (guint turns = 1; turns <= MOST_TURNS; turns++) {
        double ratio = turns * fmax(a, b) / fmin(a, b);

        if (fabs(ratio - round(ratio)) < ROUNDING * ratio)
            return turns * fmax(a, b);
    }
    return NAN;
}

/* Any function of both. */
static Form
combine(Form a, Form b)
{
    return (Form){a.slope == 0 && b.slope == 0 ? 0 : NAN, find_common_period(a.period, b.period),
                  NAN};
}

/* A function that repeats when its argument grows by @length. */
static Form
wrap(Form argument, double length, gboolean wave)
{
    double own = argument.slope == 0 ? 0 : fabs(length / argument.slope);

    return (Form){0, find_common_period(own, argument.period), NAN, wave && argument.period == 0};
}

static Form
scale(Form form, double factor)
{
    return (Form){form.slope == 0 ? 0 : form.slope * factor, form.period, NAN, form.wave};
}

static Form
add(Form a, Form b, double sign)
{
    double slope = a.slope + sign * b.slope;

    return (Form){fabs(slope) < ROUNDING * fabs(a.slope) ? 0 : slope,
                  find_common_period(a.period, b.period), NAN};
}

static Form
apply(SxOp op, Form a, Form b, Form c)
{
    Form any = combine(combine(a, b), c);

    switch (op) {
    case SX_OP_ADD:
    case SX_OP_SUBTRACT:
        return add(a, b, op == SX_OP_ADD ? 1 : -1);
    case SX_OP_NEGATE:
        return scale(a, -1);
    case SX_OP_MULTIPLY:
        return !isnan(a.value) ? scale(b, a.value) : !isnan(b.value) ? scale(a, b.value) : any;
    case SX_OP_DIVIDE:
        return !isnan(b.value) ? scale(a, 1 / b.value) : any;
    case SX_OP_SIN:
    case SX_OP_COS:
        return wrap(a, 2 * G_PI, TRUE);
    case SX_OP_TAN:
        return wrap(a, G_PI, FALSE);
    case SX_OP_MOD:
        return !isnan(b.value) ? wrap(a, b.value, FALSE) : any;
    case SX_OP_FLOOR:
    case SX_OP_CEIL:
        return (Form){a.slope, wrap(a, 1, FALSE).period, NAN};
    case SX_OP_ABS:
    case SX_OP_POWER:
        any.period /= a.wave && (op == SX_OP_ABS || fmod(b.value, 2) == 0) ? 2 : 1;
        return any;
    default:
        return any;
    }
}

static Form
read_quantity(const Walk *self, guint index)
{
    const SxDefinition *quantity = &self->model->quantities[index];
    const SxConstraint *constraint = quantity->constraint;

    if (self->known[index])
        return self->quantities[index];
    self->known[index] = TRUE;
    self->quantities[index] = unknown;

    Form form = constraint ? unknown : read_form(self, quantity->body, NULL);
    for (guint k = 0; constraint && k < 2 * constraint->count; k++)
        form = combine(form, read_form(self, constraint->sides[k], NULL));
    return self->quantities[index] = form;
}

static Form
read_call(const Walk *self, const SxDefinition *function, const Form *operands)
{
    if (!function->table)
        return read_form(self, function->body, operands);
    return function->table->period > 0 ? wrap(*operands, function->table->period, FALSE)
                                       : combine(*operands, unknown);
}

static Form
read_form(const Walk *self, const SxExpr *expr, const Form *arguments)
{
    switch (expr->kind) {
    case SX_EXPR_NUMBER:
    case SX_EXPR_CONSTANT:
        return (Form){.value = expr->number};
    case SX_EXPR_PARAMETER:
        return (Form){.value = self->model->parameters[expr->index].value};
    case SX_EXPR_TIME:
        return (Form){1, 0, NAN};
    case SX_EXPR_QUANTITY:
        return read_quantity(self, expr->index);
    case SX_EXPR_ARGUMENT:
        g_assert(arguments);
        return arguments[expr->index];
    case SX_EXPR_VARIABLE:
    case SX_EXPR_STATE:
        return unknown;
    default:
        break;
    }

    g_autofree Form *operands = g_new0(Form, MAX(expr->n_operands, SX_OP_MAX_OPERANDS));
    for (guint i = 0; i < expr->n_operands; i++)
        operands[i] = read_form(self, expr->operands[i], arguments);
    if (expr->kind == SX_EXPR_CALL)
        return read_call(self, &self->model->functions[expr->index], operands);
    if (expr->kind != SX_EXPR_OP)
        return combine(operands[0], operands[1]);
    if (isnan(operands[0].value + operands[1].value + operands[2].value))
        return apply(expr->op, operands[0], operands[1], operands[2]);
    return (Form){
        .value = sx_op_apply(expr->op, operands[0].value, operands[1].value, operands[2].value)};
}

static void
include(const Walk *self, const SxExpr *expr, Form *whole)
{
    if (expr)
        *whole = combine(*whole, read_form(self, expr, NULL));
}

double
sx_forcing_find_period(const SxModel *model)
{
    if (model->period_formula)
        return sx_expr_evaluate(model->period_formula, model, NULL);

    g_autofree Form *quantities = g_new(Form, model->n_quantities + 1);
    g_autofree gboolean *known = g_new0(gboolean, model->n_quantities + 1);
    Walk self = {model, quantities, known};
    Form whole = unknown;

    for (guint i = 0; i < model->n_variables; i++) {
        include(&self, model->variables[i].rate, &whole);
        include(&self, model->variables[i].threshold, &whole);
        include(&self, model->variables[i].delay, &whole);
    }
    for (const SxReset *reset = model->resets; reset != model->resets + model->n_resets; reset++) {
        include(&self, reset->condition, &whole);
        for (guint i = 0; i < reset->n_assignments; i++)
            include(&self, reset->assignments[i].value, &whole);
    }
    for (guint k = 0; k < model->n_jumps; k++)
        include(&self, model->jumps[k].rate, &whole);
    if (model->is_map && whole.period > 0)
        whole.period = round(find_common_period(whole.period, 1));
    return whole.slope == 0 && isnormal(whole.period) ? whole.period : 0;
}
