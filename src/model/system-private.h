/* The inside of a system, for the rest of this folder. */
#pragma once

#include "model/formula.h"
#include "model/graph/locking.h"
#include "model/graph/lowering.h"
#include "model/graph/nodes.h"
#include "model/system.h"
#include "model/tape/tape.h"
#include "numerics/sparse-lu.h"

struct SxSystem {
    SxBinding *binding;
    const SxModel *model; /* the binding's */
    const SxStudy *study;
    guint dimension;
    guint n_sensitivities; /* so many of the last variables are */
    guint state;           /* of the environment */
    gboolean for_paths;
    SxRange *box;
    double *turns;
    double *centre;      /* NULL for the middle of the box */
    SxRange *parameters; /* the values for which the variables' kinds have been proved */
    gboolean *proportional;
    gboolean *population;
    gboolean *absorbing;
    gboolean *under_root;
    gboolean reads_ratios;
    gboolean *nonnegative;
    gboolean *scaling; /* for each of the jumps' changes */
    double *delay_values;
    gboolean autonomous;
    gboolean has_triggers;
    GByteArray *fingerprint;

    /* A reduced system has these. */
    SxSystem *whole;
    struct SxTotals *held;

    /* These are found when first asked for. */
    struct SxMagnitude *magnitudes;
    gsize sought_totals;
    struct SxTotals *totals;

    SxArena arena; /* owns the arrays of fixed size above, and these lists of nodes: */
    GPtrArray *rates;
    GPtrArray *reduced_rates;
    GPtrArray *quantities;
    GPtrArray *triggers;
    GPtrArray *resets;  /* assignment after assignment */
    GPtrArray *noise;   /* a row for each of the model's variables, a column for each source */
    GPtrArray *hazards; /* the rates of the jumps, then of the transitions */
    GPtrArray *changes; /* jump after jump */
    GPtrArray *draws;   /* the random terms of a map */
    GPtrArray *delays;  /* as in SX_FORMULA_DELAYS */
    GPtrArray *histories;
    GPtrArray *contours;
    GPtrArray *regions;
    GPtrArray *lyapunov; /* one candidate or none */
    GPtrArray *dulac;

    GMutex lock; /* guards what follows, which grows as tapes are first asked for */
    SxGraph *graph;
    SxLocking *locking;
    SxTape *tapes[SX_N_FORMULAS];
    GArray *levels; /* SxInvariantLevel; NULL until they are asked for */
    GPtrArray *level_rates;
    SxSparseMatrix pattern;
    gboolean sought_taylor;
    struct SxTaylorFormula *taylor;
    GPtrArray *taylor_nodes; /* as in SX_FORMULA_TAYLOR */
};

#define SX_NODES(list) ((const SxNode **)(list)->pdata)

static inline GPtrArray *
sx_nodes_new(guint length)
{
    GPtrArray *list = g_ptr_array_new();

    g_ptr_array_set_size(list, (int)length);
    return list;
}

static inline void
sx_nodes_add(GPtrArray *list, const SxNode *node)
{
    g_ptr_array_add(list, (gpointer)node);
}

static inline const SxNode *
sx_system_variable_node(const SxSystem *self, guint index)
{
    return sx_graph_input(self->graph, SX_NODE_VARIABLE, index);
}

static inline const SxNode **
sx_system_noise_row(const SxSystem *self, guint variable)
{
    return SX_NODES(self->noise) + variable * self->model->n_sources;
}

/* construction.c. Allocating takes @binding; finishing needs the lists and the variables' kinds. */
SxSystem *sx_system_allocate(SxBinding *binding, guint dimension, guint state);
SxSystem *sx_system_finish(SxSystem *self);

/* system.c */
const SxTape *sx_system_get_tape(SxSystem *self, SxFormula formula);

/* assembly.c: fills the lists. Unless the system is for paths, @freed has an entry for each
 * variable between the model's and the sensitivities. */
gboolean sx_system_assemble(SxSystem *self, const SxFreeParameter *freed, GError **error);

/* delays.c. Assembling needs the rates, and fails for a negative delay. The other gives a copy of
 * @rates in which each delayed value has its source, or else the input that is its slope. */
gboolean sx_system_assemble_delays(SxSystem *self, SxLowering *lowering, GError **error);
GPtrArray *sx_delays_replace_rates(const SxSystem *self, GPtrArray *rates, gboolean by_slopes);

/* faces.c: what happens where a variable is 0. */
void sx_faces_classify(SxSystem *self);
/* See sx_system_reads_ratios(). Needs the reduced rates. */
gboolean sx_faces_find_ratios(const SxSystem *self);
/* @node / variable, for a node that vanishes with it. */
const SxNode *sx_faces_divide(const SxSystem *self, const SxNode *node, guint variable);
/* The same if the variable is proportional, and otherwise @node. */
const SxNode *sx_faces_reduce(const SxSystem *self, const SxNode *node, guint variable);
/* The same if @node does vanish with the variable, and otherwise NULL. */
const SxNode *sx_faces_find_share(const SxSystem *self, const SxNode *node, guint variable);

/* invariant-levels.c: fills the levels and their rates, once. The lock must be held. */
void sx_system_find_levels(SxSystem *self);

/* signs.c: says which variables are not negative, while no other thread has the system. */
void sx_signs_classify(SxSystem *self);

/* reduction.c */
SxSystem *sx_system_reduce_from(SxSystem *whole, SxSystem *source, struct SxTotals *totals,
                                const SxFreeParameter *freed, guint n_freed);

/* pulses.c: appends those arguments in the first @count of @list that sx_argument_hides_front() is
 * for. The lock must be held. */
void sx_pulses_add_arguments(SxSystem *self, GPtrArray *list, guint count);

/* sensitivities.c: fills in their rates. Needs the variables' kinds. */
void sx_system_add_sensitivities(SxSystem *self);

/* rare-invader.c */
void sx_system_make_rare(SxSystem *self, guint variable);

/* rare-group.c. @rare has a flag for each of the system's variables. */
void sx_system_make_group_rare(SxSystem *system, const gboolean *rare);

/* map-formula.c: F of one variable as it was typed; all of F as it is iterated; and by how much
 * one step changes each of @roots. */
const SxNode *sx_map_image_node(const SxSystem *self, guint variable);
/* The @rate of an angle less whole turns, so that it is smooth at every fixed point. */
const SxNode *sx_map_wrap_rate(const SxSystem *self, const SxNode *rate, guint variable);
GPtrArray *sx_map_formula_build_images(SxSystem *self);
GPtrArray *sx_map_formula_build_changes(SxSystem *self, const GPtrArray *roots);

/* fingerprint.c */
void sx_system_make_fingerprint(SxSystem *self);

/* formula-builder.c and noise-formula.c: the formula's outputs, as a new list of nodes. */
GPtrArray *sx_formula_build(SxSystem *system, SxFormula formula);
GPtrArray *sx_noise_formula_build(SxSystem *system, SxFormula formula);
