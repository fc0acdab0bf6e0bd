/* Reads g off x' = x·g, whether or not the factor is written out. */
#pragma once

#include "base/range.h"
#include "model/graph/graph.h"

/* @rate / @variable, in a form that holds at and near 0. @bounds, those of @rate's nodes while
 * the variable is 0, must show that @rate vanishes there. */
const SxNode *sx_factor_divide_out(SxGraph *graph, const SxNode *rate, const SxNode *variable,
                                   const SxRange *bounds);
