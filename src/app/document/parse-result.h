/* The result of parsing a text and building its system: the system, or an error. */
#pragma once

#include "model/system.h"

/* It owns the one that is not NULL. */
typedef struct {
    SxSystem *system;
    GError *error;
} SxParseResult;

/* Reuses the automatic ranges of @before, unless that is NULL, since finding them is slow. */
SxParseResult sx_parse_result_new(const char *text, SxSystem *before);

/* Automatic ranges follow the equilibria and the orbits, so a drag or a click would make the view
 * jump. Returns the text with the view of @before written into it, or NULL if the result has that
 * view anyway. */
char *sx_parse_result_keep_view(SxParseResult self, const SxSystem *before);

/* Whether it differs from @before in its starts, and these lie in the box of @before. */
gboolean sx_parse_result_moves_starts(SxParseResult self, const SxSystem *before);

void sx_parse_result_clear(SxParseResult *self);
