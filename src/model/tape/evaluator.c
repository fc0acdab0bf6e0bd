#include "model/tape/evaluator.h"

#include "model/system-private.h"
#include "model/tape/interpreter.h"

#include <math.h>

struct SxEvaluator {
    SxSystem *system;
    const SxTape *tape;
    SxInterpreter *body;
    double *registers;
    gsize stride;               /* from one register to the next */
    double *inputs[SX_NODE_OP]; /* the first of each kind */
    guint lanes;
    gboolean reads_logs;
};

static double *
get_register(const SxEvaluator *self, guint index)
{
    return self->registers + index * self->stride;
}

static double *
get_input(const SxEvaluator *self, SxNodeKind kind, guint index)
{
    return self->inputs[kind] + index * self->stride;
}

static void
load_constants(SxEvaluator *self)
{
    const SxModel *model = sx_system_get_model(self->system);

    for (guint i = 0; i < self->tape->constants->len; i++) {
        SxLoad load = g_array_index(self->tape->constants, SxLoad, i);
        sx_lanes_fill(get_register(self, load.target), load.value, self->lanes);
    }
    for (guint i = 0; i < model->n_parameters; i++)
        sx_lanes_fill(get_input(self, SX_NODE_PARAMETER, i), model->parameters[i].value,
                      self->lanes);
    sx_interpreter_run_prologue(self->tape, self->registers, self->stride, self->lanes);
}

SxEvaluator *
sx_evaluator_new(SxSystem *system, SxFormula formula, guint lanes)
{
    g_return_val_if_fail(lanes <= SX_LANES, NULL);

    SxEvaluator *self = g_new(SxEvaluator, 1);
    const SxTape *tape = sx_system_get_tape(system, formula);
    gsize stride = sx_lanes_pad(MAX(lanes, 1));

    *self = (SxEvaluator){
        .system = sx_system_ref(system),
        .tape = tape,
        .registers = sx_lanes_new(tape->n_registers, stride),
        .stride = stride,
        .lanes = MAX(lanes, 1),
        .reads_logs = formula == SX_FORMULA_QUANTITIES,
    };
    self->body = sx_interpreter_new(tape, self->registers, stride);
    for (SxNodeKind kind = 0; kind < SX_NODE_OP; kind++)
        self->inputs[kind] = get_register(self, sx_tape_input_register(tape, kind, 0));
    load_constants(self);
    return self;
}

void
sx_evaluator_free(SxEvaluator *self)
{
    sx_interpreter_free(self->body);
    g_aligned_free(self->registers);
    sx_system_unref(self->system);
    g_free(self);
}

double *
sx_evaluator_time(SxEvaluator *self)
{
    return get_input(self, SX_NODE_TIME, 0);
}

gboolean
sx_evaluator_reads_time(const SxEvaluator *self)
{
    return (self->tape->reads & SX_READS(SX_NODE_TIME)) != 0;
}

double *
sx_evaluator_variable(SxEvaluator *self, guint variable)
{
    return get_input(self, SX_NODE_VARIABLE, variable);
}

double *
sx_evaluator_log(SxEvaluator *self, guint variable)
{
    return get_input(self, SX_NODE_LOG, variable);
}

double *
sx_evaluator_mode(SxEvaluator *self, guint index)
{
    return get_input(self, SX_NODE_MODE, index);
}

double *
sx_evaluator_step(SxEvaluator *self)
{
    return get_input(self, SX_NODE_STEP, 0);
}

double *
sx_evaluator_increment(SxEvaluator *self, guint source)
{
    return get_input(self, SX_NODE_STEP, 1 + source);
}

void
sx_evaluator_run(SxEvaluator *self, guint count)
{
    g_return_if_fail(count <= self->lanes);

    sx_interpreter_run(self->body, count);
}

gboolean
sx_evaluator_compile(SxEvaluator *self)
{
    return sx_interpreter_compile(self->body);
}

guint
sx_evaluator_n_outputs(const SxEvaluator *self)
{
    return self->tape->outputs->len;
}

const double *
sx_evaluator_output(const SxEvaluator *self, guint output)
{
    return get_register(self, g_array_index(self->tape->outputs, guint, output));
}

void
sx_evaluator_at(SxEvaluator *self, double time, const double *state, double *outputs)
{
    *sx_evaluator_time(self) = time;
    for (guint i = 0; i < self->tape->inputs.count[SX_NODE_VARIABLE]; i++) {
        *sx_evaluator_variable(self, i) = state[i];
        if (self->reads_logs)
            *sx_evaluator_log(self, i) = log(state[i]);
    }
    sx_evaluator_run(self, 1);
    for (guint i = 0; i < sx_evaluator_n_outputs(self); i++)
        outputs[i] = *sx_evaluator_output(self, i);
}
