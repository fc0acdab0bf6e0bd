/* XPPAUT's `global` events as the document's resets. */
#pragma once

#include "lang/xppaut/node.h"

/* Rewrites each event's changes to use the old state alone, and turns an event at the start into
 * initial values. Formulas must be resolved. */
void sx_xpp_prepare_events(SxXppImporter *self);

void sx_xpp_print_event(SxXppImporter *self, const SxXppEvent *event, GString *out);
