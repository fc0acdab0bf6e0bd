/* The inside of a system, for the rest of this folder. */
#pragma once

#include "model/formula.h"
#include "model/locking.h"
#include "model/system.h"
#include "model/tape.h"

struct SxSystem {
    SxDocument *document;
    guint dimension;
    SxRange *box;
    SxRange *parameters; /* the values for which the two lists below have been proved */
    gboolean *proportional;
    gboolean *population;
    gboolean autonomous;
    gboolean has_triggers;
    GByteArray *identity;

    /* Lists of nodes. */
    GPtrArray *rates;
    GPtrArray *reduced_rates;
    GPtrArray *quantities;
    GPtrArray *triggers;
    GPtrArray *resets;
    GPtrArray *contours;
    GPtrArray *regions;

    GMutex lock; /* guards what follows, which grows as tapes are first asked for */
    SxGraph *graph;
    SxLocking *locking;
    SxTape *tapes[SX_N_FORMULAS];
};

#define SX_NODES(list) ((const SxNode **)(list)->pdata)

const SxTape *sx_system_get_tape(SxSystem *self, SxFormula formula);

/* The formula's outputs, as a new list of nodes. */
GPtrArray *sx_formula_build(SxSystem *system, SxFormula formula);
