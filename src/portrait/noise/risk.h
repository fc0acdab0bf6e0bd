/* The risk of extinction and the invasion rates, as parts of a portrait. */
#pragma once

#include "portrait/part.h"

/* Returns an SxRisk, of more paths each round. */
gpointer sx_risk_compute(SxPartJob *job);
void sx_risk_free(SxRisk *self);

/* Returns SxInvasion, more precise each round. */
gpointer sx_risk_invasions(SxPartJob *job);
gboolean sx_risk_has_invasions(const SxSystem *system);
