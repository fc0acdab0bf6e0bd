/* Writes the model: its lines in the order of the file, with their comments. */
#pragma once

#include "io/import/xppaut/importer.h"

void sx_xpp_write_model(SxXppImporter *self);
