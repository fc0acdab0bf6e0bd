/* Expressions as one graph, in which equal subexpressions are the same node. Nodes are numbered
 * after their operands, so every pass is a loop, and no depth can overflow the stack. */
#pragma once

#include "model/graph/routine.h"

typedef enum {
    SX_NODE_CONSTANT,
    SX_NODE_PARAMETER,
    SX_NODE_TIME,
    SX_NODE_VARIABLE,
    SX_NODE_LOG,  /* ln of a variable, which the caller supplies */
    SX_NODE_MODE, /* the side of a switch that the caller holds on to */
    SX_NODE_STEP, /* of a scheme: its length, then the increment of each Brownian motion */
    SX_NODE_OP,
} SxNodeKind;

#define SX_READS(kind) (1U << (kind))

struct SxNode {
    SxNodeKind kind;
    SxOp op;
    guint index; /* of an input, among those of its kind */
    double value;
    const SxNode *operands[SX_OP_MAX_OPERANDS]; /* NULL beyond the arity */
    SxRoutine *routine;                         /* of a constant that names one: see routine.h */
    guint id;
    guint reads; /* SX_READS() of each kind of input beneath it */
};

SxGraph *sx_graph_new(void);
void sx_graph_free(SxGraph *self);

/* The number of nodes; every id is below it. */
guint sx_graph_size(const SxGraph *self);

const SxNode *sx_graph_constant(SxGraph *self, double value);
const SxNode *sx_graph_input(SxGraph *self, SxNodeKind kind, guint index);

/* @constant is one of another graph. */
const SxNode *sx_graph_copy_constant(SxGraph *self, const SxNode *constant);

/* These fold constants and drop what has no effect, so the result may be of any kind. */
const SxNode *sx_graph_op(SxGraph *self, SxOp op, const SxNode *const *operands);
const SxNode *sx_graph_unary(SxGraph *self, SxOp op, const SxNode *a);
const SxNode *sx_graph_binary(SxGraph *self, SxOp op, const SxNode *a, const SxNode *b);
const SxNode *sx_graph_if(SxGraph *self, const SxNode *condition, const SxNode *then,
                          const SxNode *otherwise);
const SxNode *sx_graph_add_product(SxGraph *self, const SxNode *sum, const SxNode *a,
                                   const SxNode *b);

const SxNode *sx_graph_call(SxGraph *self, SxRoutine *routine, guint output,
                            const SxNode *const *arguments, guint count);

/* From the two @operands of SX_OP_CALL. */
void sx_call_read(SxCall *self, const SxNode *const *operands);

/* The condition |@a| < 1/16, for a choice between a series and a closed form that agree where they
 * meet. It does not count as a switch. */
const SxNode *sx_graph_is_small(SxGraph *self, const SxNode *a);
gboolean sx_node_is_series_cutoff(const SxNode *self);

/* @node over other operands; an input or a constant stays itself. */
const SxNode *sx_graph_rebuild(SxGraph *self, const SxNode *node, const SxNode *const *operands);

/* The nodes that @roots need, operands first. */
GPtrArray *sx_graph_reach(const SxGraph *self, const SxNode *const *roots, guint count);

/* Puts operands first. */
void sx_nodes_sort(GPtrArray *nodes);

/* Gives the image of @node, from the images of its operands. */
typedef const SxNode *(*SxGraphRule)(SxGraph *graph, const SxNode *node,
                                     const SxNode *const *images, gpointer data);

/* Applies @rule from the inputs up, and writes the images of @roots, which may be in place. */
void sx_graph_map(SxGraph *self, const SxNode *const *roots, guint count, SxGraphRule rule,
                  gpointer data, const SxNode **images);

gboolean sx_node_is_constant(const SxNode *self, double value);
gboolean sx_node_is_op(const SxNode *self, SxOp op);

/* The value of an operation, from the @values of its operands by id. */
double sx_node_apply(const SxNode *self, const double *values);

/* Whether it can change along an orbit. */
gboolean sx_node_varies(const SxNode *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxGraph, sx_graph_free)
