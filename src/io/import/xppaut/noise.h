/* Equations with XPPAUT's `wiener` terms as Itô equations. A wiener is a normal number of variance
 * 1/dt, drawn anew at each step, so w·dt is the step of a Brownian motion. */
#pragma once

#include "io/import/xppaut/node.h"

typedef struct SxXppNoise SxXppNoise;

SxXppNoise *sx_xpp_noise_new(SxXppImporter *importer);
void sx_xpp_noise_free(SxXppNoise *self);

/* The first part of @formula that depends on a wiener, or NULL. */
const SxXppNode *sx_xpp_noise_find(const SxXppNoise *self, const SxXppNode *formula);

/* Appends "f dt + g dW1 + …", and fails unless @rate is linear in the wieners. */
void sx_xpp_noise_print(SxXppNoise *self, SxXppNode *rate, GString *out);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxXppNoise, sx_xpp_noise_free)
