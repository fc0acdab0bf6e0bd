/* So that rules which build nodes read like a table of formulas. They need a `graph` in scope. */
#pragma once

#include "model/graph/graph.h"

#define NUMBER(value) sx_graph_constant(graph, value)
#define CALL(name, a) sx_graph_unary(graph, SX_OP_##name, a)
#define ADD(a, b) sx_graph_binary(graph, SX_OP_ADD, a, b)
#define SUB(a, b) sx_graph_binary(graph, SX_OP_SUBTRACT, a, b)
#define MUL(a, b) sx_graph_binary(graph, SX_OP_MULTIPLY, a, b)
#define DIV(a, b) sx_graph_binary(graph, SX_OP_DIVIDE, a, b)
