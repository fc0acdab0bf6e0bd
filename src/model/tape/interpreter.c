#include "model/tape/interpreter.h"

#include "model/tape/machine-code.h"

#include <math.h>

/* Compiling takes about as long as this many instructions do on a block of lanes: for the memory,
 * and for each instruction. */
#define COST_OF_CODE 50000
#define COST_OF_AN_INSTRUCTION 100

/* How far each operand moves from one block of lanes to the next. One that is the same in all lanes
 * stays on its first block, which spares the cache. */
typedef struct {
    gsize a;
    gsize b;
    gsize c;
} Steps;

/* How the result of an inner operation meets the third operand. */
enum {
    PLUS_C,
    TIMES_C,
    LESS_C,
    FROM_C,
    OVER_C,
    UNDER_C,
    N_OUTERS
};

/* The codes of fused operations follow those of the plain ones. */
#define FUSED(inner, outer) (SX_N_OPS + ((inner)-SX_OP_ADD) * N_OUTERS + (outer))
#define CLAMPED_ROOT (FUSED(SX_OP_DIVIDE, UNDER_C) + 1)
#define MACHINE_CODE (CLAMPED_ROOT + 1)

/* An instruction with its operand addresses and its operation code worked out in advance. */
typedef struct {
    guint code;
    double *result;
    union {
        const double *operands[SX_OP_MAX_OPERANDS];
        const SxTapeCall *call;
        const SxCodeSection *section;
    };
    Steps steps;
} Order;

struct SxInterpreter {
    SxVectors vectors;
    guint n_busy; /* lanes, without the padding */
    guint n_orders;
    double *registers;
    gsize stride;
    const SxTape *tape;
    SxMachineCode *code;
    gint64 work_to_compile; /* that is still to be done before it pays; 0 once that is past */
    Order orders[];
};

#define COMPUTE(expression)                                                                        \
    _Pragma("GCC unroll 2") for (gsize done = 0; done < padded; done += block, result += block,    \
                                                                a += steps.a, b += steps.b,        \
                                                                c += steps.c)                      \
    {                                                                                              \
        _Pragma("omp simd") for (gsize i = 0; i < block; i++) result[i] = (expression);            \
    }                                                                                              \
    return TRUE

#define COMPUTE_FUSED(inner, expression)                                                           \
    case FUSED(inner, PLUS_C):                                                                     \
        COMPUTE((expression) + c[i]);                                                              \
    case FUSED(inner, TIMES_C):                                                                    \
        COMPUTE((expression)*c[i]);                                                                \
    case FUSED(inner, LESS_C):                                                                     \
        COMPUTE((expression)-c[i]);                                                                \
    case FUSED(inner, FROM_C):                                                                     \
        COMPUTE(c[i] - (expression));                                                              \
    case FUSED(inner, OVER_C):                                                                     \
        COMPUTE((expression) / c[i]);                                                              \
    case FUSED(inner, UNDER_C):                                                                    \
        COMPUTE(c[i] / (expression))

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

/* FALSE if the operation has no vector form. */
SX_KERNEL gboolean
run_vectorised(const Order *order, gsize padded, gsize block)
{
    Steps steps = order->steps;
    double *result = order->result;
    const double *a = order->operands[0], *b = order->operands[1], *c = order->operands[2];

    switch (order->code) {
        COMPUTE_FUSED(SX_OP_ADD, a[i] + b[i]);
        COMPUTE_FUSED(SX_OP_SUBTRACT, a[i] - b[i]);
        COMPUTE_FUSED(SX_OP_MULTIPLY, a[i] * b[i]);
        COMPUTE_FUSED(SX_OP_DIVIDE, a[i] / b[i]);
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
    case CLAMPED_ROOT: {
        /* With a literal 0 the compiler would use slower masked instructions. NaN passes through
         * without a test. */
        double zero = *a;

        COMPUTE(sqrt(MAX(zero, b[i])));
    }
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

static gboolean
is_uniform(const double *lanes, guint count)
{
    gint64 differs = 0;

#pragma omp simd reduction(| : differs)
    for (gsize i = 1; i < count; i++)
        differs |= (SxDoubleBits){.value = lanes[i]}.bits != (SxDoubleBits){.value = *lanes}.bits;
    return !differs;
}

static void
run_call(const SxInterpreter *self, const SxTapeCall *call, double *result)
{
    double arguments[SX_ROUTINE_MAX_ARGUMENTS];

    for (guint lane = 0; lane < self->n_busy; lane++) {
        gboolean repeats = lane > 0;

        for (guint i = 0; i < call->n_arguments; i++) {
            double argument = self->registers[call->arguments[i] * self->stride + lane];

            repeats = repeats && argument == arguments[i];
            arguments[i] = argument;
        }
        result[lane] = repeats ? result[lane - 1]
                               : call->routine->type->apply(call->routine, call->output, arguments);
    }
}

/* Lanes that step together have the same time, so a function of time is computed once. */
G_GNUC_NO_INLINE static void
run_one_by_one(const SxInterpreter *self, const Order *order)
{
    SxOp op = order->code;
    guint count = self->n_busy;
    double *result = order->result;
    const double *a = order->operands[0], *b = order->operands[1], *c = order->operands[2];

    if (op == SX_OP_CALL) {
        run_call(self, order->call, result);
        return;
    }
    if (count > 1 && sx_op_arity(op) == 1 && is_uniform(a, count)) {
        sx_lanes_fill(result, sx_op_apply(op, *a, *b, *c), count);
        return;
    }
    for (guint i = 0; i < count; i++)
        result[i] = sx_op_apply(op, a[i], b[i], c[i]);
}

/* A small count of lanes fits in a single block. */
SX_KERNEL void
run(const SxInterpreter *self, guint count)
{
    gboolean few = __builtin_constant_p(count);
    gsize padded = few ? count : sx_lanes_pad(count);

    for (const Order *order = self->orders, *end = order + self->n_orders; order < end; order++) {
        if (order->code == MACHINE_CODE)
            sx_machine_code_run(self->code, order->section, self->registers, self->n_busy);
        else if (!run_vectorised(order, padded, few ? padded : SX_LANE_BLOCK))
            run_one_by_one(self, order);
    }
}

SX_DEFINE_UNROLLED_KERNEL_VARIANTS(run, const SxInterpreter *);

static guint
encode(const SxInstruction *instruction)
{
    gboolean left = instruction->form == SX_FORM_INNER_LEFT;

    if (instruction->form == SX_FORM_PLAIN)
        return instruction->op;
    switch (instruction->op) {
    case SX_OP_SQRT:
        return CLAMPED_ROOT;
    case SX_OP_ADD:
        return FUSED(instruction->inner, PLUS_C);
    case SX_OP_MULTIPLY:
        return FUSED(instruction->inner, TIMES_C);
    case SX_OP_SUBTRACT:
        return FUSED(instruction->inner, left ? LESS_C : FROM_C);
    default:
        return FUSED(instruction->inner, left ? OVER_C : UNDER_C);
    }
}

static SxInterpreter *
bind_instructions(const GArray *instructions, double *registers, gsize stride)
{
    SxInterpreter *self = g_malloc0(sizeof *self + instructions->len * sizeof(Order));

    self->vectors = sx_vectors_choose();
    self->n_orders = instructions->len;
    self->registers = registers;
    self->stride = stride;
    for (guint k = 0; k < instructions->len; k++) {
        const SxInstruction *next = &g_array_index(instructions, SxInstruction, k);
        Order *order = &self->orders[k];

        order->code = encode(next);
        order->result = registers + next->result * stride;
        for (guint i = 0; i < SX_OP_MAX_OPERANDS; i++)
            order->operands[i] = registers + next->operands[i] * stride;
        if (next->call)
            order->call = next->call;
        order->steps = (Steps){SX_LANE_BLOCK * next->varying[0], SX_LANE_BLOCK * next->varying[1],
                               SX_LANE_BLOCK * next->varying[2]};
    }
    return self;
}

SxInterpreter *
sx_interpreter_new(const SxTape *tape, double *registers, gsize stride)
{
    SxInterpreter *self = bind_instructions(tape->body, registers, stride);

    self->tape = tape;
    self->work_to_compile = COST_OF_CODE + COST_OF_AN_INSTRUCTION * (gint64)self->n_orders;
    return self;
}

void
sx_interpreter_free(SxInterpreter *self)
{
    g_clear_pointer(&self->code, sx_machine_code_free);
    g_free(self);
}

/* Each section of code takes the place of its instructions. */
gboolean
sx_interpreter_compile(SxInterpreter *self)
{
    if (self->work_to_compile == 0)
        return self->code != NULL;
    self->work_to_compile = 0;
    self->code = sx_machine_code_new(self->tape, self->stride, self->vectors);
    if (!self->code)
        return FALSE;

    guint n_sections = 0, kept = 0;
    const SxCodeSection *section = sx_machine_code_get_sections(self->code, &n_sections);
    for (guint k = 0, done = 0; k < self->n_orders; kept++) {
        if (done < n_sections && section[done].first == k) {
            self->orders[kept] = (Order){MACHINE_CODE, .section = &section[done]};
            k += section[done++].count;
        } else {
            self->orders[kept] = self->orders[k++];
        }
    }
    self->n_orders = kept;
    return TRUE;
}

void
sx_interpreter_run(SxInterpreter *self, guint count)
{
    if (self->work_to_compile > 0) {
        gint64 work = (gint64)(self->n_orders * sx_lanes_pad(count) / SX_LANE_BLOCK);

        if (work < self->work_to_compile)
            self->work_to_compile -= work;
        else
            sx_interpreter_compile(self);
    }
    self->n_busy = count;
    if (self->n_orders == 1 && self->code)
        sx_machine_code_run(self->code, self->orders->section, self->registers, count);
    else
        run_for[self->vectors](self, count);
}

void
sx_interpreter_run_prologue(const SxTape *tape, double *registers, gsize stride, guint count)
{
    g_autoptr(SxInterpreter) self = bind_instructions(tape->prologue, registers, stride);

    sx_interpreter_run(self, count);
}
