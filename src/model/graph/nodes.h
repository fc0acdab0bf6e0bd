/* Copying nodes into another graph. */
#pragma once

#include "model/graph/graph.h"

/* Gives what an input becomes there, or NULL if it stays as it is. */
typedef const SxNode *(*SxInputImage)(SxGraph *graph, const SxNode *input, gpointer data);

void sx_nodes_copy(SxGraph *from, const SxNode *const *nodes, guint count, SxGraph *to,
                   SxInputImage image, gpointer data, const SxNode **copies);
