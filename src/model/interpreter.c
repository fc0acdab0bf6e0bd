#include "model/interpreter.h"

#include <math.h>

/* How far each operand moves from one block of lanes to the next. One that is the same in all lanes
 * stays on its first block, which spares the cache. */
typedef struct {
    gsize a;
    gsize b;
    gsize c;
} Steps;

#define COMPUTE(expression)                                                                        \
    for (const double *end = result + sx_lanes_pad(count); result < end;                           \
         result += SX_LANE_BLOCK, a += steps.a, b += steps.b, c += steps.c) {                      \
        _Pragma("omp simd simdlen(8)") for (gsize i = 0; i < SX_LANE_BLOCK; i++) result[i] =       \
            (expression);                                                                          \
    }                                                                                              \
    return TRUE

/* As in sx_op_apply(), NaN passes through. */
#define UNLESS_NAN(expression) (isunordered(a[i], b[i]) ? NAN : (expression))

SX_KERNEL double
truth(double a)
{
    return isnan(a) ? a : a != 0 ? 1. : 0.;
}

SX_KERNEL double
choose(double condition, double then, double otherwise)
{
    return isnan(condition) ? NAN : condition != 0 ? then : otherwise;
}

SX_KERNEL double
logarithm(double a)
{
    double scale = a < 1 ? 0x1p60 : 0x1p-60;
    double extreme = (a < 0x1p-1000) | (a > 0x1p1000) ? 1 : 0;
    double ln = sx_lane_log(extreme != 0 ? a * scale : a) + extreme * copysign(60 * G_LN2, a - 1);

    ln = a < INFINITY ? ln : a;
    return a <= 0 ? (a < 0 ? NAN : -INFINITY) : ln;
}

/* FALSE if @op has no vector form. */
SX_KERNEL gboolean
run_vectorised(SxOp op, double *result, const double *a, const double *b, const double *c,
               Steps steps, guint count)
{
    switch (op) {
    case SX_OP_ADD:
        COMPUTE(a[i] + b[i]);
    case SX_OP_SUBTRACT:
        COMPUTE(a[i] - b[i]);
    case SX_OP_MULTIPLY:
        COMPUTE(a[i] * b[i]);
    case SX_OP_DIVIDE:
        COMPUTE(a[i] / b[i]);
    case SX_OP_NEGATE:
        COMPUTE(-a[i]);
    case SX_OP_ABS:
        COMPUTE(fabs(a[i]));
    case SX_OP_SQRT:
        COMPUTE(sqrt(a[i]));
    case SX_OP_EXP:
        COMPUTE(sx_lane_exp(a[i]));
    case SX_OP_LN:
        COMPUTE(logarithm(a[i]));
    case SX_OP_SIGN:
        COMPUTE(copysign(truth(a[i]), a[i]));
    case SX_OP_NOT:
        COMPUTE(1 - truth(a[i]));
    case SX_OP_EQUAL:
        COMPUTE(UNLESS_NAN(a[i] == b[i] ? 1. : 0.));
    case SX_OP_LESS:
        COMPUTE(UNLESS_NAN(a[i] < b[i] ? 1. : 0.));
    case SX_OP_LESS_EQUAL:
        COMPUTE(UNLESS_NAN(a[i] <= b[i] ? 1. : 0.));
    case SX_OP_GREATER:
        COMPUTE(UNLESS_NAN(a[i] > b[i] ? 1. : 0.));
    case SX_OP_GREATER_EQUAL:
        COMPUTE(UNLESS_NAN(a[i] >= b[i] ? 1. : 0.));
    case SX_OP_MIN:
        COMPUTE(UNLESS_NAN(MIN(a[i], b[i])));
    case SX_OP_MAX:
        COMPUTE(UNLESS_NAN(MAX(a[i], b[i])));
    case SX_OP_IF:
        COMPUTE(choose(a[i], b[i], c[i]));
    default:
        return FALSE;
    }
}

SX_KERNEL double
reckon(SxOp op, double a, double b)
{
    return op == SX_OP_ADD        ? a + b
           : op == SX_OP_SUBTRACT ? a - b
           : op == SX_OP_MULTIPLY ? a * b
                                  : a / b;
}

SX_KERNEL gboolean
run_fused_with(SxOp inner, const SxInstruction *outer, double *result, const double *a,
               const double *b, const double *c, Steps steps, guint count)
{
    gboolean left = outer->form == SX_FORM_INNER_LEFT;

    if (outer->op == SX_OP_ADD) {
        COMPUTE(reckon(inner, a[i], b[i]) + c[i]);
    }
    if (outer->op == SX_OP_MULTIPLY) {
        COMPUTE(reckon(inner, a[i], b[i]) * c[i]);
    }
    if (outer->op == SX_OP_SUBTRACT && left) {
        COMPUTE(reckon(inner, a[i], b[i]) - c[i]);
    }
    if (outer->op == SX_OP_SUBTRACT) {
        COMPUTE(c[i] - reckon(inner, a[i], b[i]));
    }
    if (left) {
        COMPUTE(reckon(inner, a[i], b[i]) / c[i]);
    }
    COMPUTE(c[i] / reckon(inner, a[i], b[i]));
}

/* Each case passes a constant, so that the choice is made outside the loops. */
SX_KERNEL gboolean
run_fused(const SxInstruction *outer, double *result, const double *a, const double *b,
          const double *c, Steps steps, guint count)
{
    switch (outer->inner) {
    case SX_OP_ADD:
        return run_fused_with(SX_OP_ADD, outer, result, a, b, c, steps, count);
    case SX_OP_SUBTRACT:
        return run_fused_with(SX_OP_SUBTRACT, outer, result, a, b, c, steps, count);
    case SX_OP_MULTIPLY:
        return run_fused_with(SX_OP_MULTIPLY, outer, result, a, b, c, steps, count);
    default:
        return run_fused_with(SX_OP_DIVIDE, outer, result, a, b, c, steps, count);
    }
}

SX_KERNEL gboolean
is_uniform(const double *lanes, guint count)
{
    gint64 differs = 0;

#pragma omp simd reduction(| : differs)
    for (gsize i = 1; i < count; i++)
        differs |= (SxDoubleBits){.value = lanes[i]}.bits != (SxDoubleBits){.value = *lanes}.bits;
    return !differs;
}

/* Lanes that step together share their time, and so all that follows from it. */
SX_KERNEL void
run_one_by_one(SxOp op, double *result, const double *a, const double *b, const double *c,
               guint count)
{
    if (count > 1 && sx_op_arity(op) == 1 && is_uniform(a, count)) {
        sx_lanes_fill(result, sx_op_apply(op, *a, *b, *c), count);
        return;
    }
    for (guint i = 0; i < count; i++)
        result[i] = sx_op_apply(op, a[i], b[i], c[i]);
}

SX_KERNEL void
run(const SxInterpreter *self, guint count)
{
    const SxInstruction *instructions = (const SxInstruction *)self->instructions->data;
    guint length = self->instructions->len;
    double *registers = self->registers;
    gsize stride = self->stride;

    for (guint k = 0; k < length; k++) {
        const SxInstruction *next = &instructions[k];
        double *result = registers + next->result * stride;
        const double *a = registers + next->operands[0] * stride;
        const double *b = registers + next->operands[1] * stride;
        const double *c = registers + next->operands[2] * stride;
        Steps steps = {SX_LANE_BLOCK * next->varying[0], SX_LANE_BLOCK * next->varying[1],
                       SX_LANE_BLOCK * next->varying[2]};

        if (next->form != SX_FORM_PLAIN)
            run_fused(next, result, a, b, c, steps, count);
        else if (!run_vectorised(next->op, result, a, b, c, steps, count))
            run_one_by_one(next->op, result, a, b, c, count);
    }
}

SX_DEFINE_KERNEL_VARIANTS(run, const SxInterpreter *);

void
sx_interpreter_run(const SxInterpreter *self, guint count)
{
    run_for[self->vectors](self, count);
}
