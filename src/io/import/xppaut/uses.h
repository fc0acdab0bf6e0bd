/* Which quantities and functions depend on some symbols, directly or through one another. */
#pragma once

#include "io/import/xppaut/node.h"

/* Adds to the set @symbols every symbol of @kinds (a bit for each) that depends on one in it. */
void sx_xpp_add_dependents(const SxXppImporter *self, GHashTable *symbols, guint kinds);

/* The first part of a resolved @node that names one of @symbols, or NULL. */
const SxXppNode *sx_xpp_find_use(const SxXppNode *node, GHashTable *symbols);
