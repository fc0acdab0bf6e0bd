/* The recurrences that give the Taylor series of an orbit, term after term: automatic
 * differentiation in Taylor mode, as Jorba and Zou describe it.
 *
 * Terms of order 0 are ordinary values, which SX_FORMULA_TAYLOR computes. So does it the factors of
 * the recurrences. Only the terms from order 1 on are kept as series, and so adding a constant or
 * multiplying by one needs no series of its own. */
#pragma once

#include "model/system.h"

/* Term k of the result, for k ≥ 1. The sums run over j from 1 to k − 1. */
typedef enum {
    SX_RECURRENCE_SUM,    /* p aₖ + q bₖ */
    SX_RECURRENCE_CHOICE, /* p aₖ if r is not 0, and else q bₖ */
    SX_RECURRENCE_PRODUCT, /* p aₖ + q bₖ + r Σ bⱼ cₖ₋ⱼ, which also serves for quotients */
    SX_RECURRENCE_CHAIN, /* q bₖ + r Σ (j/k) bⱼ cₖ₋ⱼ, for a function of b whose slope is c */
} SxRecurrenceKind;

typedef struct {
    SxRecurrenceKind kind;
    guint a, b, c; /* series */
    guint p, q, r; /* factors */
} SxRecurrence;

/* A series times a factor. */
typedef struct {
    guint series;
    guint factor;
} SxScaledSeries;

/* The first series are those of the coordinates, in which a proportional variable has its
 * logarithm. Then come that of the time, and the result of each recurrence. */
typedef struct SxTaylorFormula {
    SxRecurrence *recurrences;
    guint n_recurrences;
    SxScaledSeries *outputs; /* each reduced rate, then each argument of pulses.h */
    guint n_factors;         /* they are the formula's last outputs */
} SxTaylorFormula;

/* NULL if the rates have a switch, a delay or a function with no recurrence, or are so long that
 * their series would not stay in the cache. */
const SxTaylorFormula *sx_system_get_taylor_formula(SxSystem *self);
