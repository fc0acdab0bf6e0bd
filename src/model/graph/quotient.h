/* Divides an expression by one of its factors, written out or not, with no loss of digits near the
 * factor's zero. */
#pragma once

#include "base/range.h"
#include "model/graph/graph.h"

/* With @parameters, results hold at those values. Without, they hold for any values. */
typedef struct {
    SxGraph *graph;
    const SxRange *parameters;
    guint most_visits; /* it gives up on a larger expression */
} SxQuotientOptions;

/* @node / @factor, or NULL unless @node is proved to vanish with @factor and to be smooth there. */
const SxNode *sx_quotient_find(SxQuotientOptions options, const SxNode *node, const SxNode *factor);

/* @node where @factor is 0, or NULL if that is not known or not finite. */
const SxNode *sx_quotient_at_zero(SxQuotientOptions options, const SxNode *node,
                                  const SxNode *factor);

/* @a / @b with the zeros that they share cancelled, so that v/(1 − exp(−v)) is 1 at v = 0. */
const SxNode *sx_quotient_divide(SxGraph *graph, const SxNode *a, const SxNode *b);

/* @a · @b, likewise if either is a ratio. */
const SxNode *sx_quotient_multiply(SxGraph *graph, const SxNode *a, const SxNode *b);
