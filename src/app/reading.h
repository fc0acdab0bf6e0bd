/* What a text comes to: a system, or an error. */
#pragma once

#include "model/system.h"

/* It owns the one that is not NULL. */
typedef struct {
    SxSystem *system;
    GError *error;
} SxReading;

SxReading sx_reading_of(const char *text);

/* The same, but takes over the box that was guessed for @before, since guessing takes a while. */
SxReading sx_reading_in_box_of(const char *text, SxSystem *before);

/* A box that is guessed from the equilibria would jump about in a drag. Returns the text with the
 * box of @before written into it, or NULL if the reading has that box anyway. */
char *sx_reading_keep_box(SxReading self, const SxSystem *before);

void sx_reading_clear(SxReading *self);
