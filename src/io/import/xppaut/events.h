/* XPPAUT's `global` events as the document's resets. */
#pragma once

#include "io/import/xppaut/node.h"

/* An event sets another off only if it moves that one's condition by more than this. */
#define SX_XPP_LEAST_JUMP 1e-10

/* Finds what a run changes and what it holds, and gives each event its assignments. Formulas must
 * be resolved. */
void sx_xpp_prepare_events(SxXppImporter *self);

/* Appends a `when` statement with the condition of @event and @assignments. */
void sx_xpp_print_reset(SxXppImporter *self, const SxXppEvent *event,
                        const SxXppChanges *assignments, GString *out);
