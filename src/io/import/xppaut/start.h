/* The state from which XPPAUT integrates: the initial values, after the events at the start. */
#pragma once

#include "io/import/xppaut/node.h"

/* Maps each variable and held symbol to a node of numbers and parameters. @given maps symbols to
 * the numbers that a `set` gives them, and may be NULL. Events must be prepared. */
GHashTable *sx_xpp_find_start(SxXppImporter *self, GHashTable *given);
