/* A function that code computes rather than a formula: a table, or the root of some equations.
 * Immutable and counted, so graphs share it.
 *
 * In a graph it is SX_OP_CALL. The first operand is a constant that names the routine and one of
 * its outputs. The second is the only argument, or SX_OP_PAIR of the first and the rest. So a pass
 * that knows nothing of routines still sees what they read, and can substitute into them. */
#pragma once

#include "base/counted.h"
#include "numerics/interval.h"

#define SX_ROUTINE_MAX_ARGUMENTS 256

typedef struct SxGraph SxGraph;
typedef struct SxNode SxNode;
typedef struct SxRoutine SxRoutine;

typedef struct {
    SxRoutine *routine;
    guint output;
    guint n_arguments;
    const SxNode *arguments[SX_ROUTINE_MAX_ARGUMENTS];
} SxCall;

typedef struct {
    double (*apply)(const SxRoutine *self, guint output, const double *arguments);
    SxInterval (*bound)(const SxRoutine *self, guint output, const SxInterval *arguments);

    /* The derivative of @call, from those of its arguments. */
    const SxNode *(*derive)(SxGraph *graph, const SxCall *call, const SxNode *const *slopes);
    void (*clear)(SxRoutine *self);
} SxRoutineClass;

/* The first member of each kind of routine, which g_atomic_rc_box_new0() allocates. */
struct SxRoutine {
    const SxRoutineClass *type;
    guint64 digest; /* of all that decides its values */

    /* Typical sizes, for automatic ranges; 0 if unknown. */
    double last_argument_size;
    double result_size;
};

SX_DECLARE_COUNTED(SxRoutine, sx_routine)

/* Makes @number part of the digest. */
void sx_routine_digest(SxRoutine *self, double number);
