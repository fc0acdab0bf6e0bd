/* Initial values, `@` options and `set` lines as the document's orbit, time, view and presets. */
#pragma once

#include "io/import/xppaut/importer.h"

/* Reads the options that formulas depend on, and refuses those that change what a model is. */
void sx_xpp_check_options(SxXppImporter *self);

void sx_xpp_write_settings(SxXppImporter *self);
