/* The rates multiplied out into sums of terms, so that a term can be recognised in several rates.
 * A function, or a sum in a denominator, counts as one factor. */
#pragma once

#include "model/graph/graph.h"
#include "model/system.h"

/* Sets of variables are bits, so beyond this many they say nothing. */
#define SX_TERM_VARIABLES 64

/* A formula in the free parameters, and its values at two points that are not special. */
typedef struct {
    const SxNode *node;
    double value;
    double other;
    double error; /* from rounding */
} SxCoefficient;

typedef struct {
    guint64 key;     /* a hash of its factors */
    guint64 factors; /* the variables that are among them */
    guint64 reads;   /* the variables that it depends on */
    SxCoefficient coefficient;
    gboolean linear; /* it is a multiple of one variable */
} SxTerm;

typedef struct {
    SxGraph *graph;   /* its own, in which all but the free parameters are constants */
    GPtrArray *rates; /* nodes */
    GPtrArray *sums;  /* for each rate a GArray of SxTerm, by rising key */
} SxExpansion;

SxExpansion *sx_expansion_new(SxSystem *system, const SxFreeParameter *freed, guint n_freed);
void sx_expansion_free(SxExpansion *self);

SxCoefficient sx_coefficient_constant(SxGraph *graph, double value);

/* @op is + − × or ÷. A result that is 0 within its error is exactly 0, and one that is the same
 * at both points is a constant, so that k/k has a value at k = 0. */
SxCoefficient sx_coefficient_apply(SxGraph *graph, SxOp op, SxCoefficient a, SxCoefficient b);

/* @a + @factor · @b, as a new sum. */
GArray *sx_terms_add(SxGraph *graph, const GArray *a, SxCoefficient factor, const GArray *b);

/* NULL if @sum has no such term. */
const SxTerm *sx_terms_find(const GArray *sum, guint64 key);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxExpansion, sx_expansion_free)
