/* The names of an .ode file, which ignore case, and those that they get in the document. */
#pragma once

#include "io/import/xppaut/node.h"

/* One that the file cannot name. */
SxXppSymbol *sx_xpp_add_symbol(SxXppImporter *self, SxXppKind kind, const char *spelling,
                               SxSpan span);

/* Gives a resolved @formula a name, and returns the node for that. */
SxXppNode *sx_xpp_add_quantity(SxXppImporter *self, const char *spelling, SxXppNode *formula);

/* The same for a member of @owner, which is named after it; and to find it again, or NULL. */
SxXppNode *sx_xpp_add_member(SxXppImporter *self, SxXppSymbol *owner, guint index,
                             SxXppNode *formula);
SxXppNode *sx_xpp_find_member(const SxXppSymbol *owner, guint index);

/* Also checks the name, and adds the symbol to the newest entry. */
SxXppSymbol *sx_xpp_declare(SxXppImporter *self, SxXppKind kind, const char *spelling, SxSpan span);

/* NULL if there is none. Only the second finds outputs, after all else. */
SxXppSymbol *sx_xpp_find(const SxXppImporter *self, const char *name);
SxXppSymbol *sx_xpp_find_plotted(const SxXppImporter *self, const char *name);

/* Gives each symbol the place that `shift` counts from. */
void sx_xpp_fill_stores(SxXppImporter *self);

/* Keeps each spelling that the document allows, and respells the rest: P.E. becomes P_E. */
void sx_xpp_choose_names(SxXppImporter *self);
