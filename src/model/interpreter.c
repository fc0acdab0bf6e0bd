#include "model/interpreter.h"

#include <math.h>

#define COMPUTE(expression)                                                                        \
    SX_EACH_LANE (i, count)                                                                        \
        result[i] = (expression);                                                                  \
    return TRUE

/* As in sx_op_apply(), NaN passes through. */
#define UNLESS_NAN(expression) (isunordered(a[i], b[i]) ? NAN : (expression))

/* FALSE if @op has no vector form. */
SX_KERNEL gboolean
run_vectorised(SxOp op, double *result, const double *a, const double *b, const double *c,
               guint count)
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
        SX_EACH_LANE (i, count) {
            double then = b[i];
            double otherwise = c[i];
            result[i] = isnan(a[i]) ? NAN : a[i] != 0 ? then : otherwise;
        }
        return TRUE;
    default:
        return FALSE;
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

        if (!run_vectorised(next->op, result, a, b, c, count))
            run_one_by_one(next->op, result, a, b, c, count);
    }
}

SX_DEFINE_KERNEL_VARIANTS(run, const SxInterpreter *);

void
sx_interpreter_run(const SxInterpreter *self, guint count)
{
    run_for[self->vectors](self, count);
}
