/* An angle is found from the form of the equations: a turn is carried through each formula, and
 * must vanish in a sine, a cosine, a tangent or a mod. That misses identities, such as the period
 * of sin(x/2)², and turns that depend on a parameter. An angle that is stated is instead tested at
 * a few states. */
#include "model/angles.h"

#include "model/evaluate.h"

#define MAX_EXAMINED 24 /* variables; each costs a walk over all the equations */
#define WHOLE 1e-9
#define SEAM 1e-9       /* of a turn */
#define SAME_VALUE 1e-6 /* relative */
#define N_PROBES 2

/* What a formula gains when one variable gains a turn. */
typedef struct {
    const SxModel *model;
    guint variable;
    double turn;
    double *gains;  /* of the quantities; infinite until known */
    double longest; /* the longest turn that any sine or mod has asked for; 0 if none has */
} Shift;

double
sx_model_wrap(const SxModel *self, guint coordinate, double value)
{
    double turn = sx_model_turn(self, coordinate);

    if (turn == 0)
        return value;

    SxRange range = self->variables[coordinate].range;
    if (fabs(sx_angle_difference(value - range.lo, turn)) < SEAM * turn)
        return fabs(range.lo) < fabs(range.hi) ? range.lo : range.hi;
    return value - turn * floor((value - range.lo) / turn);
}

void
sx_model_wrap_state(const SxModel *self, double *state)
{
    for (guint i = 0; i < self->n_variables; i++)
        state[i] = sx_model_wrap(self, i, state[i]);
}

/* NaN unless it is made of numbers alone. */
static double
read_number(const SxExpr *expr)
{
    double operands[SX_OP_MAX_OPERANDS] = {0};

    if (expr->kind == SX_EXPR_NUMBER || expr->kind == SX_EXPR_CONSTANT)
        return expr->number;
    if (expr->kind != SX_EXPR_OP)
        return NAN;
    for (guint k = 0; k < expr->n_operands; k++) {
        operands[k] = read_number(expr->operands[k]);
        if (isnan(operands[k]))
            return NAN;
    }
    return sx_op_apply(expr->op, operands[0], operands[1], operands[2]);
}

static double
absorb(Shift *self, double gain, double period)
{
    if (gain == 0)
        return 0;
    self->longest = fmax(self->longest, fabs(self->turn * period / gain));
    return fabs(gain / period - rint(gain / period)) < WHOLE ? 0 : NAN;
}

static double
combine_gains(Shift *self, const SxExpr *expr, const double *gains)
{
    if (gains[0] == 0 && gains[1] == 0 && gains[2] == 0)
        return 0;
    switch (expr->op) {
    case SX_OP_ADD:
        return gains[0] + gains[1];
    case SX_OP_SUBTRACT:
        return gains[0] - gains[1];
    case SX_OP_NEGATE:
        return -gains[0];
    case SX_OP_MULTIPLY:
        return gains[1] == 0 ? gains[0] * read_number(expr->operands[1])
                             : gains[1] * read_number(expr->operands[0]);
    case SX_OP_DIVIDE:
        return gains[0] / read_number(expr->operands[1]);
    case SX_OP_SIN:
    case SX_OP_COS:
        return absorb(self, gains[0], 2 * G_PI);
    case SX_OP_TAN:
        return absorb(self, gains[0], G_PI);
    case SX_OP_MOD:
        return gains[1] == 0 ? absorb(self, gains[0], read_number(expr->operands[1])) : NAN;
    default:
        return NAN;
    }
}

/* NaN if the gain is no fixed number. @arguments has those of a function's arguments. */
static double
find_gain(Shift *self, const SxExpr *expr, const double *arguments)
{
    if (expr->kind == SX_EXPR_VARIABLE)
        return expr->index == self->variable ? self->turn : 0;
    if (expr->kind == SX_EXPR_ARGUMENT)
        return arguments ? arguments[expr->index] : NAN;
    if (expr->kind == SX_EXPR_QUANTITY) {
        const SxDefinition *quantity = &self->model->quantities[expr->index];

        if (isinf(self->gains[expr->index]))
            self->gains[expr->index] =
                quantity->constraint ? NAN : find_gain(self, quantity->body, NULL);
        return self->gains[expr->index];
    }
    if (expr->n_operands == 0)
        return 0;

    g_autofree double *gains = g_new0(double, MAX(expr->n_operands, SX_OP_MAX_OPERANDS));
    for (guint k = 0; k < expr->n_operands; k++)
        gains[k] = find_gain(self, expr->operands[k], arguments);
    if (expr->kind == SX_EXPR_OP)
        return combine_gains(self, expr, gains);
    if (expr->kind == SX_EXPR_CALL && !self->model->functions[expr->index].table)
        return find_gain(self, self->model->functions[expr->index].body, gains);
    return gains[0] == 0 && gains[1] == 0 ? 0 : NAN;
}

static const SxExpr *
get_equation(const SxModel *model, guint variable)
{
    return model->is_map ? model->variables[variable].next : model->variables[variable].rate;
}

/* Whether the equations feel the variable, but not a @turn of it. */
static gboolean
repeats_after(Shift *self, double turn)
{
    const SxModel *model = self->model;
    g_autofree double *gains = g_new(double, model->n_quantities + 1);
    gboolean repeats = TRUE;

    *self = (Shift){model, self->variable, turn, gains};
    for (guint k = 0; k < model->n_quantities; k++)
        gains[k] = INFINITY;
    for (guint i = 0; i < model->n_variables; i++)
        repeats &= find_gain(self, get_equation(model, i), NULL) == 0;
    self->gains = NULL;
    return repeats && self->longest > 0;
}

/* A map must wrap the variable itself, since wrapping would change its orbits. */
static gboolean
find_range(const SxModel *model, guint index, SxRange *range)
{
    const SxVariable *variable = &model->variables[index];
    const SxExpr *next = variable->next;
    Shift shift = {model, index};

    if (!model->is_map) {
        gboolean found =
            !variable->has_range && (repeats_after(&shift, 2 * G_PI) ||
                                     (shift.longest > 0 && repeats_after(&shift, shift.longest)));

        *range = (SxRange){-shift.turn / 2, shift.turn / 2};
        return found && isnormal(shift.turn);
    }
    if (next->kind != SX_EXPR_OP || next->op != SX_OP_MOD)
        return FALSE;
    *range = (SxRange){0, read_number(next->operands[1])};
    return range->hi > 0 && isnormal(range->hi) &&
           (!variable->has_range || sx_range_equal(variable->range, *range)) &&
           repeats_after(&shift, range->hi);
}

void
sx_model_find_angles(SxModel *self)
{
    SxRange ranges[MAX_EXAMINED];
    gboolean found[MAX_EXAMINED], all = TRUE;

    if (self->n_variables > MAX_EXAMINED || self->n_delayed > 0 || self->n_resets > 0 ||
        sx_model_is_noisy(self))
        return;
    for (guint i = 0; i < self->n_variables; i++) {
        const SxVariable *variable = &self->variables[i];

        found[i] = !variable->is_angle && !variable->threshold && find_range(self, i, &ranges[i]);
        all &= found[i] || variable->is_angle;
    }
    for (guint i = 0; i < self->n_variables; i++) {
        SxVariable *variable = &self->variables[i];

        /* One that runs at a fixed rate is a clock, and may be meant as a time axis. */
        if (found[i] && (all || sx_expr_reads(variable->rate, self, SX_EXPR_VARIABLE))) {
            variable->is_angle = variable->has_range = TRUE;
            variable->range = ranges[i];
        }
    }
}

/* The first equation that differs between two states, or -1. */
static int
find_change(const SxModel *self, const double *state, const double *turned)
{
    for (guint i = 0; i < self->n_variables; i++) {
        double a = sx_expr_evaluate_at(get_equation(self, i), self, 1, state);
        double b = sx_expr_evaluate_at(get_equation(self, i), self, 1, turned);
        double turn = self->is_map ? sx_model_turn(self, i) : 0;

        if (fabs(sx_angle_difference(a - b, turn)) >
            SAME_VALUE * (fabs(a) + fabs(b) + turn) + WHOLE)
            return (int)i;
    }
    return -1;
}

/* All angles are turned at once, by different counts; one by one only to name the culprit. */
gboolean
sx_model_breaks_angle(const SxModel *self, guint *angle, guint *equation)
{
    guint n = self->n_variables;
    g_autofree double *state = g_new0(double, 2 * (gsize)n);
    double *turned = state + n;

    for (guint probe = 1; probe <= N_PROBES; probe++) {
        for (guint i = 0; i < n; i++) {
            const SxVariable *variable = &self->variables[i];
            SxRange range = variable->has_range ? variable->range : (SxRange){0, 1};

            state[i] = range.lo + (range.hi - range.lo) * fmod(probe * G_SQRT2 + i * G_LN2, 1);
            turned[i] = state[i] + (1 + (i + probe) % 2) * sx_model_turn(self, i);
        }
        if (find_change(self, state, turned) < 0)
            continue;
        for (*angle = 0; *angle < n; ++*angle) {
            for (guint i = 0; i < n; i++)
                turned[i] = state[i] + (i == *angle ? sx_model_turn(self, i) : 0);

            int changed = self->variables[*angle].is_angle ? find_change(self, state, turned) : -1;
            *equation = (guint)changed;
            if (changed >= 0)
                return TRUE;
        }
    }
    return FALSE;
}
