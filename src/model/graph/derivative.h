/* Symbolic derivatives. A jump counts as flat, and a kink takes the slope of one of its sides. */
#pragma once

#include "model/graph/graph.h"

/* The rate at which an input changes; NULL for none. */
typedef const SxNode *(*SxInputRate)(SxGraph *graph, const SxNode *input, gpointer data);

/* The derivatives of @roots while the inputs change at those rates. May work in place. */
void sx_derivative_along(SxGraph *graph, const SxNode *const *roots, guint count, SxInputRate rate,
                         gpointer data, const SxNode **derivatives);

void sx_derivative_partial(SxGraph *graph, const SxNode *const *roots, guint count,
                           const SxNode *input, const SxNode **derivatives);

/* The derivatives of @n roots by the first @n variables, row by row. */
void sx_derivative_jacobian(SxGraph *graph, const SxNode *const *roots, guint n,
                            const SxNode **matrix);

/* f′(a), where @f is the function f(a) of one operand. */
const SxNode *sx_derivative_of_function(SxGraph *graph, const SxNode *f);
