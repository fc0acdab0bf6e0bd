/* The box, carried forward by the flow, as a part of a portrait. */
#pragma once

#include "portrait/part.h"

/* Returns an SxCarriedBox, finer each round. */
gpointer sx_carried_box_compute(SxPartJob *job);
void sx_carried_box_free(SxCarriedBox *self);
