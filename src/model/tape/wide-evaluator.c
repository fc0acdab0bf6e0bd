#include "model/tape/wide-evaluator.h"

#include "model/system-private.h"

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

static SxWide
run_call(const SxWide *registers, const SxTapeCall *call)
{
    double arguments[SX_ROUTINE_MAX_ARGUMENTS];

    for (guint i = 0; i < call->n_arguments; i++)
        arguments[i] = sx_wide_value(registers[call->arguments[i]]);
    return sx_wide(call->routine->type->apply(call->routine, call->output, arguments));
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
