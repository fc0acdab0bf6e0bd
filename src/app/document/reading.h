/* What a text comes to: a system, or an error. */
#pragma once

#include "model/system.h"

/* It owns the one that is not NULL. */
typedef struct {
    SxSystem *system;
    GError *error;
} SxReading;

/* Unless @before is NULL, it keeps the automatic ranges of that, since finding them is slow. */
SxReading sx_reading_of(const char *text, SxSystem *before);

/* Automatic ranges follow the equilibria and the orbits, so a drag or a click would make the view
 * jump. Returns the text with the view of @before written into it, or NULL if the result has that
 * view anyway. */
char *sx_reading_keep_view(SxReading self, const SxSystem *before);

/* Whether it differs from @before in its starts, and these lie in the box of @before. */
gboolean sx_reading_moves_starts(SxReading self, const SxSystem *before);

void sx_reading_clear(SxReading *self);
