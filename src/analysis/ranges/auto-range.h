/* The ranges of the variables that have none: they hold the equilibria, the cycles and the orbits.
 */
#pragma once

#include "analysis/search.h"

/* The search's box, with a new range for each variable that it does not confine. It takes some
 * milliseconds. Free it with g_free(). */
SxRange *sx_auto_range_find(const SxSearch *search);

/* Whether a variable has no range of its own. */
gboolean sx_auto_range_applies(const SxSystem *system);

/* A new reference to @system, or to one like it with those ranges in its box. */
SxSystem *sx_system_with_auto_range(SxSystem *system);
