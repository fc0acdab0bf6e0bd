/* Reads what each line declares. */
#pragma once

#include "io/import/xppaut/importer.h"

/* Turns self->lines into entries, symbols, starts, options and sets. */
void sx_xpp_read_statements(SxXppImporter *self);
