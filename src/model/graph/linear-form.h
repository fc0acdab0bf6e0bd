/* An expression as a constant plus multiples of a few parts that are not linear any further. */
#pragma once

#include "base/range.h"
#include "model/graph/graph.h"

#define SX_LINEAR_FORM_TERMS 6

typedef struct {
    double constant;
    guint n_terms;
    const SxNode *parts[SX_LINEAR_FORM_TERMS];
    double weights[SX_LINEAR_FORM_TERMS];
} SxLinearForm;

/* With @parameters, which may be NULL, these count as their values. Terms that cancel to within
 * rounding are dropped. */
SxLinearForm sx_linear_form_read(const SxNode *node, const SxRange *parameters);

/* Adds @factor times @other. FALSE if there is no room, and @self is then invalid. */
gboolean sx_linear_form_add(SxLinearForm *self, const SxLinearForm *other, double factor);

/* 0 if it has no such part. */
double sx_linear_form_weight(const SxLinearForm *self, const SxNode *part);
