/* Gives the names in formulas their meaning, and writes sums out. */
#pragma once

#include "io/import/xppaut/node.h"

/* Replaces every formula of the importer by its resolved form. */
void sx_xpp_resolve(SxXppImporter *self);
