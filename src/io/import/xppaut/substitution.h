/* Writes values into formulas, and with them the definitions through which they are read. */
#pragma once

#include "io/import/xppaut/node.h"

typedef enum {
    SX_XPP_EXPAND_VARYING, /* functions and `!` quantities that read what a run changes */
    SX_XPP_EXPAND_HELD,    /* also the `!` quantities that a run holds */
    SX_XPP_EXPAND_ALL,     /* every definition and `number` */
} SxXppExpansion;

typedef struct {
    SxXppImporter *importer;
    GHashTable *values; /* from a symbol to the node that takes its place; or NULL */
    SxXppExpansion expansion;
    SxXppNode *time; /* takes the place of t; or NULL */
} SxXppSubstitution;

/* @node must be resolved. The values are taken as they are. */
SxXppNode *sx_xpp_substitute(const SxXppSubstitution *self, SxXppNode *node);

/* With the file's parameters; NaN if @node reads the state. */
double sx_xpp_evaluate_at(SxXppImporter *self, SxXppNode *node, double time);
