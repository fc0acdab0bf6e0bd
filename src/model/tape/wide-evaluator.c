#include "model/tape/wide-evaluator.h"

#include "model/system-private.h"

#include <math.h>

#define TINY_LOG (-600.0)
#define LIFTED_LOG (-200.0)

struct SxWideEvaluator {
    SxSystem *system;
    const SxTape *tape;
    SxWide registers[];
};

static SxWide *
get_inputs(SxWideEvaluator *self, SxNodeKind kind)
{
    return self->registers + sx_tape_input_register(self->tape, kind, 0);
}

/* With the arguments whose logarithm is below TINY_LOG multiplied by exp(@lift). */
static double
apply_lifted(const SxWide *registers, const SxTapeCall *call, double lift)
{
    double arguments[SX_ROUTINE_MAX_ARGUMENTS];

    for (guint i = 0; i < call->n_arguments; i++) {
        SxWide argument = registers[call->arguments[i]];

        if (lift != 0 && sx_wide_log(argument) < TINY_LOG)
            argument = sx_wide_multiply(argument, sx_wide_exp(lift));
        arguments[i] = sx_wide_value(argument);
    }
    return call->routine->type->apply(call->routine, call->output, arguments);
}

/* A routine works in doubles. Near 0 it goes as a power of its tiny arguments, so that power is
 * measured at two larger sizes, and the value is carried down from there. */
static SxWide
run_call(const SxWide *registers, const SxTapeCall *call)
{
    double largest = -INFINITY;

    for (guint i = 0; i < call->n_arguments; i++) {
        double log = sx_wide_log(registers[call->arguments[i]]);

        largest = log < TINY_LOG ? fmax(largest, log) : largest;
    }
    if (isinf(largest))
        return sx_wide(apply_lifted(registers, call, 0));

    double lift = LIFTED_LOG - largest, value = apply_lifted(registers, call, lift);
    double power = log(apply_lifted(registers, call, lift + 1) / value);
    if (!isfinite(power))
        return sx_wide(apply_lifted(registers, call, 0));

    /* The depth would magnify the rounding in a power that is a simple fraction. */
    if (fabs(12 * power - round(12 * power)) < 1e-6)
        power = round(12 * power) / 12;
    return sx_wide_multiply(sx_wide(value), sx_wide_exp(-power * lift));
}

static void
run(SxWide *registers, const GArray *instructions)
{
    for (guint k = 0; k < instructions->len; k++) {
        const SxInstruction *next = &g_array_index(instructions, SxInstruction, k);
        SxWide a = registers[next->operands[0]], b = registers[next->operands[1]];
        SxWide c = registers[next->operands[2]];

        if (next->form != SX_FORM_PLAIN) {
            SxWide inner = sx_wide_apply(next->inner, a, b, c);

            a = next->form == SX_FORM_INNER_LEFT ? inner : c;
            b = next->form == SX_FORM_INNER_LEFT ? c : inner;
        }
        registers[next->result] =
            next->call ? run_call(registers, next->call) : sx_wide_apply(next->op, a, b, c);
    }
}

SxWideEvaluator *
sx_wide_evaluator_new(SxSystem *system, SxFormula formula)
{
    const SxTape *tape = sx_system_get_tape(system, formula);
    SxWideEvaluator *self = g_malloc0(sizeof *self + tape->n_registers * sizeof(SxWide));

    self->system = sx_system_ref(system);
    self->tape = tape;
    for (guint i = 0; i < tape->constants->len; i++) {
        SxLoad load = g_array_index(tape->constants, SxLoad, i);
        self->registers[load.target] = sx_wide(load.value);
    }
    for (guint i = 0; i < system->model->n_parameters; i++)
        get_inputs(self, SX_NODE_PARAMETER)[i] = sx_wide(system->model->parameters[i].value);
    run(self->registers, tape->prologue);
    return self;
}

void
sx_wide_evaluator_free(SxWideEvaluator *self)
{
    sx_system_unref(self->system);
    g_free(self);
}

SxWide *
sx_wide_evaluator_variables(SxWideEvaluator *self)
{
    return get_inputs(self, SX_NODE_VARIABLE);
}

SxWide *
sx_wide_evaluator_increments(SxWideEvaluator *self)
{
    return get_inputs(self, SX_NODE_STEP) + 1;
}

SxWide *
sx_wide_evaluator_modes(SxWideEvaluator *self)
{
    return get_inputs(self, SX_NODE_MODE);
}

void
sx_wide_evaluator_run(SxWideEvaluator *self, double time)
{
    *get_inputs(self, SX_NODE_TIME) = sx_wide(time);
    run(self->registers, self->tape->body);
}

SxWide
sx_wide_evaluator_output(const SxWideEvaluator *self, guint output)
{
    return self->registers[g_array_index(self->tape->outputs, guint, output)];
}
