/* Algebraic variables in a graph: the root of some equations, as a function of all else that they
 * read. Its derivatives come from the implicit function theorem, so to the rest of the engine it is
 * one more smooth function. */
#pragma once

#include "model/graph/graph.h"
#include "numerics/branch-newton.h"

/* While the equations are being built, an unknown is an input of this kind, which nothing else
 * makes at that stage. */
#define SX_NODE_UNKNOWN SX_NODE_MODE

typedef struct {
    guint count;
    guint first; /* the index of the first unknown's input; the others follow */
    const SxNode *guesses[SX_BRANCH_MAX_UNKNOWNS];
    const SxNode *residuals[SX_BRANCH_MAX_UNKNOWNS];
} SxImplicitEquations;

typedef enum {
    SX_IMPLICIT_BUILT,
    SX_IMPLICIT_SINGULAR, /* whatever the values */
    SX_IMPLICIT_COUPLED,  /* they read the unknowns of other equations that are being built */
    SX_IMPLICIT_TOO_LARGE,
} SxImplicitOutcome;

/* Writes a node for each unknown, unless it fails. */
SxImplicitOutcome sx_implicit_build(SxGraph *graph, const SxImplicitEquations *equations,
                                    const SxNode **roots);
