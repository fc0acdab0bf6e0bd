/* The file as logical lines: continuations joined, comments set apart and arrays written out. */
#pragma once

#include "io/import/xppaut/importer.h"

/* Fills self->lines, as far as `done`. */
void sx_xpp_read_lines(SxXppImporter *self);
