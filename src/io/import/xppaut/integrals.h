/* Volterra integrals, as convolutions. */
#pragma once

#include "io/import/xppaut/node.h"

/* The named quantity for an SX_XPP_NODE_INTEGRAL whose operands are resolved, as the functions
 * must be. */
SxXppNode *sx_xpp_translate_integral(SxXppImporter *self, const SxXppNode *integral);
