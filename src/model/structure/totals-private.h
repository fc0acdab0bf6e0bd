#pragma once

#include "model/graph/terms.h"
#include "model/structure/totals.h"

struct SxTotals {
    guint n;
    guint count;
    gboolean held;
    guint *order;
    SxTotal *shown;

    /* Total k has the coefficient 1 for its own given variable, and 0 for the others. */
    SxTotal *solved;
    SxExpansion *expansion;  /* in whose graph these lie: */
    const SxNode **formulas; /* of the given variables */
};
