/* What the return map of a document shows. */
#pragma once

#include "analysis/cycles/returns.h"
#include "lang/document.h"

/* The document's section. Without one, a forced model is seen once in each period and a map at each
 * step, and any other flow at the peaks of the plotted coordinate. */
SxReturnRule sx_returns_view_rule(const SxSystem *system);

/* What `returns` names; else what the section has the rate of, or what the diagram shows. */
SxViewAxis sx_returns_view_axis(const SxDocument *document);
