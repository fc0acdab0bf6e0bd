/* Reads formulas, and the numbers in lists, as XPPAUT does. */
#pragma once

#include "io/import/xppaut/node.h"

/* The bytes of @line from @start up to @end. Names are left unresolved. */
SxXppNode *sx_xpp_parse_formula(SxXppImporter *self, const SxXppLine *line, const char *start,
                                const char *end);

/* XPPAUT takes the number that a value starts with and drops the rest, so that 1/2 is 1. This does
 * the same, with a note. */
double sx_xpp_read_value(SxXppImporter *self, const SxXppPair *pair);

/* The length of the name at @text, which is 0 if there is none. */
gsize sx_xpp_name_length(const char *text);
