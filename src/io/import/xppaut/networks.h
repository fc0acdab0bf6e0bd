/* `special` arrays: weighted sums over an array of variables, which are written out. */
#pragma once

#include "io/import/xppaut/node.h"

/* The named quantity for member @index of @network, whose formula stays unresolved. The tables must
 * be resolved. */
SxXppNode *sx_xpp_network_member(SxXppImporter *self, SxXppSymbol *network, long index, SxSpan use);
