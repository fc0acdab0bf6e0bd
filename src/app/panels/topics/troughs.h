/* The atto-fox problem: a density can come back from a trough that no real population would. */
#pragma once

#include "integrate/record/summary.h"
#include "model/system.h"

/* Appends a line for each population whose trough is under one individual, if the document says
 * how many make a unit of density. On a @periodic orbit every minimum is a trough. */
void sx_troughs_warn(const SxSystem *system, const SxSummary *summary, gboolean periodic,
                     GString *warning);

/* Whether a trough is so deep that the number of individuals is worth asking for. */
gboolean sx_troughs_are_suspect(const SxSystem *system, const SxSummary *summary,
                                gboolean periodic);
