#include "model/tape.h"

typedef struct {
    SxTape *tape;
    guint *registers; /* by id */
    guint *readers;   /* by id: how many have yet to read it */
    GArray *idle;     /* registers to use again, which keeps a tape within the first-level cache */
} Allocator;

guint
sx_tape_input_register(const SxTape *self, SxNodeKind kind, guint index)
{
    for (guint before = 0; before < kind; before++)
        index += self->inputs.count[before];
    return index;
}

static guint
take_register(Allocator *self, gboolean lasting)
{
    if (lasting || self->idle->len == 0)
        return self->tape->n_registers++;

    guint last = g_array_index(self->idle, guint, self->idle->len - 1);
    g_array_set_size(self->idle, self->idle->len - 1);
    return last;
}

static guint
emit(Allocator *self, const SxNode *node)
{
    SxInstruction instruction = {.op = node->op};

    for (guint i = 0; i < SX_OP_MAX_OPERANDS && node->operands[i]; i++) {
        const SxNode *operand = node->operands[i];

        instruction.operands[i] = self->registers[operand->id];
        if (--self->readers[operand->id] == 0 && operand->kind == SX_NODE_OP &&
            sx_node_varies(operand))
            g_array_append_val(self->idle, instruction.operands[i]);
    }
    instruction.result = take_register(self, !sx_node_varies(node));
    g_array_append_val(sx_node_varies(node) ? self->tape->body : self->tape->prologue, instruction);
    return instruction.result;
}

static guint
place(Allocator *self, const SxNode *node)
{
    if (node->kind == SX_NODE_OP)
        return emit(self, node);
    if (node->kind != SX_NODE_CONSTANT)
        return sx_tape_input_register(self->tape, node->kind, node->index);

    SxLoad load = {take_register(self, TRUE), node->value};
    g_array_append_val(self->tape->constants, load);
    return load.target;
}

SxTape *
sx_tape_new(const SxGraph *graph, const SxNode *const *outputs, guint count, SxInputs inputs)
{
    g_autoptr(GPtrArray) order = sx_graph_reach(graph, outputs, count);
    g_autofree guint *registers = g_new0(guint, sx_graph_size(graph) + 1);
    g_autofree guint *readers = g_new0(guint, sx_graph_size(graph) + 1);
    g_autoptr(GArray) idle = g_array_new(FALSE, FALSE, sizeof(guint));
    SxTape *self = g_new(SxTape, 1);
    Allocator allocator = {self, registers, readers, idle};

    *self = (SxTape){
        .inputs = inputs,
        .constants = g_array_new(FALSE, FALSE, sizeof(SxLoad)),
        .prologue = g_array_new(FALSE, FALSE, sizeof(SxInstruction)),
        .body = g_array_new(FALSE, FALSE, sizeof(SxInstruction)),
        .outputs = g_array_new(FALSE, FALSE, sizeof(guint)),
    };
    self->n_registers = sx_tape_input_register(self, SX_NODE_OP, 0);

    for (guint i = 0; i < count; i++)
        readers[outputs[i]->id]++;
    for (guint k = 0; k < order->len; k++) {
        const SxNode *node = order->pdata[k];
        for (guint i = 0; i < SX_OP_MAX_OPERANDS && node->operands[i]; i++)
            readers[node->operands[i]->id]++;
    }
    for (guint k = 0; k < order->len; k++) {
        const SxNode *node = order->pdata[k];
        registers[node->id] = place(&allocator, node);
    }
    for (guint i = 0; i < count; i++)
        g_array_append_val(self->outputs, registers[outputs[i]->id]);
    return self;
}

void
sx_tape_free(SxTape *self)
{
    g_array_unref(self->constants);
    g_array_unref(self->prologue);
    g_array_unref(self->body);
    g_array_unref(self->outputs);
    g_free(self);
}
