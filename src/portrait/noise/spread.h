/* The cloud of paths and their quantile bands, as a part of a portrait. */
#pragma once

#include "portrait/part.h"

/* Returns an SxSpread, of more paths each round; NULL if the paths cannot be run. */
gpointer sx_spread_compute(SxPartJob *job);
void sx_spread_free(SxSpread *self);

gboolean sx_spread_same_input(const SxDocument *a, const SxDocument *b);
