/* Nodes as a straight list of instructions over registers, each of which holds a value a lane. */
#pragma once

#include "model/graph/graph.h"

typedef enum {
    SX_FORM_PLAIN,       /* op(a, b, c) */
    SX_FORM_INNER_LEFT,  /* op(inner(a, b), c) in one pass: two of + − × ÷, or √max(0, b) */
    SX_FORM_INNER_RIGHT, /* op(c, inner(a, b)) */
} SxForm;

/* A routine, and the registers of its arguments. */
typedef struct {
    const SxRoutine *routine;
    guint output;
    guint n_arguments;
    guint arguments[];
} SxTapeCall;

typedef struct {
    SxOp op;
    SxForm form;
    SxOp inner;
    guint result;
    guint operands[SX_OP_MAX_OPERANDS];
    guint8 varying[SX_OP_MAX_OPERANDS]; /* 0 where an operand is the same in all lanes, else 1 */
    const SxTapeCall *call;             /* in place of the operands, for SX_OP_CALL */
} SxInstruction;

typedef struct {
    guint target;
    double value;
} SxLoad;

/* How many inputs there are of each kind. They fill the first registers, in the kinds' order. */
typedef struct {
    guint count[SX_NODE_OP];
} SxInputs;

typedef struct {
    SxInputs inputs;
    guint reads; /* SX_READS() of each kind of input that some output needs */
    guint n_registers;
    GArray *constants; /* SxLoad */
    GArray *prologue;  /* SxInstruction: all that depends on parameters alone */
    GArray *body;      /* SxInstruction */
    GArray *outputs;   /* registers, which outputs and inputs may share */
    GPtrArray *calls;  /* SxTapeCall */
} SxTape;

SxTape *sx_tape_new(const SxGraph *graph, const SxNode *const *outputs, guint count,
                    SxInputs inputs);
void sx_tape_free(SxTape *self);

guint sx_tape_input_register(const SxTape *self, SxNodeKind kind, guint index);
