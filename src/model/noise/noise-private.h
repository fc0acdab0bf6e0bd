/* What the formulas for sample paths share. G is the matrix of the noise's coefficients, with a row
 * for each of the model's variables. Each of these needs the system's lock to be held. */
#pragma once

#include "model/system-private.h"

/* noise-formula.c */

/* Whether @node is a power of something that varies, and has no value where that is negative. */
gboolean sx_noise_is_root(const SxSystem *system, const SxNode *node);

/* G, in which a root is 0 where it would have no value. With @reduced, the rows of proportional
 * variables are those of their logarithms. */
GPtrArray *sx_noise_matrix_new(const SxSystem *system, gboolean reduced);

/* @matrix · ΔW, for a matrix with a column for each source. */
GPtrArray *sx_noise_mix_increments(const SxSystem *system, const GPtrArray *matrix);

/* Milstein's scheme adds the first of these lists to @matrix · ΔW, and then takes off its mean. */
typedef struct {
    GPtrArray *terms;
    GPtrArray *means;
} SxMilstein;

SxMilstein sx_noise_milstein_terms(const SxSystem *system, const GPtrArray *matrix);

/* The derivatives of @list while the first variables move at the rates in @direction. */
GPtrArray *sx_noise_derive_along(const SxSystem *system, const GPtrArray *list,
                                 const GPtrArray *direction);

/* The numbers of the variables that @node reads, in order. */
GArray *sx_noise_list_variables(const SxSystem *system, const SxNode *node);

/* ito-formula.c */
GPtrArray *sx_ito_formula_build(const SxSystem *system, SxFormula formula);
