/* Variables that can only be absent together: one species on coupled patches, its stages, or the
 * exposed and the infective. A variable that stays at 0 by itself is a group of one. */
#pragma once

#include "model/system.h"

/* Returns the groups, each a GArray of variables' numbers, by their first members. They do not
 * overlap, and no part of one stays absent by itself. */
GPtrArray *sx_groups_find(const SxSystem *system);

/* The first of the @absent variables that does not stay at 0 while all those are 0; or −1. */
int sx_groups_find_leak(const SxSystem *system, const gboolean *absent);
