/* Expressions multiplied out, so that like terms cancel. The unknowns are *atoms*: the inputs, and
 * whatever cannot be multiplied out, such as exp(x) or a sum in a denominator. Exponents may be
 * negative. Polynomials are immutable, and last as long as their algebra. */
#pragma once

#include "base/arena.h"
#include "model/graph/graph.h"

typedef struct {
    const SxNode *atom;
    int exponent; /* not 0 */
} SxPower;

typedef struct {
    double coefficient;
    double size; /* of what was added up to give it. One that is 0 but for rounding is dropped. */
    guint n_powers;
    const SxPower *powers; /* by the atoms' ids */
} SxMonomial;

typedef struct {
    guint n_terms;
    const SxMonomial *terms; /* in the order in which they first arose */
} SxPolynomial;

/* Fill in the first two. */
typedef struct {
    SxGraph *graph;
    guint most_terms; /* a product of sums that would have more stays an atom */

    gboolean exhausted; /* it has done too much work, and its results mean nothing */
    guint64 work;
    SxArena arena;
    GHashTable *expanded;
} SxAlgebra;

void sx_algebra_clear(SxAlgebra *self);

SxPolynomial sx_polynomial_expand(SxAlgebra *algebra, const SxNode *node);
SxPolynomial sx_polynomial_of_atom(SxAlgebra *algebra, const SxNode *atom, int exponent);
SxPolynomial sx_polynomial_add(SxAlgebra *algebra, SxPolynomial a, SxPolynomial b);
SxPolynomial sx_polynomial_multiply(SxAlgebra *algebra, SxPolynomial a, SxPolynomial b);
SxPolynomial sx_polynomial_divide(SxAlgebra *algebra, SxPolynomial a, SxMonomial divisor);

/* Puts @image for @atom wherever that has a positive exponent. */
SxPolynomial sx_polynomial_substitute(SxAlgebra *algebra, SxPolynomial a, const SxNode *atom,
                                      SxPolynomial image);

/* The product of the powers that all terms of @a have. */
SxMonomial sx_polynomial_find_common_factor(SxAlgebra *algebra, SxPolynomial a);

/* Writes @a as @factor times the result, which has no denominators and no common factor. */
SxPolynomial sx_polynomial_find_numerator(SxAlgebra *algebra, SxPolynomial a, SxMonomial *factor);

const SxNode *sx_polynomial_to_node(SxAlgebra *algebra, SxPolynomial a);

/* 0 if it has no such atom. */
int sx_monomial_exponent(const SxMonomial *self, const SxNode *atom);

gboolean sx_atom_is_sum(const SxNode *atom);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SxAlgebra, sx_algebra_clear)
