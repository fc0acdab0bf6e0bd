#include "model/tape/tape.h"

typedef struct {
    SxTape *tape;
    guint *registers; /* by id */
    guint *readers;   /* by id: how many have yet to read it */
    gboolean *fused;  /* by id: its only reader computes it */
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

static gboolean
is_arithmetic(const SxNode *node)
{
    return node->kind == SX_NODE_OP && node->op <= SX_OP_DIVIDE && node->operands[0] &&
           node->operands[1] && sx_node_varies(node);
}

/* The square root of max(0, x), as every one in a noise is. */
static gboolean
is_clamped_root(const SxNode *node)
{
    const SxNode *base = node->operands[0];

    return base && sx_node_is_op(node, SX_OP_SQRT) && sx_node_varies(node) &&
           sx_node_is_op(base, SX_OP_MAX) && sx_node_is_constant(base->operands[0], 0);
}

/* The operand that is fused with @node, or -1. */
static int
find_inner(const Allocator *self, const SxNode *node)
{
    if (is_clamped_root(node) && self->fused[node->operands[0]->id])
        return 0;
    for (int i = 0; is_arithmetic(node) && i < 2; i++) {
        if (self->fused[node->operands[i]->id])
            return i;
    }
    return -1;
}

static void
choose_inner(Allocator *self, const SxNode *node)
{
    if (is_clamped_root(node))
        self->fused[node->operands[0]->id] = self->readers[node->operands[0]->id] == 1;
    for (guint i = 0; is_arithmetic(node) && i < 2 && find_inner(self, node) < 0; i++) {
        const SxNode *operand = node->operands[i];

        self->fused[operand->id] = is_arithmetic(operand) && self->readers[operand->id] == 1 &&
                                   find_inner(self, operand) < 0;
    }
}

static guint
emit(Allocator *self, const SxNode *node)
{
    SxInstruction instruction = {.op = node->op};
    const SxNode *operands[SX_OP_MAX_OPERANDS];
    int side = find_inner(self, node);

    memcpy(operands, node->operands, sizeof operands);
    if (side >= 0) {
        const SxNode *inner = node->operands[side];

        instruction.form = side == 0 ? SX_FORM_INNER_LEFT : SX_FORM_INNER_RIGHT;
        instruction.inner = inner->op;
        operands[0] = inner->operands[0];
        operands[1] = inner->operands[1];
        operands[2] = node->operands[1 - side];
    }
    for (guint i = 0; i < SX_OP_MAX_OPERANDS && operands[i]; i++) {
        instruction.operands[i] = self->registers[operands[i]->id];
        instruction.varying[i] = sx_node_varies(operands[i]) != 0;
        if (--self->readers[operands[i]->id] == 0 && operands[i]->kind == SX_NODE_OP &&
            sx_node_varies(operands[i]))
            g_array_append_val(self->idle, instruction.operands[i]);
    }
    instruction.result = take_register(self, !sx_node_varies(node));
    g_array_append_val(sx_node_varies(node) ? self->tape->body : self->tape->prologue, instruction);
    return instruction.result;
}

/* The arguments keep their registers to the end, since their lists never count as having read them.
 */
static guint
emit_call(Allocator *self, const SxNode *node)
{
    SxCall call;

    sx_call_read(&call, node->operands);

    SxTapeCall *own = g_malloc(sizeof *own + call.n_arguments * sizeof(guint));
    *own = (SxTapeCall){call.routine, call.output, call.n_arguments};
    for (guint i = 0; i < call.n_arguments; i++)
        own->arguments[i] = self->registers[call.arguments[i]->id];
    g_ptr_array_add(self->tape->calls, own);

    SxInstruction instruction = {SX_OP_CALL, .result = take_register(self, TRUE), .call = own};
    g_array_append_val(sx_node_varies(node) ? self->tape->body : self->tape->prologue, instruction);
    return instruction.result;
}

static guint
place(Allocator *self, const SxNode *node)
{
    if (node->routine || sx_node_is_op(node, SX_OP_PAIR))
        return 0;
    if (sx_node_is_op(node, SX_OP_CALL))
        return emit_call(self, node);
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
    g_autofree gboolean *fused = g_new0(gboolean, sx_graph_size(graph) + 1);
    g_autoptr(GArray) idle = g_array_new(FALSE, FALSE, sizeof(guint));
    SxTape *self = g_new(SxTape, 1);
    Allocator allocator = {self, registers, readers, fused, idle};

    *self = (SxTape){
        .inputs = inputs,
        .constants = g_array_new(FALSE, FALSE, sizeof(SxLoad)),
        .prologue = g_array_new(FALSE, FALSE, sizeof(SxInstruction)),
        .body = g_array_new(FALSE, FALSE, sizeof(SxInstruction)),
        .outputs = g_array_new(FALSE, FALSE, sizeof(guint)),
        .calls = g_ptr_array_new_with_free_func(g_free),
    };
    self->n_registers = sx_tape_input_register(self, SX_NODE_OP, 0);

    for (guint i = 0; i < count; i++) {
        readers[outputs[i]->id]++;
        self->reads |= outputs[i]->reads;
    }
    for (guint k = 0; k < order->len; k++) {
        const SxNode *node = order->pdata[k];
        for (guint i = 0; i < SX_OP_MAX_OPERANDS && node->operands[i]; i++)
            readers[node->operands[i]->id]++;
    }
    for (guint k = 0; k < order->len; k++)
        choose_inner(&allocator, order->pdata[k]);
    for (guint k = 0; k < order->len; k++) {
        const SxNode *node = order->pdata[k];
        if (!fused[node->id])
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
    g_ptr_array_unref(self->calls);
    g_free(self);
}
